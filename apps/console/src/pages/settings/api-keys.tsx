import { useState } from 'react';
import { usePages } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { FormButton, Secret } from '../../ui/form.js';
import { Card, Segments } from '../../ui/page.js';
import { Empty, Loaded, Notice } from '../../ui/states.js';
import { More, Table } from '../../ui/table.js';
import { Badge, Clipped, Time } from '../../ui/values.js';
import { Warnings } from '../policies/findings.js';
import { useSeen } from '../policies/seen.js';
import { EndUsers } from './end-users.js';
import { FixedFields, TermFields, keyFrom, teamOf, termsFrom } from './key-form.js';
import { KeyLimits } from './key-limits.js';

export function ApiKeys() {
  const { keel, can } = useWorkspace();
  const [status, setStatus] = useState<'active' | 'revoked' | 'expired'>('active');
  const keys = usePages('/v1/projects/{project_id}/api-keys', { query: { status } }, { live: true });
  const seen = useSeen();
  const offered = { teams: seen.textsOf('context.team'), models: seen.textsOf('model') };
  const create = (
    <FormButton
      label="New API key"
      submit="Create key"
      className="primary"
      run={(entries) =>
        keel.request('post', '/v1/projects/{project_id}/api-keys', { body: keyFrom(entries) })
      }
      outcome={({ raw_key, warnings }) => (
        <>
          <Secret label="key">{raw_key}</Secret>
          <Warnings warnings={warnings} />
        </>
      )}
    >
      <TermFields {...offered} />
      <FixedFields />
    </FormButton>
  );
  return (
    <>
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
                { head: 'Spend and limits', cell: (key) => <KeyLimits of={key} /> },
                { head: 'Team', kind: 'wide', cell: (key) => <Clipped>{teamOf(key) ?? ''}</Clipped> },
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
                    cell: (key) => (
                      <>
                        <FormButton
                          label="Edit"
                          title={`Edit ${key.name ?? key.prefix}`}
                          submit="Save"
                          className="small"
                          run={(entries) =>
                            keel.request('patch', '/v1/projects/{project_id}/api-keys/{id}', {
                              params: { id: key.id },
                              body: termsFrom(entries, key),
                            })
                          }
                          outcome={({ warnings }) => (
                            <>
                              <Notice tone="good">Saved.</Notice>
                              <Warnings warnings={warnings} />
                            </>
                          )}
                        >
                          <TermFields of={key} {...offered} />
                        </FormButton>
                        <FormButton
                          label="Revoke"
                          title={`Revoke ${key.name ?? key.prefix}?`}
                          className="small"
                          danger
                          run={() =>
                            keel.request('post', '/v1/projects/{project_id}/api-keys/{id}/revoke', {
                              params: { id: key.id },
                            })
                          }
                        >
                          <p>
                            Its open calls end, and so do the keys derived from it. This cannot be undone.
                          </p>
                        </FormButton>
                      </>
                    ),
                  },
              ]}
            />
          )}
        </Loaded>
        <More pages={keys} />
      </Card>
      <EndUsers />
    </>
  );
}
