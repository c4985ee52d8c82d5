import { X } from 'lucide-react';
import { useId, useLayoutEffect, useRef, useState, type ReactNode } from 'react';

interface DialogProps {
  title: string;
  shape?: 'drawer' | 'wide';
  onClose: () => void;
  children: ReactNode;
}

/** Open for as long as it is rendered. The browser traps focus, and gives it back on closing. */
export function Dialog({ title, shape, onClose, children }: DialogProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    if (!shape) element?.querySelector<HTMLElement>('input, select, textarea')?.focus();
    return () => element?.close();
  }, [shape]);
  return (
    <dialog
      ref={dialog}
      className={shape}
      aria-labelledby={id}
      onClose={({ target, currentTarget }) => target === currentTarget && !currentTarget.open && onClose()}
      onMouseDown={({ target, currentTarget }) => shape === 'drawer' && target === currentTarget && onClose()}
    >
      <header>
        <h2 id={id}>{title}</h2>
        <button type="button" className="icon" aria-label="Close" onClick={onClose}>
          <X />
        </button>
      </header>
      <div className="stack">{children}</div>
    </dialog>
  );
}

interface DialogButtonProps extends Pick<DialogProps, 'shape'> {
  label: string;
  title?: string;
  className?: string;
  children: (close: () => void) => ReactNode;
}

export function DialogButton({ label, title = label, className, shape, children }: DialogButtonProps) {
  const [open, setOpen] = useState(false);
  const close = () => setOpen(false);
  return (
    <>
      <button type="button" className={className} onClick={() => setOpen(true)}>
        {label}
      </button>
      {open && (
        <Dialog title={title} shape={shape} onClose={close}>
          {children(close)}
        </Dialog>
      )}
    </>
  );
}
