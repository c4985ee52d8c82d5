import { Link } from 'wouter';
import type { Schemas } from '#sdk';
import { useGet } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { humanize } from '../../text/words.js';
import { Card, Page } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { Badge, Clipped, Time } from '../../ui/values.js';
import { Named } from '../actor.js';
import { conditionText } from '../policies/rule-text.js';
import { Gauge, amountOf, fullness, holderOf } from './gauges.js';
import { NewBudget } from './new-budget.js';
import { ProjectLimits } from './project-limits.js';

function LimitName({ limit: { name, policy_id } }: { limit: Schemas['Limit'] }) {
  const label = <Clipped>{policy_id === null ? name : humanize(name)}</Clipped>;
  if (policy_id === 'project_overrides' || policy_id === 'key_limits') return label;
  return <Link href={policy_id === null ? '/envelopes' : `/policies/${policy_id}`}>{label}</Link>;
}

/** Whose use is counted and, since it may not check every request, the rule's condition. */
function Reach({ limit }: { limit: Schemas['Limit'] }) {
  const { policy_id, rule_index } = limit;
  const policy = useGet('/v1/policies').data?.items.find(({ id }) => id === policy_id);
  if (policy_id === null) return 'Its calls';
  const rule = policy?.policy_json.rules[rule_index ?? 0];
  const when = rule ? conditionText(rule.if) : 'always';
  return (
    <>
      <Named>{holderOf(limit)}</Named>
      {when !== 'always' && (
        <small className="muted">
          <Named>{`When ${when}`}</Named>
        </small>
      )}
    </>
  );
}

export function LimitsPage() {
  const { can } = useWorkspace();
  const limits = useGet('/v1/limits', {}, { live: true });
  return (
    <Page
      title="Limits"
      note="A call is refused when what is spent, what is held for calls under way and its own worst case would pass a cap."
      actions={can.configure && <NewBudget />}
    >
      <ProjectLimits />
      <Card
        title="Where each limit stands"
        note="Fullest first, for the 50 busiest subjects or keys of each."
      >
        <Loaded query={limits}>
          {({ items }) => (
            <Table
              label="Limits"
              rows={items.toSorted((a, b) => fullness(b) - fullness(a))}
              rowKey={({ key }) => key}
              empty={
                <Empty title="No limit is counting">
                  Budgets, rate limits and envelopes appear here once they are in force.
                </Empty>
              }
              columns={[
                { head: 'Limit', cell: (limit) => <LimitName limit={limit} /> },
                {
                  head: 'For',
                  cell: (limit) => <Reach limit={limit} />,
                },
                { head: 'Then', kind: 'wide', cell: ({ effect }) => <Badge>{effect}</Badge> },
                { head: 'Use', kind: 'wide', cell: (limit) => <Gauge of={limit} /> },
                { head: 'Spent', kind: 'number', cell: (limit) => amountOf(limit, limit.spent) },
                { head: 'Held', kind: 'number wide', cell: (limit) => amountOf(limit, limit.held) },
                { head: 'Cap', kind: 'number', cell: (limit) => amountOf(limit, limit.cap) },
                { head: 'Resets', kind: 'wide', cell: ({ resets_at }) => <Time at={resets_at} /> },
              ]}
            />
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
