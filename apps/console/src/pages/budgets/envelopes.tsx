import type { Schemas } from '#sdk';
import { useGet } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { dollars } from '../../text/money.js';
import type { Entries } from '../../ui/entries.js';
import { Field, MoneyField } from '../../ui/fields.js';
import { FormButton, Switch } from '../../ui/form.js';
import { Page } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { Clipped } from '../../ui/values.js';
import { Gauge } from './gauges.js';

const termsOf = (entries: Entries) => ({
  name: entries.text('name'),
  total_budget_usd_micros: entries.micros('total'),
});

function Terms({ envelope }: { envelope?: Schemas['BudgetEnvelope'] }) {
  return (
    <>
      <Field label="Name" name="name" required defaultValue={envelope?.name} />
      <MoneyField label="Total" name="total" required micros={envelope?.total_budget_usd_micros} />
    </>
  );
}

export function EnvelopesPage() {
  const { keel, project, can } = useWorkspace();
  const envelopes = useGet('/v1/control-plane/budget-envelopes', {}, { live: true });
  const create = (entries: Entries) =>
    keel.request('post', '/v1/control-plane/budget-envelopes', {
      body: { project_id: project.id, ...termsOf(entries) },
    });
  const change = (id: string, body: Schemas['BudgetEnvelopePatch']) =>
    keel.request('patch', '/v1/control-plane/budget-envelopes/{id}', { params: { id }, body });
  return (
    <Page
      title="Envelopes"
      note={
        <>
          A fixed sum that never resets. A call draws on one by sending its id as{' '}
          <code>X-Keel-Budget-Envelope-Id</code>.
        </>
      }
      actions={
        can.configure && (
          <FormButton label="New envelope" submit="Create envelope" className="primary" run={create}>
            <Terms />
          </FormButton>
        )
      }
    >
      <div className="card">
        <Loaded query={envelopes}>
          {({ items }) => (
            <Table
              label="Envelopes"
              rows={items}
              rowKey={({ id }) => id}
              empty={
                <Empty title="No envelopes">
                  Use one to give a task, a customer or an experiment a budget of its own.
                </Empty>
              }
              columns={[
                {
                  head: 'Envelope',
                  cell: ({ name, id }) => (
                    <>
                      <Clipped>{name}</Clipped>
                      <small className="muted">
                        <code>{id}</code>
                      </small>
                    </>
                  ),
                },
                {
                  head: 'Use',
                  kind: 'wide',
                  cell: (each) => (
                    <Gauge
                      of={{
                        cap: each.total_budget_usd_micros,
                        spent: each.spent_budget_usd_micros,
                        held: each.reserved_budget_usd_micros,
                      }}
                    />
                  ),
                },
                { head: 'Spent', kind: 'number wide', cell: (each) => dollars(each.spent_budget_usd_micros) },
                {
                  head: 'Held',
                  kind: 'number wide',
                  cell: (each) => dollars(each.reserved_budget_usd_micros),
                },
                { head: 'Left', kind: 'number', cell: (each) => dollars(each.remaining_budget_usd_micros) },
                { head: 'Total', kind: 'number wide', cell: (each) => dollars(each.total_budget_usd_micros) },
                {
                  head: 'Active',
                  cell: ({ id, name, is_active }) => (
                    <Switch
                      label={`${name} is active`}
                      on={is_active}
                      disabled={!can.configure}
                      run={() => change(id, { is_active: !is_active })}
                    />
                  ),
                },
                can.configure && {
                  head: 'Actions',
                  kind: 'actions',
                  cell: (each) => (
                    <FormButton
                      label="Edit"
                      title={`Edit ${each.name}`}
                      submit="Save envelope"
                      className="small"
                      run={(entries) => change(each.id, termsOf(entries))}
                    >
                      <Terms envelope={each} />
                    </FormButton>
                  ),
                },
              ]}
            />
          )}
        </Loaded>
      </div>
    </Page>
  );
}
