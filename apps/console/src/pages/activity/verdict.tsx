import { Link } from 'wouter';
import type { Schemas } from '#sdk';
import { useNamed } from '../../api/names.js';
import { useGet } from '../../api/queries.js';
import { count, revealed } from '../../text/words.js';
import { Card } from '../../ui/page.js';
import { Loaded, Notice } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { Facts } from '../../ui/values.js';
import { Named } from '../actor.js';
import { amountOf, windowOf } from '../budgets/gauges.js';
import { RuleText } from '../policies/rule-text.js';
import { PRICE_ASSUMED } from './assumed-price.js';
import { Decision } from './decision.js';
import { costText } from './target.js';

/** The rule as it stood in the version that decided, which may not be today's. */
function FiredRule({
  source: { policy_id: id, policy_version, rule_index },
}: {
  source: Schemas['RuleSource'];
}) {
  const versions = useGet('/v1/policies/{id}/versions', { params: { id } });
  return (
    <Loaded query={versions}>
      {({ items }) => {
        const version = items.find((each) => each.version === policy_version);
        const rule = version?.policy_json.rules[rule_index];
        return (
          <>
            <Link href={`/policies/${id}`}>{version?.name ?? id}</Link>, version {policy_version}, rule{' '}
            {rule_index + 1}
            {rule && <RuleText rule={rule} />}
          </>
        );
      }}
    </Loaded>
  );
}

function ruleOf({ rule, decision_source: source, policy_id, key_id }: Schemas['Permit']) {
  if (policy_id === 'key_limits')
    return (
      <>
        The limits of {rule?.policy_version ? 'a key derived from' : 'key'}{' '}
        <Link href="/settings">
          <Named>{key_id}</Named>
        </Link>
      </>
    );
  if (source === 'project_overrides') return <Link href="/limits">A project-wide limit</Link>;
  return rule && <FiredRule source={rule} />;
}

/** A decision and its reasons. A draft's rule has no stored version to show, so a dry run gives its trace instead. */
export function Verdict({ of: verdict }: { of: Schemas['Permit'] | Schemas['DryRun'] }) {
  const { constraints, projected_cost: worst } = verdict;
  const message = useNamed(verdict.message);
  return (
    <div className="card padded stack">
      <p>
        <Decision is={verdict.display_decision} /> <strong>{revealed(message)}</strong>
      </p>
      <Facts
        of={{
          Reason: <code>{verdict.reason_code}</code>,
          Rule: !('dry_run' in verdict) && ruleOf(verdict),
          'Worst case': costText(verdict, worst?.amount_micros),
          'Output cap': constraints?.max_output_tokens && `${count(constraints.max_output_tokens)} tokens`,
          Redacted: constraints?.redact?.join(', '),
        }}
      />
      {verdict.warnings.map(({ code, message }, index) => (
        <Notice key={index} tone="warn">
          {message} {code === PRICE_ASSUMED && <Link href="/prices">Set its price</Link>}
        </Notice>
      ))}
      {verdict.previews.map(({ would, message }, index) => (
        <Notice key={index} tone="info">
          A rule in preview would {would}: {message}
        </Notice>
      ))}
    </div>
  );
}

export function LimitsRead({ limits }: { limits: Schemas['LimitState'][] }) {
  if (limits.length === 0) return null;
  return (
    <Card
      title="Budgets at the decision"
      note="An allowed call holds its worst case until the real cost is known."
    >
      <Table
        label="Limits that the decision read"
        rows={limits}
        rowKey={(_, index) => index}
        columns={[
          {
            head: 'Limit',
            cell: (limit) =>
              `${windowOf(limit)}, per ${limit.per.startsWith('derived_keys.') ? 'derived key' : limit.per}`,
          },
          { head: 'Cap', kind: 'number', cell: (limit) => amountOf(limit, limit.cap) },
          {
            head: 'Left before',
            kind: 'number',
            cell: (limit) => amountOf(limit, Math.max(0, limit.cap - limit.spent - limit.held)),
          },
          { head: 'Left after', kind: 'number', cell: (limit) => amountOf(limit, limit.remaining) },
        ]}
      />
    </Card>
  );
}
