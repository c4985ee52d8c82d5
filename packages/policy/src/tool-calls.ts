// What the gateway asks of the rules before a tool call is decided.
import { compileJoints } from './applicability.js';
import { recordOf } from './arguments.js';
import type { DecisionInput, Facts } from './facts.js';
import { visibleFields } from './fields.js';
import { withKeyRules } from './key-limits.js';
import { readsArguments, readsModel } from './kinds.js';
import type { CompiledPolicy, CompiledRule } from './snapshot.js';

const AT_BEST = { unjudged: false, varying: false };
const AT_WORST = { unjudged: true, varying: true };

const withoutResults = (facts: Facts) =>
  Object.assign(visibleFields(0, facts, null), { argument_results: undefined });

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
  const fields = withoutResults(facts);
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

/** Whether a rule could deny some tool outright, which one that needs an argument or a model cannot. */
function canForbid({ rule, check }: CompiledRule): boolean {
  if (!check || rule.preview || rule.action === 'deny_outside_schedule') return false;
  return compileJoints(rule.if, (leaf) => () => !readsArguments(leaf) && !readsModel(leaf))({}, AT_BEST);
}

const forbidding = new WeakMap<CompiledPolicy, CompiledPolicy>();

/** True only if every tool call with these facts is denied, whatever its arguments, the time and the counters. */
export function isForbidden(
  policy: CompiledPolicy,
  given: Pick<DecisionInput, 'facts' | 'key_limits'>,
): boolean {
  const { facts } = given;
  if (facts.withheld) return true;
  const able = forbidding.get(policy) ?? { ...policy, rules: policy.rules.filter(canForbid) };
  forbidding.set(policy, able);
  const { rules } = withKeyRules(able, given);
  if (rules.length === 0) return false;
  const fields = withoutResults(facts);
  return rules.some(
    ({ check, appliesToTool }) => appliesToTool(fields, AT_BEST) && check?.({ time: 0, facts }),
  );
}
