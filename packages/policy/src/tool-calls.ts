// What the gateway asks of the rules before a tool call is decided.
import { recordOf } from './arguments.js';
import type { DecisionInput, Facts } from './facts.js';
import { visibleFields } from './fields.js';
import { withKeyRules } from './key-limits.js';
import type { CompiledPolicy } from './snapshot.js';

const AT_BEST = { unjudged: false, varying: false };
const AT_WORST = { unjudged: true, varying: true };

/**
 * The `argument_results` of a call: one for each comparison in a rule that could apply to it, now or when it is
 * approved. Undefined if there is none.
 */
export function judgeArguments(
  policy: CompiledPolicy,
  facts: Facts,
  args: unknown,
): Facts['argument_results'] {
  const reading = policy.rules.filter(({ argumentConditions }) => argumentConditions.length > 0);
  if (facts.kind !== 'tool' || reading.length === 0) return undefined;
  const fields = visibleFields(0, { ...facts, argument_results: undefined }, null);
  const conditions = new Map(
    reading
      .filter(({ appliesToTool }) => appliesToTool(fields, AT_WORST))
      .flatMap(({ argumentConditions }) => argumentConditions.map((each) => [each.key, each] as const)),
  );
  if (conditions.size === 0) return undefined;
  const results = {};
  for (const [key, { judge }] of conditions) Object.assign(results, recordOf(key, judge(args)));
  return results;
}

/** True only if every tool call with these facts is denied, whatever its arguments, the time and the counters. */
export function isForbidden(
  policy: CompiledPolicy,
  given: Pick<DecisionInput, 'facts' | 'key_limits'>,
): boolean {
  if (given.facts.withheld) return true;
  const input = { time: 0, facts: { ...given.facts, argument_results: undefined } };
  const fields = visibleFields(0, input.facts, null);
  return withKeyRules(policy, given).rules.some(
    ({ rule, check, appliesToTool }) =>
      check !== undefined &&
      !rule.preview &&
      rule.action !== 'deny_outside_schedule' &&
      appliesToTool(fields, AT_BEST) &&
      check(input) !== undefined,
  );
}
