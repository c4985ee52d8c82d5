// Some models take an effort and some a budget of tokens. This one table converts in both directions.
import type { Effort, Thinking } from './neutral.js';

export const BUDGETS: Record<Effort, number> = {
  none: 0,
  minimal: 1024,
  low: 2048,
  medium: 8192,
  high: 16_384,
  xhigh: 24_576,
  max: 24_576,
};

export function budgetOf({ budget, effort }: Thinking): number | undefined {
  return budget ?? (effort && BUDGETS[effort]);
}

/** A budget becomes only one of the efforts that every reasoning model knows. */
export function effortOf({ budget, effort }: Thinking): Effort | undefined {
  if (effort || budget === undefined) return effort;

  return (['none', 'low', 'medium'] as const).find((each) => budget <= BUDGETS[each]) ?? 'high';
}
