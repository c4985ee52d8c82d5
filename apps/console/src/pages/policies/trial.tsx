import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Schemas } from '#sdk';
import { Entries } from '../../ui/entries.js';
import { Card } from '../../ui/page.js';
import { Loading, Notice, Problem } from '../../ui/states.js';

/** The rules on screen, or undefined while they are not valid. */
export type TrialDraft = Pick<Schemas['PolicyDraft'], 'policy_json' | 'policy_id'> | undefined;

interface TrialProps<Result> {
  title: string;
  note: string;
  submit: string;
  draft: TrialDraft;
  run: (entries: Entries) => Promise<Result>;
  outcome: (result: Result) => ReactNode;
  children: ReactNode;
}

/** A test of a draft, which stores nothing. Its result is withdrawn once the rules change. */
export function Trial<Result>({ title, note, submit, draft, run, outcome, children }: TrialProps<Result>) {
  const rules = JSON.stringify(draft);
  const trial = useMutation({
    mutationFn: async ({ entries }: { entries: Entries; rules: string }) => run(entries),
  });
  return (
    <Card title={title} note={note}>
      <form
        className="padded stack"
        onSubmit={(event) => {
          event.preventDefault();
          trial.mutate({ entries: new Entries(new FormData(event.currentTarget)), rules });
        }}
      >
        {children}
        <div className="row">
          <button disabled={!draft}>{submit}</button>
        </div>
      </form>
      <Problem error={trial.error} />
      {trial.isPending && <Loading />}
      {trial.isSuccess &&
        (trial.variables.rules === rules ? (
          outcome(trial.data)
        ) : (
          <Notice tone="info">The rules have changed. Run it again.</Notice>
        ))}
    </Card>
  );
}
