import { inputTokens, NO_USAGE, type Price, type Usage } from '../budgets/prices.js';
import type { Charge } from '../permits/settlements.js';
import type { ReplyFacts } from '../providers/protocol.js';

export const CHARACTERS_PER_TOKEN = 4;

export interface Metered {
  usage: Usage;
  charge: Charge;
}

/** Turns what a reply showed into a charge. */
export class Meter {
  /**
   * @param priceOf the price when the provider says that `model` answered
   * @param expected what the call is taken to have used, beside its output, if the provider never says
   */
  constructor(
    private readonly priceOf: (model: string | null) => Price | null,
    private readonly expected: Partial<Usage>,
  ) {}

  /** @param whole the reply ran to its end, so any usage that it reported is final */
  read({ usage: reported, outputCharacters, model }: ReplyFacts, whole: boolean): Metered {
    const exact = reported !== null && whole;
    const known = reported ?? { ...NO_USAGE, ...this.expected };
    // What a cut stream last reported may be a placeholder from its first event.
    const generated = Math.ceil(outputCharacters / CHARACTERS_PER_TOKEN);
    const usage = exact ? known : { ...known, output: Math.max(known.output, generated) };
    return {
      usage,
      charge: {
        inputTokens: inputTokens(usage),
        outputTokens: usage.output,
        costMicros: this.priceOf(model)?.cost(usage) ?? null,
        estimated: !exact,
      },
    };
  }
}
