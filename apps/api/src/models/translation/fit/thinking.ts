// Some models take an effort and some a budget of tokens, and each has its own range.
import type { ModelFacts } from '../../../budgets/prices.js';
import { EFFORTS, type Effort, type Thinking } from '../neutral.js';

export const BUDGETS: Record<Effort, number> = {
  none: 0,
  minimal: 1024,
  low: 2048,
  medium: 8192,
  high: 16_384,
  xhigh: 24_576,
  max: 24_576,
};

export const NO_THINKING: Thinking = { effort: 'none', shown: false };

export function budgetOf({ budget, effort }: Thinking): number | undefined {
  return budget ?? (effort && BUDGETS[effort]);
}

/** A budget becomes only one of the efforts that every reasoning model knows. */
export function effortOf({ budget, effort }: Thinking): Effort | undefined {
  if (effort || budget === undefined) return effort;

  return (['none', 'low', 'medium'] as const).find((each) => budget <= BUDGETS[each]) ?? 'high';
}

export function thinks(thinking: Thinking | undefined, facts: ModelFacts): boolean {
  return thinking ? effortOf(thinking) !== 'none' : (facts.thinksUnasked ?? false);
}

export const canStopThinking = ({ takes, efforts }: ModelFacts) =>
  takes.thinking_off ?? efforts?.includes('none') ?? true;

/** The closest effort at which the model thinks. Of two that are as close, the higher. */
export function nearestEffort(wanted: Effort, { efforts }: ModelFacts): Effort {
  const distance = (effort: Effort) => Math.abs(EFFORTS.indexOf(effort) - EFFORTS.indexOf(wanted));
  const known = EFFORTS.filter((effort) => effort !== 'none' && efforts?.includes(effort));
  return known.toReversed().sort((one, other) => distance(one) - distance(other))[0] ?? wanted;
}

/** What to ask a model for in place of `wanted`, and whether that comes to the same. */
export function fitThinking(wanted: Thinking, facts: ModelFacts): { thinking?: Thinking; same: boolean } {
  const { shown } = wanted;
  const effort = effortOf(wanted);
  if (facts.thinking === 'none') return { same: effort === 'none' };
  if (effort === 'none' && canStopThinking(facts)) return { thinking: NO_THINKING, same: true };
  if (effort === undefined) return { thinking: wanted, same: true };
  if (facts.thinking === 'budget') {
    const [least, most] = facts.thinkingBudgets ?? [1, Infinity];
    const asked = budgetOf(wanted) ?? least;
    const budget = Math.min(Math.max(asked, least), most);
    return { thinking: { budget, shown }, same: budget === asked };
  }
  if (!facts.efforts) return { thinking: wanted, same: true };
  const nearest = nearestEffort(effort, facts);
  return { thinking: { effort: nearest, shown }, same: nearest === effort };
}
