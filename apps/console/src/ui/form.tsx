import { useState, type ReactNode } from 'react';
import { useAction } from '../api/queries.js';
import { Dialog, DialogButton } from './dialog.js';
import { Entries } from './entries.js';
import { Notice, Problem } from './states.js';
import { Code } from './values.js';

interface FormProps<Result> {
  submit: string;
  danger?: boolean;
  run: (entries: Entries) => Result | Promise<Result>;
  onDone?: () => void;
  /** Shown in place of the form once it has succeeded. */
  outcome?: (result: Result) => ReactNode;
  /** More submit buttons. `run` finds the name and value of the one pressed among its entries. */
  buttons?: ReactNode;
  children?: ReactNode;
}

/** A form that keeps what was typed when it is refused, and says why. */
export function Form<Result>({ submit, danger, run, onDone, outcome, buttons, children }: FormProps<Result>) {
  const action = useAction(async (entries: Entries) => run(entries));
  if (action.isSuccess && outcome) return outcome(action.data);
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        event.stopPropagation();
        if (action.isPending) return;
        const { submitter } = event.nativeEvent;
        action.mutate(new Entries(new FormData(event.currentTarget, submitter)), { onSuccess: onDone });
      }}
    >
      {children}
      <Problem error={action.error} />
      <div className="row buttons">
        <button className={danger ? 'danger' : 'primary'} aria-disabled={action.isPending}>
          {submit}
        </button>
        {buttons}
      </div>
    </form>
  );
}

interface FormButtonProps<Result> extends Omit<FormProps<Result>, 'submit'> {
  label: string;
  title?: string;
  submit?: string;
  className?: string;
}

/** A button that opens a form. With no fields, it is a confirmation. */
export function FormButton<Result>({
  label,
  title,
  submit = label,
  className,
  ...form
}: FormButtonProps<Result>) {
  return (
    <DialogButton label={label} title={title} className={className}>
      {(close) => <Form {...form} submit={submit} onDone={form.outcome ? undefined : close} />}
    </DialogButton>
  );
}

export function Secret({ label, children }: { label: string; children: string }) {
  return (
    <>
      <Notice tone="warn">Copy this {label} now. It is not shown again.</Notice>
      <Code label={label}>{children}</Code>
    </>
  );
}

function useReportedAction(title: string, run: () => Promise<unknown>) {
  const action = useAction(run);
  const report = action.error && (
    <Dialog title={title} onClose={action.reset}>
      <Problem error={action.error} />
    </Dialog>
  );
  return { pending: action.isPending, start: () => action.isPending || action.mutate(), report };
}

interface ActionProps {
  label: string;
  className?: string;
  run: () => Promise<unknown>;
}

/** A button that acts at once. */
export function ActionButton({ label, className, run }: ActionProps) {
  const { pending, start, report } = useReportedAction(label, run);
  return (
    <>
      <button type="button" className={className} aria-disabled={pending} onClick={start}>
        {label}
      </button>
      {report}
    </>
  );
}

/** A switch that shows what the server holds, and moves only once the server has agreed. */
export function Switch({ label, on, disabled, run }: ActionProps & { on: boolean; disabled: boolean }) {
  const { pending, start, report } = useReportedAction(label, run);
  return (
    <>
      <button
        type="button"
        role="switch"
        aria-label={label}
        aria-checked={on}
        aria-disabled={pending}
        disabled={disabled}
        onClick={start}
      />
      {report}
    </>
  );
}

/** Keys for rows of fields that can be added and removed. */
export function useRows<Row>(initial: Row[]) {
  const [rows, setRows] = useState(initial.map((row, key) => ({ row, key })));
  return {
    rows,
    add: (row: Row) => setRows([...rows, { row, key: (rows.at(-1)?.key ?? -1) + 1 }]),
    remove: (key: number) => setRows(rows.filter((each) => each.key !== key)),
  };
}
