import { Link } from 'wouter';
import type { Schemas } from '#sdk';
import { usePages } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { dollars } from '../../text/money.js';
import { count } from '../../text/words.js';
import { Card, Page } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { More, Table, type Column } from '../../ui/table.js';
import { Badge, Clipped, Time } from '../../ui/values.js';
import { SubjectLink } from '../activity/links.js';
import { Drops, describeSetting, useCaptureSetting } from './setting.js';

type Session = Schemas['CaptureSession'];

const COLUMNS: Column<Session>[] = [
  {
    head: 'Last call',
    cell: ({ id, last_call_at }) => (
      <Link className="row-link" href={`/sessions/${id}`}>
        <Time at={last_call_at} />
      </Link>
    ),
  },
  { head: 'Subject', cell: (session) => <SubjectLink of={session} /> },
  { head: 'Models and tools', kind: 'wide', cell: ({ models }) => <Clipped>{models.join(', ')}</Clipped> },
  {
    head: 'Calls',
    kind: 'number',
    cell: ({ calls, failed_calls }) => (
      <>
        {failed_calls > 0 && <Badge tone="bad">{count(failed_calls)} failed or denied</Badge>} {count(calls)}
      </>
    ),
  },
  { head: 'Cost', kind: 'number', cell: ({ cost_usd_micros }) => dollars(cost_usd_micros) },
];

export function SessionsPage() {
  const { can } = useWorkspace();
  const { data: setting } = useCaptureSetting();
  const sessions = usePages('/v1/capture-sessions', {}, { enabled: can.configure, live: true });
  const empty = (
    <Empty title="Nothing is captured yet">
      {setting?.mode === 'off' ? <Link href="/settings/capture">Turn capture on</Link> : 'Make a call'} to
      read what your agents ask and are told.
    </Empty>
  );
  return (
    <Page
      title="Sessions"
      note={
        setting && (
          <>
            {describeSetting(setting)} <Link href="/settings/capture">Capture settings</Link>
          </>
        )
      }
    >
      {setting && <Drops setting={setting} />}
      <Card
        title="Captured sessions"
        note="A session is the calls of one conversation, or of one run of an agent."
      >
        {can.configure ? (
          <Loaded query={sessions}>
            {(rows) => (
              <Table label="Sessions" rows={rows} rowKey={({ id }) => id} columns={COLUMNS} empty={empty} />
            )}
          </Loaded>
        ) : (
          <Empty title="Only owners and admins can read captured calls" />
        )}
        <More pages={sessions} />
      </Card>
    </Page>
  );
}
