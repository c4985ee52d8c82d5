// A key's own limits become rules like any others. They travel with each decision and not in the snapshot, so that
// a project can have any number of keys.
import { z } from 'zod';
import { closedObject, microsSchema, oneOf } from './authoring.js';
import { keyToolCheck } from './checks.js';
import type { Rule } from './document.js';
import type { DecisionInput, Facts, KeyLimits } from './facts.js';
import { limitOf } from './limits.js';
import { CALENDAR_WINDOWS, ENVELOPE_METER, type Meter } from './meters.js';
import { compileRule, type CompiledPolicy, type CompiledRule } from './snapshot.js';

/** The `policy_id` of a decision that a key's own limits made. */
export const KEY_LIMITS_ID = 'key_limits';

export const KEY_BUDGET_WINDOWS = [...CALENDAR_WINDOWS, 'total', 'request'] as const;

const ALWAYS = { all: [] };
const FOR_MCP = { field: 'kind', op: 'eq', value: 'tool' } as const;

export const keyLimitsSchema = closedObject({
  budgets: z
    .array(closedObject({ window: oneOf('window', KEY_BUDGET_WINDOWS), cap_micros: microsSchema }))
    .refine((budgets) => new Set(budgets.map(({ window }) => window)).size === budgets.length, {
      error: 'has two budgets for one window',
    })
    .optional()
    .describe('Periods are in UTC. `total` never resets, and `request` is for each request alone.'),
  requests_per_minute: z.int().positive().max(1e12).optional(),
  models: z
    .array(z.string().min(1).max(256))
    .min(1, 'is empty, which would allow no model. Leave it out to allow all.')
    .max(100)
    .optional()
    .describe('Each with its snapshots. A name may begin with its provider, and end in `*`.'),
  tools: z
    .array(
      z
        .string()
        .max(256)
        .regex(/^(?:[^*]*\*|[^*]+__[^*]+)$/, 'expected <server>__<tool>, or a start and *, as in github__*'),
    )
    .max(100)
    .optional()
    .describe('MCP tools, as `<server>__<tool>`. A name may end in `*`. An empty list allows none.'),
}).meta({ id: 'KeyLimits' }) satisfies z.ZodType<KeyLimits>;

function* rulesOf(
  { budgets = [], requests_per_minute, models, tools }: KeyLimits,
  per: string,
): Generator<Rule> {
  if (models)
    yield { if: ALWAYS, action: 'deny_if_model_not_in', params: { allowed: models, with_snapshots: true } };
  if (tools) yield { if: FOR_MCP, action: 'deny_if_tool_not_in', params: { allowed: tools } };
  for (const budget of budgets)
    yield { if: ALWAYS, action: 'deny_if_cost_exceeds', params: { ...budget, per } };
  if (requests_per_minute) {
    const params = { window_seconds: 60, max_requests: requests_per_minute, per };
    yield { if: ALWAYS, action: 'throttle_if_rate_exceeds', params };
  }
}

/** @param depth 0 for a project's own key, 1 for a key derived from that, and so on */
const perAt = (depth: number) => (depth === 0 ? 'key' : `derived_keys.${depth - 1}.id`);

/** The meters on which a key's limits count. */
export function keyMeters(limits: KeyLimits, depth = 0): Meter[] {
  return [...rulesOf(limits, perAt(depth))].flatMap((rule) => limitOf(rule)?.meter ?? []);
}

const compiled = new WeakMap<KeyLimits, CompiledRule[][]>();

/** The `policy_version` of each says whose limit it is, by the key's depth. */
export function keyRules(limits: KeyLimits | undefined, depth = 0): CompiledRule[] {
  if (!limits) return [];
  const byDepth = compiled.get(limits) ?? [];
  compiled.set(limits, byDepth);
  return (byDepth[depth] ??= [...rulesOf(limits, perAt(depth))].map((rule, rule_index) => ({
    ...compileRule(rule, { policy_id: KEY_LIMITS_ID, policy_version: depth, rule_index }),
    ...(rule.action === 'deny_if_tool_not_in' && { check: keyToolCheck(rule.params.allowed) }),
  })));
}

const derivedRules = ({ derived_keys = [] }: Facts) =>
  derived_keys.flatMap(({ limits }, index) => keyRules(limits, index + 1));

/** A project's rules, then those of the request's key, then those of each key derived on the way to the caller's. */
export function withKeyRules(
  policy: CompiledPolicy,
  { key_limits, facts }: Pick<DecisionInput, 'facts' | 'key_limits'>,
): CompiledPolicy {
  if (!key_limits && !facts.derived_keys) return policy;
  return { ...policy, rules: [...policy.rules, ...keyRules(key_limits), ...derivedRules(facts)] };
}

/** The meters that count a request, given those that its project has in force. */
export function metersFor(inForce: readonly Meter[], facts: Facts): Meter[] {
  const meters = inForce.filter(({ unit }) => unit !== 'repeats' || facts.similarity_digest !== undefined);
  if (facts.budget_envelope_id !== null) meters.push(ENVELOPE_METER);
  // A derived key's limits are as old as the key, so its meters count its own requests and no others.
  if (facts.derived_keys)
    for (const { limit } of derivedRules(facts)) if (limit?.meter) meters.push(limit.meter);
  return meters;
}
