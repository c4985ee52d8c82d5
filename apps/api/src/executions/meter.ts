import { NO_USAGE, inputTokens, outputTokens, type Price, type Usage } from '../budgets/prices.js';
import type { Charge } from '../permits/settlements.js';
import { CHARACTERS_PER_TOKEN, type ReplyFacts } from '../providers/protocol.js';

export const NO_CHARGE: Charge = { inputTokens: 0, outputTokens: 0, costMicros: 0, estimated: false };

export interface Metered {
  usage: Usage;
  charge: Charge;
}

/**
 * Turns what a reply showed into a charge.
 *
 * @param whole the reply ran to its end, so any usage that it reported is final
 */
export type Meter = (reply: ReplyFacts, whole: boolean) => Metered;

/** @param expected what the call is taken to have used, beside its output, if the provider never says */
export function priceMeter(priceOf: (reply: ReplyFacts) => Price | null, expected: Partial<Usage>): Meter {
  return (reply, whole) => {
    const exact = reply.usage !== null && whole;
    const known = reply.usage ?? { ...NO_USAGE, ...expected };
    // What a cut stream last reported may be a placeholder from its first event.
    const unreported = Math.ceil(reply.outputCharacters / CHARACTERS_PER_TOKEN) - outputTokens(known);
    const usage = exact ? known : { ...known, output: known.output + Math.max(0, unreported) };
    const costMicros = priceOf(reply)?.cost(usage) ?? null;
    const charge = {
      inputTokens: inputTokens(usage),
      outputTokens: outputTokens(usage),
      costMicros,
      estimated: !exact,
    };
    return { usage, charge };
  };
}

/** For a reply from the cache, which keeps the usage of the call that was really made. */
export const freeMeter: Meter = ({ usage }) => ({ usage: usage ?? NO_USAGE, charge: NO_CHARGE });
