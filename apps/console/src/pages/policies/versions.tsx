import { diffLines } from 'diff';
import type { Schemas } from '#sdk';
import { useGet } from '../../api/queries.js';
import { revealed } from '../../text/words.js';
import { DialogButton } from '../../ui/dialog.js';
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

function Difference({ from, to }: { from?: Version; to: Version }) {
  return (
    <pre className="diff" tabIndex={0}>
      {diffLines(textOf(from), textOf(to)).map(({ added, removed, value }, index) => {
        const [Tag, sign] = added
          ? (['ins', '+'] as const)
          : removed
            ? (['del', '-'] as const)
            : (['span', ' '] as const);
        return <Tag key={index}>{revealed(value.trimEnd()).replaceAll(/^/gm, `${sign} `)}</Tag>;
      })}
    </pre>
  );
}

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
                        <Difference from={items.find(({ version }) => version < each.version)} to={each} />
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
