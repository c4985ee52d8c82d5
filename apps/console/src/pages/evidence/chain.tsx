import { useState } from 'react';
import type { Schemas } from '#sdk';
import { useAction, usePages } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { count, counted, humanize } from '../../text/words.js';
import { DialogButton } from '../../ui/dialog.js';
import { Select } from '../../ui/fields.js';
import { Card } from '../../ui/page.js';
import { Empty, Loaded, Loading, Notice, Problem } from '../../ui/states.js';
import { More, Table } from '../../ui/table.js';
import { Badge, Json, Time } from '../../ui/values.js';

type Category = Schemas['EventCategory'];

const CATEGORIES: Record<Category | '', string> = {
  '': 'All',
  permit: 'Permits',
  execution: 'Calls',
  policy: 'Policies',
  budget: 'Budgets',
  access: 'Access',
  evidence: 'Evidence',
  operations: 'Operations',
};

function Report({ report }: { report: Schemas['IntegrityReport'] }) {
  const checked = `${counted(report.entries_checked, 'entry', 'entries')}, ${counted(report.permits_checked, 'permit')} and ${counted(report.checkpoints_checked, 'checkpoint')}`;
  return (
    <>
      <Notice tone={report.ok ? 'good' : 'bad'}>
        <strong>
          {report.ok
            ? 'The chain is intact.'
            : `The chain is damaged: ${counted(report.problem_count, 'problem')}.`}
        </strong>{' '}
        Checked {checked} at <Time at={report.checked_at} />.
      </Notice>
      {report.unreachable_stores.length > 0 && (
        <Notice tone="warn">
          Copies of checkpoints could not be read from: {report.unreachable_stores.join(', ')}.
        </Notice>
      )}
      <Table
        label="Problems"
        rows={report.problems}
        rowKey={(_, index) => index}
        columns={[
          { head: 'Entry', cell: ({ sequence_number }) => count(sequence_number) },
          { head: 'Problem', cell: ({ code }) => <Badge tone="bad">{humanize(code)}</Badge> },
          { head: 'Detail', cell: ({ message }) => message },
        ]}
      />
    </>
  );
}

/** On request only, since the check reads the whole chain. */
function Health() {
  const { keel } = useWorkspace();
  const check = useAction(() => keel.request('get', '/v1/audit/integrity', { timeoutMs: Infinity }));
  return (
    <Card
      title="Chain health"
      note="The server recomputes every hash, and compares permits and checkpoints with the chain."
      actions={
        <button type="button" className="primary" disabled={check.isPending} onClick={() => check.mutate()}>
          Check the chain
        </button>
      }
    >
      <Problem error={check.error} />
      {check.isPending && <Loading />}
      {check.data && <Report report={check.data} />}
    </Card>
  );
}

export function Chain() {
  const [category, setCategory] = useState<Category | ''>('');
  const events = usePages(
    '/v1/governance/events',
    { query: { limit: 50, category: category || undefined } },
    { live: true },
  );
  return (
    <>
      <Health />
      <Card
        title="Entries"
        note="Newest first."
        actions={
          <Select
            label="Category"
            options={CATEGORIES}
            value={category}
            onChange={({ target }) => setCategory(target.value as Category)}
          />
        }
      >
        <Loaded query={events}>
          {(rows) => (
            <Table
              label="Chain entries"
              rows={rows}
              rowKey={({ event_id }) => event_id}
              empty={<Empty title={events.hasNextPage ? 'None among the latest entries' : 'No entries'} />}
              columns={[
                { head: 'Entry', cell: ({ sequence_number }) => count(sequence_number) },
                { head: 'Time', cell: ({ created_at }) => <Time at={created_at} /> },
                {
                  head: 'Event',
                  cell: ({ event_type, severity }) => (
                    <>
                      {humanize(event_type)}{' '}
                      {severity !== 'info' && (
                        <Badge tone={severity === 'critical' ? 'bad' : 'warn'}>{severity}</Badge>
                      )}
                    </>
                  ),
                },
                {
                  head: 'Hash',
                  kind: 'wide',
                  cell: ({ record_hash }) => <code className="muted">{record_hash.slice(0, 20)}…</code>,
                },
                {
                  head: 'Actions',
                  kind: 'actions',
                  cell: (event) => (
                    <DialogButton
                      label="Open"
                      title={`Entry ${count(event.sequence_number)}`}
                      className="small row-link"
                      shape="wide"
                    >
                      {() => <Json label="entry" value={event} />}
                    </DialogButton>
                  ),
                },
              ]}
            />
          )}
        </Loaded>
        <More pages={events} />
      </Card>
    </>
  );
}
