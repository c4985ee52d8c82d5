// Dollars written where micro-dollars are meant, and the other way round.
import type { Comparison } from '../conditions.js';
import type { Rule } from '../document.js';

/** No budget is smaller than this many micro-dollars, and no call costs this many dollars. */
const [LEAST_MICROS, MOST_DOLLARS] = [100, 10_000];

const asDollars = (amount: number) =>
  `This counts millionths of a dollar. For $${amount}, write ${Math.round(amount * 1e6)}.`;

export function capProblem(rule: Rule): string | undefined {
  const cap = rule.params && 'cap_micros' in rule.params ? rule.params.cap_micros : 0;
  // A cap of 0 or 1 is a way to refuse everything.
  return cap > 1 && cap < LEAST_MICROS ? asDollars(cap) : undefined;
}

export function costProblem({ field, value }: Comparison): string | undefined {
  if (typeof value !== 'number' || value <= 0) return undefined;
  if (field === 'estimated_cost_usd_micros' && value < LEAST_MICROS) return asDollars(value);
  if (field === 'estimated_cost' && value >= MOST_DOLLARS)
    return `This is in dollars, and no call costs $${value}. For micro-dollars, test estimated_cost_usd_micros.`;
  return undefined;
}
