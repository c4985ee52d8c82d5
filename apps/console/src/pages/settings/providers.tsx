import { useGet } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { DialogButton } from '../../ui/dialog.js';
import { FormButton } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { Empty, Loaded, Notice } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { Clipped, Time } from '../../ui/values.js';
import { ProviderForm } from './provider-form.js';

export function Providers() {
  const { keel, can } = useWorkspace();
  const providers = useGet('/v1/projects/{project_id}/providers');
  return (
    <Card
      title="Providers"
      note="Keys are stored encrypted, added to each permitted call, and never shown again."
      actions={
        can.configure && (
          <DialogButton label="Add provider" className="primary">
            {(close) => <ProviderForm onDone={close} />}
          </DialogButton>
        )
      }
    >
      <Loaded query={providers}>
        {({ items }) => (
          <Table
            label="Providers"
            rows={items.filter(({ status }) => status === 'set')}
            rowKey={({ provider }) => provider}
            empty={
              <Empty title="No providers yet">Keel needs one to make calls. Permits work without.</Empty>
            }
            columns={[
              { head: 'Name', cell: ({ provider }) => <Clipped>{provider}</Clipped> },
              { head: 'Kind', kind: 'wide', cell: ({ kind }) => kind },
              {
                head: 'Key',
                kind: 'wide',
                cell: ({ key_prefix }) => key_prefix && <code>{key_prefix}…</code>,
              },
              {
                head: 'Address',
                kind: 'wide',
                cell: ({ base_url }) => <Clipped>{base_url ?? 'The default'}</Clipped>,
              },
              { head: 'Set', kind: 'wide', cell: ({ rotated_at }) => <Time at={rotated_at} /> },
              can.configure && {
                head: 'Actions',
                kind: 'actions',
                cell: (each) => {
                  const params = { provider: each.provider };
                  return (
                    <>
                      <FormButton
                        label="Test"
                        title={`Test ${each.provider}`}
                        className="small"
                        run={() =>
                          keel.request('post', '/v1/projects/{project_id}/providers/{provider}/test', {
                            params,
                          })
                        }
                        outcome={({ ok, message }) => <Notice tone={ok ? 'good' : 'bad'}>{message}</Notice>}
                      >
                        <p>Checks the address and the key with the provider, without running a model.</p>
                      </FormButton>
                      <DialogButton
                        label="Replace key"
                        title={`Replace the key of ${each.provider}`}
                        className="small"
                      >
                        {(close) => <ProviderForm existing={each} onDone={close} />}
                      </DialogButton>
                      <FormButton
                        label="Remove"
                        title={`Remove ${each.provider}?`}
                        className="small"
                        danger
                        run={() =>
                          keel.request('delete', '/v1/projects/{project_id}/providers/{provider}/key', {
                            params,
                          })
                        }
                      >
                        <p>Its key is deleted, and calls to it will fail.</p>
                      </FormButton>
                    </>
                  );
                },
              },
            ]}
          />
        )}
      </Loaded>
    </Card>
  );
}
