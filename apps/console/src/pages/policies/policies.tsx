import { Link } from 'wouter';
import { useGet } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { count, counted } from '../../text/words.js';
import { Switch } from '../../ui/form.js';
import { Page } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { Clipped, Time } from '../../ui/values.js';
import { ACTIONS } from './actions.js';
import { WarningCount, useStoredFindings, type Findings } from './findings.js';
import { Templates } from './templates.js';

function Lately({ findings }: { findings?: Findings }) {
  if (!findings) return null;
  const { requests, rules } = findings;
  const idle = rules.filter(({ matched }) => matched === 0).length;
  const stopped = rules.reduce((sum, rule) => sum + rule.stopped, 0);
  return (
    <>
      <WarningCount findings={findings} />
      <small className="muted">
        {requests === 0 ? 'No requests' : `Stopped ${count(stopped)} of ${counted(requests, 'request')}`}
      </small>
      {requests > 0 && idle > 0 && <small className="muted">{counted(idle, 'rule')} matched none</small>}
    </>
  );
}

export function PoliciesPage() {
  const { keel, can } = useWorkspace();
  const policies = useGet('/v1/policies');
  const findingsOn = useStoredFindings();
  return (
    <Page
      title="Policies"
      note="Rules run from the oldest policy to the newest, and the first denial decides."
      actions={
        can.configure && (
          <Link href="/policies/new" className="button primary">
            New policy
          </Link>
        )
      }
    >
      <div className="card">
        <Loaded query={policies}>
          {({ items }) => (
            <Table
              label="Policies"
              rows={items.toSorted((a, b) => a.created_at.localeCompare(b.created_at))}
              rowKey={({ id }) => id}
              empty={
                <Empty title="No policies yet">
                  Until there is one, only the firewall and the project-wide limits deny calls.
                </Empty>
              }
              columns={[
                {
                  head: 'Policy',
                  cell: ({ id, name }) => (
                    <Link className="row-link" href={`/policies/${id}`}>
                      <Clipped>{name}</Clipped>
                    </Link>
                  ),
                },
                {
                  head: 'Rules',
                  kind: 'wide',
                  cell: ({ policy_json }) => (
                    <span className="muted roomy">
                      <Clipped>
                        {policy_json.rules.map(({ action }) => ACTIONS[action].title).join(', ')}
                      </Clipped>
                    </span>
                  ),
                },
                { head: 'Lately', cell: ({ id }) => <Lately findings={findingsOn(id)} /> },
                { head: 'Version', kind: 'number', cell: ({ version }) => version },
                { head: 'Changed', kind: 'wide', cell: ({ updated_at }) => <Time at={updated_at} /> },
                {
                  head: 'Enforced',
                  cell: ({ id, name, is_active }) => (
                    <Switch
                      label={`${name} is enforced`}
                      on={is_active}
                      disabled={!can.configure}
                      run={() =>
                        keel.request('patch', '/v1/policies/{id}', {
                          params: { id },
                          body: { is_active: !is_active },
                        })
                      }
                    />
                  ),
                },
              ]}
            />
          )}
        </Loaded>
      </div>
      {can.configure && <Templates />}
    </Page>
  );
}
