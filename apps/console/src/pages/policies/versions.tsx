import type { Schemas } from '#sdk';
import { useGet } from '../../api/queries.js';
import { DialogButton } from '../../ui/dialog.js';
import { Difference } from '../../ui/difference.js';
import { Card } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { Time } from '../../ui/values.js';
import { Actor } from '../actor.js';
import { documentText } from './draft.js';

type Version = Schemas['PolicyVersion'];

const textOf = (version?: Version) =>
  version
    ? `${documentText({ name: version.name, is_active: version.is_active, rules: version.policy_json.rules })}\n`
    : '';

export function Versions({
  id,
  onRestore,
}: {
  id: string;
  onRestore?: (document: Schemas['PolicyDocument']) => void;
}) {
  const versions = useGet('/v1/policies/{id}/versions', { params: { id } });
  return (
    <Card title="Versions">
      <Loaded query={versions}>
        {({ items }) => (
          <Table
            label="Versions"
            rows={items}
            rowKey={({ version }) => version}
            columns={[
              { head: 'Version', cell: ({ version }) => version },
              { head: 'Saved', cell: ({ created_at }) => <Time at={created_at} /> },
              {
                head: 'By',
                kind: 'wide',
                cell: ({ actor_id }) => <Actor id={actor_id} />,
              },
              {
                head: 'Actions',
                kind: 'actions',
                cell: (each) => (
                  <DialogButton
                    label="Changes"
                    title={`What version ${each.version} changed`}
                    className="small"
                    shape="wide"
                  >
                    {(close) => (
                      <>
                        <Difference
                          from={textOf(items.find(({ version }) => version < each.version))}
                          to={textOf(each)}
                        />
                        {onRestore && each !== items[0] && (
                          <button
                            type="button"
                            onClick={() => {
                              onRestore(each.policy_json);
                              close();
                            }}
                          >
                            Load these rules into the editor
                          </button>
                        )}
                      </>
                    )}
                  </DialogButton>
                ),
              },
            ]}
          />
        )}
      </Loaded>
    </Card>
  );
}
