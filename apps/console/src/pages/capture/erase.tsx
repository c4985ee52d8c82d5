import type { ReactNode } from 'react';
import type { Schemas } from '#sdk';
import { useWorkspace } from '../../api/workspace.js';
import { FormButton } from '../../ui/form.js';

interface EraseProps {
  label: string;
  what: Schemas['CaptureErasure'];
  onErased?: () => void;
  children: ReactNode;
}

export function Erase({ label, what, onErased, children }: EraseProps) {
  const { keel } = useWorkspace();
  const erase = () => keel.request('post', '/v1/capture-erasures', { body: what }).then(onErased);
  return (
    <FormButton label={label} submit="Erase" danger run={erase}>
      <p>{children} Permits and costs stay. This cannot be undone, and goes on the chain.</p>
    </FormButton>
  );
}
