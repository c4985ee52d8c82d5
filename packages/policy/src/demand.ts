/** Whole micro-dollars: 1,000,000 to the dollar. */
export type Micros = number;

/** The output assumed of a request that nothing caps, and the cap that a limit gives one that its caller makes. */
export const DEFAULT_OUTPUT_TOKENS = 4096;

/** A billion dollars, above every cap. Costs stop here, so that they stay exact as numbers. */
const MAX_COST = 1_000_000_000_000_001n;

/** The most that a request can consume, and the highest rates that it can be charged at. */
export interface Demand {
  input_tokens: number;
  /** The caller's own cap on each choice, or null if there is none. Zero for a call that generates no tokens. */
  output_tokens: number | null;
  choices: number;
  /** Micro-dollars per million tokens; null for a model with no price. */
  rates: { input: number; output: number } | null;
  /** The cost of what is not counted in tokens: images, seconds, characters, a fee for each request. */
  unit_cost_micros?: Micros;
  /** Present exactly when Keel makes the call, and so can fit its cap and make it wait: the most that its model writes. */
  model_output_tokens?: number;
  /** How many calls have lately been competing for the room, this one included. */
  shared_by?: number;
  /** A model that is not listed, and the one whose price stands in. */
  assumed_price?: { model: string; from: string };
  /** These two only explain a refusal: the model that has no price, and where the payload has input of unknown size. */
  unpriced_model?: string;
  unseen_input?: string;
}

/** A call that Keel makes, which uses no tokens and has a fixed price. */
export function toolDemand(priceMicros: Micros): Demand {
  return {
    input_tokens: 0,
    output_tokens: 0,
    choices: 1,
    rates: { input: 0, output: 0 },
    unit_cost_micros: priceMicros,
    model_output_tokens: 0,
  };
}

export const isManagedCall = ({ model_output_tokens }: Demand) => model_output_tokens !== undefined;

/** The exact cost of `[quantity, micro-dollars per million]` lines, rounded up to a whole micro once. */
export function costOf(lines: readonly (readonly [quantity: number, rate: number])[]): Micros {
  // No amount is negative, so if the sum is a safe integer then so was every step to it.
  const plain = lines.reduce((sum, line) => sum + line[0] * line[1], 999_999);
  if (Number.isSafeInteger(plain)) return (plain - (plain % 1_000_000)) / 1_000_000;
  const millionths = lines.reduce((sum, [quantity, rate]) => sum + BigInt(quantity) * BigInt(rate), 0n);
  const micros = (millionths + 999_999n) / 1_000_000n;
  return Number(micros < MAX_COST ? micros : MAX_COST);
}

/** The most that each choice can generate under `cap`. */
export function outputPerChoice(demand: Demand, cap: number | undefined): number {
  const asked =
    demand.output_tokens ?? Math.min(cap ?? DEFAULT_OUTPUT_TOKENS, demand.model_output_tokens ?? Infinity);
  return Math.min(asked, cap ?? Infinity);
}

/** What the request costs if it uses everything that `cap` leaves it. Null if it cannot be priced. */
export function worstCaseCost(demand: Demand, cap: number | undefined): Micros | null {
  if (!demand.rates) return null;
  return costOf([
    [demand.input_tokens, demand.rates.input],
    [outputPerChoice(demand, cap) * demand.choices, demand.rates.output],
    [demand.unit_cost_micros ?? 0, 1_000_000],
  ]);
}

/** An amount as people write it: `$0.25`, `$0.00021`. */
export function formatDollars(micros: Micros): string {
  return `$${(micros / 1e6).toFixed(6).replace(/0{1,4}$/, '')}`;
}
