import { z } from 'zod';
import { closedObject, microsSchema, oneOf } from './authoring.js';
import type { Rule } from './document.js';
import { CALENDAR_WINDOWS } from './meters.js';

/** The `policy_id` of a decision that an override made. */
export const OVERRIDES_ID = 'project_overrides';

const SPIKE_GUARD = { multiplier: 3, baseline_days: 7 };
const ALWAYS = { all: [] };

/** The project settings that stand for rules. They run before any policy. */
export const ruleOverridesSchema = closedObject({
  allowed_models: z.array(z.string().min(1).max(256)).min(1).max(1000),
  allowed_models_with_snapshots: z.boolean().describe('Read `allowed_models` as matches_model does.'),
  max_output_tokens_cap: z.int().positive().max(1e9),
  max_output_tokens_limit_mode: oneOf('mode', ['constrain', 'deny']),
  request_cost_usd_micros_cap: microsSchema,
  daily_cost_usd_micros_cap: microsSchema,
  weekly_cost_usd_micros_cap: microsSchema,
  monthly_cost_usd_micros_cap: microsSchema,
  quarterly_cost_usd_micros_cap: microsSchema,
  unlisted_models: oneOf('choice', ['assume', 'refuse']).describe(
    'Under a money limit, for a model that is not listed but whose family is: assume its price (the default), or refuse it.',
  ),
  budget_guardrails: closedObject({
    enabled: z.boolean().optional().describe('True unless given.'),
    action: oneOf('action', ['deny', 'throttle']).nullish().describe('Past the rate; deny unless given.'),
    max_requests_per_minute: z.int().positive().max(1e12).nullish(),
    freeze_on_daily_spike: z.boolean().nullish(),
    freeze_on_monthly_threshold_pct: z.number().min(1).max(100).nullish(),
  }),
}).partial();
export type RuleOverrides = z.infer<typeof ruleOverridesSchema>;

export function* overrideRules(overrides: RuleOverrides): Generator<Rule> {
  const {
    allowed_models: allowed,
    max_output_tokens_cap: cap_tokens,
    budget_guardrails: guardrails,
  } = overrides;
  const loosely = overrides.allowed_models_with_snapshots && { with_snapshots: true };
  if (allowed) yield { if: ALWAYS, action: 'deny_if_model_not_in', params: { allowed, ...loosely } };
  if (cap_tokens && overrides.max_output_tokens_limit_mode === 'deny') {
    yield {
      if: { field: 'attrs.max_output_tokens_requested', op: 'gt', value: cap_tokens },
      action: 'deny',
      params: { message: `This project allows at most ${cap_tokens} output tokens. Ask for no more.` },
    };
  }
  if (cap_tokens) yield { if: ALWAYS, action: 'constrain_max_output_tokens', params: { cap_tokens } };
  for (const window of ['request', ...CALENDAR_WINDOWS] as const) {
    const cap_micros = overrides[`${window}_cost_usd_micros_cap`];
    if (cap_micros !== undefined)
      yield { if: ALWAYS, action: 'deny_if_cost_exceeds', params: { window, cap_micros } };
  }
  if (!guardrails || guardrails.enabled === false) return;

  const { max_requests_per_minute: max_requests, freeze_on_monthly_threshold_pct: ratio_pct } = guardrails;
  const monthly_cap_micros = overrides.monthly_cost_usd_micros_cap;
  if (guardrails.freeze_on_daily_spike)
    yield { if: ALWAYS, action: 'deny_if_spike_detected', params: SPIKE_GUARD };
  if (ratio_pct && monthly_cap_micros) {
    const params = { ratio_pct, monthly_cap_micros, projection: 'estimated' } as const;
    yield { if: ALWAYS, action: 'deny_if_projected_monthly_ratio_exceeds', params };
  }
  if (max_requests) {
    const action = `${guardrails.action ?? 'deny'}_if_rate_exceeds` as const;
    yield { if: ALWAYS, action, params: { window_seconds: 60, max_requests } };
  }
}
