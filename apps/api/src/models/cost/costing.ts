import type { Demand } from '#policy';
import { inputTokens, outputTokens } from '../../budgets/prices.js';
import type { Permit } from '../../permits/permit.js';
import type { JsonDocument } from '../../platform/http/json-document.js';
import type { PayloadFacts, ReplyFacts } from '../providers/protocol.js';
import type { AttemptPrices } from './attempt-prices.js';
import { demandOf } from './demand.js';
import { inputSize, tokensBesideText, type InputSize } from './input-size.js';
import { PriceMeter, type Extent, type Metered } from './meter.js';
import type { StoredSize } from './stored-inputs.js';
import { countO200k } from './tokenizer.js';

/** No count that could save less than this is made. */
const LEAST_SAVING_TOKENS = 2048;

/** The earlier replies that a payload names, and where to note the size of its own. */
export interface Stored {
  /** Null if Keel did not meter one of them. */
  tokens: number | null;
  note(sizes: StoredSize[]): void;
}

/** What one attempt may cost, and then what it did. */
export class Costing {
  readonly size: InputSize;
  /** The worst case under the cheap bound on its prompt. */
  readonly demand: Demand;

  constructor(
    private readonly payload: JsonDocument,
    private readonly read: PayloadFacts,
    private readonly prices: AttemptPrices,
    private readonly stored: Stored,
  ) {
    const models = prices.candidates.map(({ facts }) => facts);
    this.size = inputSize(payload, read, models, stored.tokens);
    this.demand = demandOf(read, prices, this.size);
  }

  /** The worst case once the prompt is known to be no longer than this. */
  demandWithin(tokens: number): Demand {
    const size = { ...this.size, most: Math.min(this.size.most, tokens), unseen: undefined };
    return demandOf(this.read, this.prices, size);
  }

  /** The worst case under the smallest count that is likely. Undefined if no count could be relied on, or save much. */
  leastDemand(): Demand | undefined {
    const least = Math.ceil(this.size.estimate / 2);
    const isCountable = this.read.operation !== 'count.tokens' && !this.read.contents?.unknown.length;
    return isCountable && this.size.most - least >= LEAST_SAVING_TOKENS
      ? this.demandWithin(least)
      : undefined;
  }

  /** Counts the prompt here, if it is text and its model's tokenizer is published. */
  async tokenize(): Promise<number | null> {
    const { size, read, prices } = this;
    const models = prices.candidates.map(({ facts }) => facts);
    if (size.unseen || read.contents?.inlineCharacters || !models.every(({ tokenizer }) => tokenizer))
      return null;
    const text = await countO200k(this.payload.text, size.window);
    const beside = Math.max(...models.map((model) => tokensBesideText(read, model)));
    return text === null ? null : text + beside + (this.stored.tokens ?? 0);
  }

  meter(permit: Permit, reply: ReplyFacts, extent: Extent): Metered {
    const metered = new PriceMeter(this.read, this.prices, this.size.estimate).meter(permit, reply, extent);
    if (this.read.stores && !metered.charge.estimated) this.noteStored(reply, metered);
    return metered;
  }

  private noteStored({ id, storedItems = [] }: ReplyFacts, { usage }: Metered): void {
    if (!id) return;
    const output = outputTokens(usage);
    // A provider may leave earlier reasoning out of one turn's input, and bring it back in a later one.
    const whole = Math.max(inputTokens(usage), this.stored.tokens ?? 0) + output;
    // An item is a part of the output, unless it is the call of a provider's own tool, whose results were input.
    const item = this.read.hostedTools?.length ? whole : output;
    this.stored.note([[id, whole], ...storedItems.map((each): StoredSize => [each, item])]);
  }
}
