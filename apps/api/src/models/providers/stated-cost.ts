import { objectAt } from './reply-fields.js';

const TICKS_PER_DOLLAR = 1e10;
const TICKS_PER_MICRO = 1e4;
/** No call costs $10,000: such a figure is in some other unit. */
const MOST_TICKS = 10_000 * TICKS_PER_DOLLAR;

/** NaN for anything but an amount. Fifteen digits keep the decimal that was written, and drop a double's error. */
const ticksIn = (amount: unknown, ticksEach: number) =>
  typeof amount === 'number' && amount >= 0 ? Math.ceil(Number((amount * ticksEach).toPrecision(15))) : NaN;

/** What a usage block says that its call cost, in micro-dollars and rounded up. */
export function statedCost(usage: unknown): number | undefined {
  const { cost, cost_in_usd_ticks, is_byok, cost_details } = objectAt(usage);
  if (cost == null && cost_in_usd_ticks == null) return undefined;
  // xAI counts in ticks, Perplexity itemises dollars, and OpenRouter gives one figure.
  let ticks =
    cost_in_usd_ticks == null
      ? ticksIn(objectAt(cost).total_cost ?? cost, TICKS_PER_DOLLAR)
      : ticksIn(cost_in_usd_ticks, 1);
  // With the customer's own key, that figure is only OpenRouter's fee, and the model's provider bills the rest.
  if (is_byok === true) ticks += ticksIn(objectAt(cost_details).upstream_inference_cost, TICKS_PER_DOLLAR);
  return ticks < MOST_TICKS ? Math.ceil(ticks / TICKS_PER_MICRO) : undefined;
}
