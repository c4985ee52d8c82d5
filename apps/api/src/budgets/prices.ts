import { costOf, type Demand, type Micros } from '#policy';
import type { Feature } from './catalogue/features.js';
import { MEDIA } from './catalogue/media.js';
import { BUCKETS, INPUT, OUTPUT, type Bucket, type RateCard, type UNITS } from './rate-card.js';

export type { Bucket };

/** What a call is served on, beside its model, in the provider's own words. */
export interface Terms {
  serviceTier?: string;
  speed?: string;
  region?: string;
}

export interface ModelFacts {
  contextWindow: number | null;
  maxOutputTokens: number | null;
  /** It may bill output that a reply does not show. True for an unknown model. */
  hiddenReasoning: boolean;
  /** The most that one input image takes. */
  imageTokens: number;
  /** The most that one PDF page takes, beside its text. */
  pageTokens: number;
  audioTokensPerSecond: number;
  /** What the provider adds to a prompt that offers any tool. */
  toolPreambleTokens: number;
  /** What it can be charged for without being asked. */
  alwaysIncurs: Bucket[];
  tokenizer?: 'o200k_base';
  /** Protocol names, if it is not served on all. */
  endpoints?: string[];
  /** Whose model it is, whoever hosts it. */
  maker?: string;
  /** How it is asked to think: by a budget of tokens, by an effort, or not at all. */
  thinking?: 'budget' | 'effort' | 'none';
  /** The efforts that it accepts. */
  efforts?: string[];
  /** Whether it accepts temperature, top_p and top_k. */
  sampling?: boolean;
  /** Whether a request may oblige it to call a tool. */
  forcedToolChoice?: boolean;
  /** It refuses a history in which a tool call has no signature. */
  signedCalls?: boolean;
  /** It thinks when a request says nothing of thinking. */
  thinksUnasked?: boolean;
  thinkingBudgets?: [least: number, most: number];
  maxTemperature?: number;
  /** What is not known is left out. */
  takes: Partial<Record<Feature, boolean>>;
}

/** The most tokens that one generated image takes at a `quality`. */
export function generatedImageTokens(quality: unknown): number {
  const { tokens_by_quality: known, most_tokens } = MEDIA.images;
  return (typeof quality === 'string' && Object.hasOwn(known, quality) && known[quality]) || most_tokens;
}

/** What a call used, in buckets that do not overlap, so that each token is charged once. */
export interface Usage extends Partial<Record<Bucket, number>> {
  /** Input that is in no other bucket. */
  input: number;
  cache_read: number;
  cache_write: number;
  cache_write_1h: number;
  /** Output that is in no other bucket. */
  output: number;
}

export const NO_USAGE: Usage = { input: 0, cache_read: 0, cache_write: 0, cache_write_1h: 0, output: 0 };

/** The bucket whose rate applies where a price has none for this one. */
const CHARGED_AS: Partial<Record<Bucket, Bucket>> = {
  cache_read: 'input',
  cache_write: 'input',
  cache_write_1h: 'cache_write',
  input_audio: 'input',
  cache_read_audio: 'cache_read',
  input_image: 'input',
  reasoning: 'output',
  output_audio: 'output',
  output_image: 'output',
  preview_searches: 'web_searches',
};

export const inputTokens = (usage: Usage) =>
  usage.input +
  usage.cache_read +
  usage.cache_write +
  usage.cache_write_1h +
  (usage.input_audio ?? 0) +
  (usage.cache_read_audio ?? 0) +
  (usage.input_image ?? 0);
export const outputTokens = (usage: Usage) =>
  usage.output + (usage.reasoning ?? 0) + (usage.output_audio ?? 0) + (usage.output_image ?? 0);

const IS_INPUT = new Set<Bucket>(INPUT);
const IS_OUTPUT = new Set<Bucket>(OUTPUT);

type TokenRates = NonNullable<Demand['rates']>;

interface Basis {
  assumedFrom?: string | undefined;
  /** A prompt's searches are one charge, however many queries it ran. */
  searchesPerPrompt?: boolean | undefined;
}

export class Price {
  /** The listed model whose price stands in, if this one is assumed. */
  readonly assumedFrom: string | undefined;
  private readonly searchesPerPrompt: boolean;

  constructor(
    readonly card: RateCard,
    { assumedFrom, searchesPerPrompt = false }: Basis = {},
  ) {
    this.assumedFrom = assumedFrom;
    this.searchesPerPrompt = searchesPerPrompt;
  }

  /** Exact, and rounded up once. A call that used anything counts as one of `requests`. */
  cost(usage: Usage): Micros {
    const input = inputTokens(usage);
    const requests = 'requests' in usage ? usage.requests : Math.sign(input + outputTokens(usage));
    const charged: [quantity: number, rate: number][] = [];
    for (const bucket of BUCKETS) {
      const quantity = Math.ceil((bucket === 'requests' ? requests : usage[bucket]) ?? 0);
      if (!(quantity > 0)) continue;
      const once = this.searchesPerPrompt && (bucket === 'web_searches' || bucket === 'maps_searches');
      charged.push([once ? 1 : quantity, this.rate(bucket, input)]);
    }
    return costOf(charged);
  }

  /** The rates of plain text in and out, for a call with this much input. */
  plainRates(input: number): TokenRates {
    return { input: this.rate('input', input), output: this.rate('output', input) };
  }

  /** The highest rates for at most this much input: of plain text, cache reads, reasoning, and the buckets in `also`. */
  ceiling(maxInput: number, also: readonly Bucket[] = []): TokenRates {
    let input = Math.max(this.highest('input', maxInput), this.highest('cache_read', maxInput));
    let output = Math.max(this.highest('output', maxInput), this.highest('reasoning', maxInput));
    for (const bucket of also) {
      if (IS_INPUT.has(bucket)) input = Math.max(input, this.highest(bucket, maxInput));
      else if (IS_OUTPUT.has(bucket)) output = Math.max(output, this.highest(bucket, maxInput));
    }
    return { input, output };
  }

  /** The cost of one request's units other than tokens, as `Demand.unit_cost_micros` takes it. */
  unitCost(units: Partial<Record<(typeof UNITS)[number], number>> = {}): Micros {
    return this.cost({ ...NO_USAGE, requests: 1, ...units });
  }

  private steps(bucket: Bucket): RateCard[Bucket] {
    const standIn = CHARGED_AS[bucket];
    return this.card[bucket] ?? (standIn && this.steps(standIn));
  }

  /** Micro-dollars per million. Some models charge more for everything once the input is long. */
  private rate(bucket: Bucket, input: number): number {
    return this.steps(bucket)?.findLast(({ above }) => input > above)?.rate ?? 0;
  }

  private highest(bucket: Bucket, maxInput: number): number {
    let most = 0;
    for (const { above, rate } of this.steps(bucket) ?? []) if (maxInput > above && rate > most) most = rate;
    return most;
  }
}
