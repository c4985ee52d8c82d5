import { calcPrice, type TieredPrices } from '@pydantic/genai-prices';
import { costOf, type Demand, type Micros } from '#policy';

/** A call's tokens, in buckets that do not overlap, so that each is charged once. */
export interface Usage {
  /** Input that was neither read from the provider's cache nor written to it. */
  input: number;
  cache_read: number;
  cache_write: number;
  cache_write_1h: number;
  /** All output, reasoning included. */
  output: number;
}

export const NO_USAGE: Usage = { input: 0, cache_read: 0, cache_write: 0, cache_write_1h: 0, output: 0 };

export function inputTokens(usage: Usage): number {
  return usage.input + usage.cache_read + usage.cache_write + usage.cache_write_1h;
}

/** Micro-dollars per million tokens. */
type Rates = Record<keyof Usage, number>;

export class Price {
  /** @param ratesAt the rates of a call with that much input: some models charge more for long prompts */
  constructor(private readonly ratesAt: (inputTokens: number) => Rates) {}

  cost(usage: Usage): Micros {
    const rates = this.ratesAt(inputTokens(usage));
    return costOf((Object.keys(rates) as (keyof Usage)[]).map((bucket) => [usage[bucket], rates[bucket]]));
  }

  /** The highest rates that a call with at most this much input can be charged at. */
  ceiling(maxInputTokens: number): NonNullable<Demand['rates']> {
    const { output, ...input } = this.ratesAt(maxInputTokens);
    return { input: Math.max(...Object.values(input)), output };
  }
}

function microsPerMillion(dollars: number | TieredPrices | undefined, tokens: number): number | undefined {
  const rate =
    typeof dollars === 'object'
      ? (dollars.tiers.findLast((tier) => tokens > tier.start)?.price ?? dollars.base)
      : dollars;
  return rate === undefined ? undefined : Math.round(rate * 1e6);
}

/** A model's list price, or null if it has none. */
export function findPrice(provider: string, model: string): Price | null {
  const listed = calcPrice({ input_tokens: 0, output_tokens: 0 }, model, {
    providerId: provider,
  })?.model_price;
  if (!listed) return null;
  return new Price((tokens) => {
    const input = microsPerMillion(listed.input_mtok, tokens) ?? 0;
    const cache_write = microsPerMillion(listed.cache_write_mtok, tokens) ?? input;
    return {
      input,
      cache_read: microsPerMillion(listed.cache_read_mtok, tokens) ?? input,
      cache_write,
      cache_write_1h: microsPerMillion(listed.cache_write_1h_mtok, tokens) ?? cache_write,
      output: microsPerMillion(listed.output_mtok, tokens) ?? 0,
    };
  });
}
