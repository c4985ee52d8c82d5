import { Link } from 'wouter';
import type { Schemas } from '#sdk';
import { counted, revealed } from '../../text/words.js';
import { Notice } from '../../ui/states.js';
import { Badge } from '../../ui/values.js';
import { causeText } from '../activity/call.js';
import { useServers, type Server, type Tool } from './catalogue.js';

export function Health({ of: { enabled, health } }: { of: Server }) {
  if (!enabled) return <Badge>Off</Badge>;
  if (health.status === 'unchecked') return <Badge>Not checked yet</Badge>;
  if (health.status === 'reachable') return <Badge tone="good">Reachable</Badge>;
  return <Badge tone="bad">{health.cause ? causeText(health.cause, true) : 'Failing'}</Badge>;
}

export function ToolStatus({ is }: { is: Tool['status'] }) {
  if (is === 'active') return <Badge tone="good">Served</Badge>;
  return <Badge tone="warn">{is === 'new' ? 'New' : 'Changed'}</Badge>;
}

export function Findings({ of: findings }: { of: Schemas['McpFinding'][] }) {
  return (
    findings.length > 0 && (
      <Notice tone="warn">
        <p>The firewall found something in this definition, which a model reads as instructions.</p>
        {findings.map(({ rule_id, field }, index) => (
          <p key={index}>
            <code>{revealed(rule_id)}</code> matched in <code>{revealed(field)}</code>
          </p>
        ))}
      </Notice>
    )
  );
}

export const usePendingChanges = () =>
  useServers().data?.reduce((sum, { pending_changes }) => sum + pending_changes, 0) ?? 0;

export function PendingNotice({ count }: { count: number }) {
  return (
    count > 0 && (
      <Notice tone="warn">
        {counted(count, 'changed or new MCP definition is', 'changed or new MCP definitions are')} withheld
        from agents. <Link href="/tools/changes">Review changes</Link>
      </Notice>
    )
  );
}
