import type { Schemas } from '#sdk';
import { useGet, usePages } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { duration } from '../../text/words.js';
import { DialogButton } from '../../ui/dialog.js';
import type { Entries } from '../../ui/entries.js';
import { Checkboxes, Field, Select } from '../../ui/fields.js';
import { ActionButton, FormButton, Secret, Switch } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { More, Table } from '../../ui/table.js';
import { Badge, Clipped, Time } from '../../ui/values.js';

type Alert = Schemas['Alert'];
type Event = Schemas['AlertEvent'];

const EVENTS: Record<Event, string> = {
  'budget.threshold_reached': 'Budget thresholds',
  'permit.denied': 'Denials',
  'approval.requested': 'Pending approvals',
  'integrity.damage_detected': 'Integrity failures',
};
const TONES = { pending: 'warn', delivered: 'good', failed: 'bad', cancelled: 'plain' } as const;

const settingsFrom = (entries: Entries) => ({
  name: entries.text('name'),
  format: entries.choice<Alert['format']>('format'),
  events: entries.all<Event>('events'),
  budget_thresholds: entries.list('thresholds').map((each) => Number(each.replace(/%$/, ''))),
  debounce_seconds: entries.number('debounce'),
});

const showSecret = ({ secret }: Schemas['AlertWithSecret']) => (
  <Secret label="signing secret">{secret}</Secret>
);

function AlertFields({ alert }: { alert?: Alert }) {
  return (
    <>
      <div className="fields pairs">
        <Field label="Name" name="name" required defaultValue={alert?.name} />
        <Select
          label="Format"
          name="format"
          options={{ standard: 'Standard Webhooks', slack: 'Slack' }}
          defaultValue={alert?.format}
        />
      </div>
      <Field
        label="Webhook URL"
        name="url"
        type="url"
        required={!alert}
        hint={alert && `Empty to keep the one at ${alert.url_origin}.`}
      />
      <Checkboxes label="Send" name="events" options={EVENTS} chosen={alert?.events ?? Object.keys(EVENTS)} />
      <div className="fields pairs">
        <Field
          label="Budget thresholds (%)"
          name="thresholds"
          defaultValue={alert?.budget_thresholds.join(', ') ?? '80, 100'}
        />
        <Field
          label="Seconds between messages"
          name="debounce"
          type="number"
          min={0}
          defaultValue={alert?.debounce_seconds ?? 300}
        />
      </div>
    </>
  );
}

function Deliveries({ id }: { id: string }) {
  const { keel, can } = useWorkspace();
  const deliveries = usePages('/v1/projects/{project_id}/alerts/{id}/deliveries', { params: { id } });
  return (
    <Card
      title="The last 30 days"
      actions={
        can.configure && (
          <>
            <FormButton
              label="Replace secret"
              danger
              run={() =>
                keel.request('post', '/v1/projects/{project_id}/alerts/{id}/rotate-secret', {
                  params: { id },
                })
              }
              outcome={showSecret}
            >
              <p>The receiver must have the new secret before it can verify any more messages.</p>
            </FormButton>
            <ActionButton
              label="Send a test"
              run={() =>
                keel.request('post', '/v1/projects/{project_id}/alerts/{id}/test', { params: { id } })
              }
            />
          </>
        )
      }
    >
      <Loaded query={deliveries}>
        {(rows) => (
          <Table
            label="Deliveries"
            rows={rows}
            rowKey={(each) => each.id}
            empty={<Empty title="Nothing has been sent" />}
            columns={[
              { head: 'Created', cell: ({ created_at }) => <Time at={created_at} /> },
              { head: 'Event', cell: ({ event }) => <code>{event}</code> },
              { head: 'Status', cell: ({ status }) => <Badge tone={TONES[status]}>{status}</Badge> },
              {
                head: 'Attempts',
                cell: ({ attempts, next_attempt_at: next }) => (
                  <>
                    {attempts.map(({ at, status_code, error }) => (
                      <small key={at}>
                        <Time at={at} />: {error ?? `HTTP ${status_code}`}
                      </small>
                    ))}
                    {next && (
                      <small className="muted">
                        Next at <Time at={next} />
                      </small>
                    )}
                  </>
                ),
              },
            ]}
          />
        )}
      </Loaded>
      <More pages={deliveries} />
    </Card>
  );
}

export function Alerts() {
  const { keel, can } = useWorkspace();
  const alerts = useGet('/v1/projects/{project_id}/alerts');
  const create = (entries: Entries) =>
    keel.request('post', '/v1/projects/{project_id}/alerts', {
      body: { ...settingsFrom(entries), url: entries.text('url') },
    });
  const change = (id: string, body: Schemas['AlertChange']) =>
    keel.request('patch', '/v1/projects/{project_id}/alerts/{id}', { params: { id }, body });
  const actionsFor = (alert: Alert) => (
    <>
      <DialogButton label="Deliveries" title={alert.name} className="small" shape="wide">
        {() => <Deliveries id={alert.id} />}
      </DialogButton>
      {can.configure && (
        <>
          <FormButton
            label="Edit"
            title={`Edit ${alert.name}`}
            submit="Save alert"
            className="small"
            run={(entries) => change(alert.id, { ...settingsFrom(entries), url: entries.optional('url') })}
          >
            <AlertFields alert={alert} />
          </FormButton>
          <FormButton
            label="Delete"
            title={`Delete ${alert.name}?`}
            className="small"
            danger
            run={() =>
              keel.request('delete', '/v1/projects/{project_id}/alerts/{id}', { params: { id: alert.id } })
            }
          >
            <p>Messages that are waiting will not be sent.</p>
          </FormButton>
        </>
      )}
    </>
  );
  return (
    <Card
      title="Alerts"
      note="Signed webhooks, retried until they arrive."
      actions={
        can.configure && (
          <FormButton
            label="New alert"
            submit="Create alert"
            className="primary"
            run={create}
            outcome={showSecret}
          >
            <AlertFields />
          </FormButton>
        )
      }
    >
      <Loaded query={alerts}>
        {({ items }) => (
          <Table
            label="Alerts"
            rows={items}
            rowKey={({ id }) => id}
            empty={
              <Empty title="No alerts">
                Hear about budgets running out, denials, calls awaiting approval and damage to the chain.
              </Empty>
            }
            columns={[
              {
                head: 'Alert',
                cell: ({ name, url_origin }) => (
                  <>
                    <Clipped>{name}</Clipped>
                    <small className="muted">
                      <Clipped>{url_origin}</Clipped>
                    </small>
                  </>
                ),
              },
              {
                head: 'Sends',
                kind: 'wide',
                cell: ({ events }) => events.map((event) => EVENTS[event]).join(', '),
              },
              {
                head: 'Pause between',
                kind: 'wide',
                cell: ({ debounce_seconds }) => duration(debounce_seconds),
              },
              {
                head: 'On',
                cell: ({ id, name, enabled }) => (
                  <Switch
                    label={`${name} is on`}
                    on={enabled}
                    disabled={!can.configure}
                    run={() => change(id, { enabled: !enabled })}
                  />
                ),
              },
              { head: 'Actions', kind: 'actions', cell: actionsFor },
            ]}
          />
        )}
      </Loaded>
    </Card>
  );
}
