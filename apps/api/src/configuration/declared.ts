import type { Rule } from '#policy';
import type { NewPrice } from '../budgets/project-prices.js';
import type { ModelRef } from '../models/routing/routing.js';
import {
  LIMITS_POLICY,
  splitModelId,
  type Configuration,
  type LimitEntry,
  type PolicyEntry,
} from './configuration.js';

export type DeclaredModel = NonNullable<Configuration['models']>[string];

export function rulesOf({
  usd,
  window,
  per,
  if: when = { all: [] },
  warn_at_pct,
  downgrade,
}: LimitEntry): Rule[] {
  const cap = { cap_micros: usd, ...(per && { per }) };
  const rules: Rule[] = [{ if: when, action: 'deny_if_cost_exceeds', params: { window, ...cap } }];
  if (window === 'request' || window === 'total') return rules;
  if (warn_at_pct)
    rules.push({
      if: when,
      action: 'warn_if_cost_exceeds',
      params: { window, ...cap, ratio_pct: warn_at_pct },
    });
  if (downgrade) {
    const params = { window, ...cap, ratio_pct: downgrade.at_pct, ...splitModelId(downgrade.to) };
    rules.push({ if: when, action: 'downgrade_if_cost_exceeds', params });
  }
  return rules;
}

/** A configuration's policies in running order. The last is made from its limits, if it has any. */
export function declaredPolicies(config: Pick<Configuration, 'policies' | 'limits'>): PolicyEntry[] {
  const rules = config.limits?.flatMap(rulesOf) ?? [];
  return [
    ...(config.policies ?? []),
    ...(rules.length > 0 ? [{ name: LIMITS_POLICY, enabled: true, rules }] : []),
  ];
}

export function declaredPrices({ prices }: Pick<Configuration, 'prices'>): NewPrice[] {
  return Object.entries(prices ?? {}).map(([id, { context_window, max_output_tokens, ...usd_micros }]) => ({
    ...splitModelId(id),
    usd_micros,
    ...(context_window && { context_window }),
    ...(max_output_tokens && { max_output_tokens }),
  }));
}

export const targetsOf = (model: DeclaredModel): ModelRef[] =>
  typeof model === 'string' ? [splitModelId(model)] : model.targets;
