import { useGet } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { DialogButton } from '../../ui/dialog.js';
import { ActionButton, FormButton } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { Badge, Clipped, Time } from '../../ui/values.js';
import { ProviderForm } from './provider-form.js';
import { useProviderTesting } from './provider-testing.js';

const PROBLEMS = {
  private_address: 'Private address',
  wrong_path: 'Wrong base URL',
  key_refused: 'Key refused',
  unpriced_models: 'No price',
};

export function Providers() {
  const { keel, can } = useWorkspace();
  const testing = useProviderTesting();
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
              {
                head: 'Name',
                cell: ({ provider, problems }) => (
                  <div className="row">
                    <Clipped>{provider}</Clipped>
                    {problems.map(({ code }) => (
                      <Badge key={code} tone="warn">
                        {PROBLEMS[code]}
                      </Badge>
                    ))}
                  </div>
                ),
              },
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
                      <ActionButton
                        label="Test"
                        className="small"
                        run={() => testing.report(each.provider)}
                      />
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
