import type { Schemas } from '#sdk';
import { useWorkspace } from '../../api/workspace.js';
import { dollars } from '../../text/money.js';
import { count, counted } from '../../text/words.js';
import { Select } from '../../ui/fields.js';
import { Notice } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { Clipped } from '../../ui/values.js';
import { Decision } from '../activity/decision.js';
import { PermitLink } from '../activity/links.js';
import { Trial, type TrialDraft } from './trial.js';

const DAY_MS = 86_400_000;

function Outcome({ result }: { result: Schemas['Backtest'] }) {
  if (result.permits === 0)
    return <Notice tone="info">There are no decisions in this period to test it on.</Notice>;
  return (
    <>
      <Notice tone={result.changed + result.unjudged > 0 ? 'warn' : 'good'}>
        <strong>
          {count(result.changed)} of {counted(result.permits, 'decision')} would change.
        </strong>{' '}
        {result.changed > 0 &&
          `They cover ${dollars(result.changed_spend_usd_micros)}, counting the worst case of any call that never ran. In all, ${dollars(result.recorded_spend_usd_micros)} was spent. `}
        {result.constraints_changed > 0 &&
          `${counted(result.constraints_changed, 'call')} would be capped or masked differently. `}
        {result.unjudged > 0 &&
          `${counted(result.unjudged, 'tool call')} could not be tested and counted as unchanged, since arguments are not kept. `}
        {result.truncated &&
          'The period has more permits than one backtest reads, so the latest are left out.'}
      </Notice>
      <Table
        label="Changes by kind"
        rows={result.transitions}
        rowKey={({ from, to }) => from + to}
        columns={[
          { head: 'Was', cell: ({ from }) => <Decision is={from} /> },
          { head: 'Would be', cell: ({ to }) => <Decision is={to} /> },
          { head: 'Permits', kind: 'number', cell: ({ permits }) => count(permits) },
          { head: 'Spend', kind: 'number', cell: ({ spend_usd_micros }) => dollars(spend_usd_micros) },
        ]}
      />
      <Table
        label="Examples of changed decisions"
        rows={result.changes}
        rowKey={({ permit_id }) => permit_id}
        columns={[
          {
            head: 'For example',
            cell: ({ permit_id, subject, model }) => (
              <>
                <PermitLink id={permit_id}>
                  <Clipped>{`${subject.type}:${subject.id}`}</Clipped>
                </PermitLink>
                <small className="muted">
                  <Clipped>{model}</Clipped>
                </small>
              </>
            ),
          },
          { head: 'New reason', cell: ({ draft }) => <code title={draft.message}>{draft.reason_code}</code> },
        ]}
      />
    </>
  );
}

export function Backtest({ draft }: { draft: TrialDraft }) {
  const { keel, project } = useWorkspace();
  return (
    <Trial
      title="Backtest"
      note="Decides past requests again as if these rules had been enforced."
      submit="Run backtest"
      draft={draft}
      run={(entries) => {
        const from = new Date(Date.now() - Number(entries.text('days')) * DAY_MS).toISOString();
        return keel.request('post', '/v1/policies/backtest', {
          body: { project_id: project.id, ...draft, from, max_changes: 8 },
          timeoutMs: Infinity,
        });
      }}
      outcome={(result) => <Outcome result={result} />}
    >
      <Select
        label="Traffic of"
        name="days"
        options={{ 1: 'The last 24 hours', 7: 'The last 7 days', 30: 'The last 30 days' }}
        defaultValue="7"
      />
    </Trial>
  );
}
