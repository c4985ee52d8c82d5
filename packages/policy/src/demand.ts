/** Whole micro-dollars: 1,000,000 to the dollar. */
export type Micros = number;

/** The output assumed of a call that nothing caps. */
export const ASSUMED_OUTPUT_TOKENS = 4096;

/** The most that a request can consume, and the highest rates that it can be charged at. */
export interface Demand {
  input_tokens: number;
  /** The caller's own cap on each choice, or null if there is none. */
  output_tokens: number | null;
  choices: number;
  /** Micro-dollars per million tokens; null for a model with no price. */
  rates: { input: number; output: number } | null;
}

/** The exact cost of `[tokens, micro-dollars per million]` lines, rounded up to a whole micro once. */
export function costOf(lines: readonly (readonly [quantity: number, rate: number])[]): Micros {
  const millionths = lines.reduce((sum, [quantity, rate]) => sum + BigInt(quantity) * BigInt(rate), 0n);
  return Number((millionths + 999_999n) / 1_000_000n);
}

/** What the request costs if it uses everything that `cap` leaves it. Null if it cannot be priced. */
export function worstCaseCost(demand: Demand, cap: number | undefined): Micros | null {
  if (!demand.rates) return null;
  const perChoice = Math.min(demand.output_tokens ?? cap ?? ASSUMED_OUTPUT_TOKENS, cap ?? Infinity);
  return costOf([
    [demand.input_tokens, demand.rates.input],
    [perChoice * demand.choices, demand.rates.output],
  ]);
}
