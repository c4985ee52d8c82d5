import type { Schemas } from '#sdk';
import { useGet } from '../../api/queries.js';
import { humanize } from '../../text/words.js';
import { Card } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { Badge, Clipped, Facts, Json, Time } from '../../ui/values.js';
import { Outcome } from './call.js';
import { PermitLink } from './links.js';

/** Where the API's word for an attempt is not the one used everywhere else. */
const RESULTS: Record<string, string> = { completed: 'Succeeded' };

export function Routing({ requestId: id }: { requestId: string }) {
  const execution = useGet('/v1/executions/{id}', { params: { id } }, { live: true });
  return (
    <Card title="Routing">
      <Loaded query={execution}>
        {({ routing }) => (
          <>
            <div className="padded">
              <Facts
                of={{
                  'Asked for':
                    [routing.requested_provider, routing.requested_model].filter(Boolean).join('/') ||
                    'Any model',
                  'Chosen by': <code>{routing.reason_code}</code>,
                }}
              />
            </div>
            <Table
              label="Attempts"
              rows={routing.attempts}
              rowKey={({ permit_id }) => permit_id}
              columns={[
                {
                  head: 'Attempt',
                  cell: ({ permit_id, provider, model }) => (
                    <PermitLink id={permit_id}>
                      <Clipped>{`${provider}/${model}`}</Clipped>
                    </PermitLink>
                  ),
                },
                {
                  head: 'Result',
                  cell: ({ status }) => RESULTS[status] ?? humanize(status),
                },
              ]}
            />
          </>
        )}
      </Loaded>
    </Card>
  );
}

export function Timeline({ requestId: id }: { requestId: string }) {
  const timeline = useGet('/v1/requests/{id}/timeline', { params: { id } }, { live: true });
  return (
    <Card title="Timeline">
      <Loaded query={timeline}>
        {({ events }) => (
          <div className="padded">
            <ol className="timeline">
              {events.map(({ event_type, timestamp, metadata }, index) => (
                <li key={index}>
                  <details>
                    <summary>
                      {humanize(event_type)}
                      <span className="muted">
                        <Time at={timestamp} />
                      </span>
                    </summary>
                    <Json label={event_type} value={metadata} />
                  </details>
                </li>
              ))}
            </ol>
          </div>
        )}
      </Loaded>
    </Card>
  );
}

type Relative = Schemas['LineageNode'] & { children: Relative[] };

function Tree({ nodes, currentId }: { nodes: Relative[]; currentId: string }) {
  return (
    <ul className="tree">
      {nodes.map((node) => (
        <li key={node.permit_id}>
          <div className="row">
            <Outcome call={node.call_outcome} decision={node.decision} />
            <PermitLink id={node.permit_id}>
              <Clipped>{`${node.resource_provider}/${node.resource_model}`}</Clipped>
            </PermitLink>
            {node.permit_id === currentId && <Badge>This permit</Badge>}
          </div>
          {node.children.length > 0 && <Tree nodes={node.children} currentId={currentId} />}
        </li>
      ))}
    </ul>
  );
}

export function Lineage({ id }: { id: string }) {
  const lineage = useGet('/v1/permits/{id}/lineage', { params: { id } }, { live: true });
  return (
    <Card title="Lineage">
      <Loaded query={lineage}>
        {({ ancestors, current, truncated }) => {
          const root = ancestors
            .toSorted((a, b) => b.delegation_depth - a.delegation_depth)
            .reduce<Relative>((child, parent) => ({ ...parent, children: [child] }), current);
          return (
            <div className="padded">
              {root.children.length > 0 ? (
                <Tree nodes={[root]} currentId={id} />
              ) : (
                <p className="muted">It has no parent and no children.</p>
              )}
              {truncated && <p className="muted">Only its nearest relatives are shown.</p>}
            </div>
          );
        }}
      </Loaded>
    </Card>
  );
}
