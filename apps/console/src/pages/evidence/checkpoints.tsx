import { saveJson } from '../../api/download.js';
import { useGet, usePages } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { count, humanize } from '../../text/words.js';
import { DialogButton } from '../../ui/dialog.js';
import { ActionButton } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { Empty, Loaded, Notice } from '../../ui/states.js';
import { More, Table } from '../../ui/table.js';
import { Badge, Clipped, Time } from '../../ui/values.js';

const ANCHORS = {
  none: ['plain', 'Only here'],
  pending: ['warn', 'Pending'],
  anchored: ['good', 'Anchored'],
} as const;

function Checks({ id }: { id: string }) {
  return (
    <Loaded query={useGet('/v1/audit/checkpoints/verify', { query: { checkpoint_id: id } })}>
      {({ checks }) =>
        checks.map(({ name, ok, message }, index) => (
          <Notice key={index} tone={ok ? 'good' : 'bad'}>
            <strong>{humanize(name)}.</strong> {message}
          </Notice>
        ))
      }
    </Loaded>
  );
}

export function Checkpoints() {
  const { keel } = useWorkspace();
  const checkpoints = usePages('/v1/integrity/checkpoints', {}, { live: true });
  return (
    <Card
      title="Checkpoints"
      note="A signed note of where the chain stood. Whoever keeps a copy can tell if history is later rewritten."
      actions={
        <ActionButton
          label="Make a checkpoint"
          className="primary"
          run={() => keel.request('post', '/v1/integrity/checkpoints', { timeoutMs: Infinity })}
        />
      }
    >
      <Loaded query={checkpoints}>
        {(rows) => (
          <Table
            label="Checkpoints"
            rows={rows}
            rowKey={({ checkpoint_id }) => checkpoint_id}
            empty={<Empty title="No checkpoints yet">Make one, and give a copy to your auditor.</Empty>}
            columns={[
              { head: 'Made', cell: ({ computed_at }) => <Time at={computed_at} /> },
              { head: 'At entry', cell: ({ sequence_number }) => count(sequence_number) },
              {
                head: 'Chain',
                cell: ({ checkpoint }) =>
                  checkpoint.chain_integrity.ok ? (
                    <Badge tone="good">Intact</Badge>
                  ) : (
                    <Badge tone="bad">Damaged</Badge>
                  ),
              },
              {
                head: 'Copies',
                kind: 'wide',
                cell: ({ anchor_status, published_to, timestamped, anchor_error }) => (
                  <>
                    <Badge tone={ANCHORS[anchor_status][0]}>{ANCHORS[anchor_status][1]}</Badge>{' '}
                    <Clipped>
                      {anchor_error ?? [...published_to, ...(timestamped ? ['timestamped'] : [])].join(', ')}
                    </Clipped>
                  </>
                ),
              },
              {
                head: 'Actions',
                kind: 'actions',
                cell: ({ checkpoint_id: id, checkpoint }) => (
                  <>
                    <DialogButton label="Check" title="Checkpoint" className="small">
                      {() => <Checks id={id} />}
                    </DialogButton>
                    <button
                      type="button"
                      className="small"
                      onClick={() => saveJson(`checkpoint-${id}.json`, checkpoint)}
                    >
                      Download
                    </button>
                  </>
                ),
              },
            ]}
          />
        )}
      </Loaded>
      <More pages={checkpoints} />
    </Card>
  );
}
