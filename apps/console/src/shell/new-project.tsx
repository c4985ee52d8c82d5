import { useLocation } from 'wouter';
import type { KeelClient } from '#sdk';
import { Field } from '../ui/fields.js';
import { FormButton } from '../ui/form.js';

export function NewProject({ keel, onCreated }: { keel: KeelClient; onCreated: (id: string) => void }) {
  const [, navigate] = useLocation();
  return (
    <FormButton
      label="New project"
      submit="Create project"
      className="small"
      run={async (entries) => {
        onCreated((await keel.request('post', '/v1/projects', { body: { name: entries.text('name') } })).id);
        navigate('/start');
      }}
    >
      <Field
        label="Name"
        name="name"
        required
        hint="A project has its own keys, policies, budgets and chain."
      />
    </FormButton>
  );
}
