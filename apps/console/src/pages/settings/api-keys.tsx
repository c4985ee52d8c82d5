import { useState } from 'react';
import type { Schemas } from '#sdk';
import { usePages } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import type { Entries } from '../../ui/entries.js';
import { Field, Select } from '../../ui/fields.js';
import { FormButton, Secret } from '../../ui/form.js';
import { Card, Segments } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { More, Table } from '../../ui/table.js';
import { Badge, Clipped, Time } from '../../ui/values.js';

type Scope = Schemas['ApiKey']['scope'];

const SCOPES: Record<Scope, string> = {
  client: 'Client: makes calls and reads evidence',
  agent: 'Agent: makes calls and sees only its own',
  approval: 'Approval: approves or rejects held calls',
  admin: 'Admin: reports usage and manages keys',
};

function keyFrom(entries: Entries): Schemas['NewProjectApiKey'] {
  const id = entries.optional('subject');
  return {
    name: entries.text('name'),
    scope: entries.choice<Scope>('scope'),
    subject: id ? { type: entries.text('type'), id } : undefined,
    expires_at: entries.optional('expires'),
  };
}

export function ApiKeys() {
  const { keel, can } = useWorkspace();
  const [status, setStatus] = useState<'active' | 'revoked' | 'expired'>('active');
  const keys = usePages('/v1/projects/{project_id}/api-keys', { query: { status } });
  const create = (
    <FormButton
      label="New API key"
      submit="Create key"
      className="primary"
      run={(entries) =>
        keel.request('post', '/v1/projects/{project_id}/api-keys', { body: keyFrom(entries) })
      }
      outcome={({ raw_key }) => <Secret label="key">{raw_key}</Secret>}
    >
      <Field label="Name" name="name" required />
      <Select label="Scope" name="scope" options={SCOPES} />
      <div className="fields pairs">
        <Field label="Subject type" name="type" defaultValue="agent" />
        <Field label="Subject id" name="subject" hint="If given, every call is made for this subject." />
      </div>
      <Field label="Expires (UTC)" name="expires" type="date" hint="Empty for never." />
    </FormButton>
  );
  return (
    <Card
      title="API keys"
      note="Programs call Keel with these, and never hold a provider's key."
      actions={
        <>
          <Segments
            label="Show"
            options={{ active: 'Active', revoked: 'Revoked', expired: 'Expired' }}
            value={status}
            onChange={setStatus}
          />
          {can.configure && create}
        </>
      }
    >
      <Loaded query={keys}>
        {(rows) => (
          <Table
            label="API keys"
            rows={rows}
            rowKey={({ id }) => id}
            empty={<Empty title={`No ${status} keys`} />}
            columns={[
              { head: 'Name', cell: ({ name }) => <Clipped>{name ?? 'Unnamed'}</Clipped> },
              { head: 'Key', kind: 'wide', cell: ({ prefix }) => <code>{prefix}…</code> },
              { head: 'Scope', cell: ({ scope }) => <Badge>{scope}</Badge> },
              {
                head: 'Subject',
                kind: 'wide',
                cell: ({ subject }) =>
                  subject ? (
                    <Clipped>{`${subject.type}:${subject.id}`}</Clipped>
                  ) : (
                    <span className="muted">Any</span>
                  ),
              },
              {
                head: 'Last used',
                kind: 'wide',
                cell: ({ last_used_at }) => <Time at={last_used_at} otherwise="Never" />,
              },
              {
                head: status === 'revoked' ? 'Revoked' : 'Expires',
                kind: 'wide',
                cell: (key) => <Time at={key.revoked_at ?? key.expires_at} otherwise="Never" />,
              },
              can.configure &&
                status === 'active' && {
                  head: 'Actions',
                  kind: 'actions',
                  cell: ({ id, name, prefix }) => (
                    <FormButton
                      label="Revoke"
                      title={`Revoke ${name ?? prefix}?`}
                      className="small"
                      danger
                      run={() =>
                        keel.request('post', '/v1/projects/{project_id}/api-keys/{id}/revoke', {
                          params: { id },
                        })
                      }
                    >
                      <p>Its next request is refused. This cannot be undone.</p>
                    </FormButton>
                  ),
                },
            ]}
          />
        )}
      </Loaded>
      <More pages={keys} />
    </Card>
  );
}
