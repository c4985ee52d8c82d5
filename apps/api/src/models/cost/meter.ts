import { costOf, outputPerChoice, type Demand, type Verdict } from '#policy';
import { NO_USAGE, inputTokens, outputTokens, type Price, type Usage } from '../../budgets/prices.js';
import type { Permit } from '../../permits/permit.js';
import type { Charge } from '../../permits/settlements.js';
import {
  CHARACTERS_PER_TOKEN,
  type PayloadFacts,
  type ReplyFacts,
  type SubUsage,
} from '../providers/protocol.js';
import type { AttemptPrices } from './attempt-prices.js';

export const NO_CHARGE: Charge = { inputTokens: 0, outputTokens: 0, costMicros: 0, estimated: false };

const NO_OUTPUT = { output: 0, reasoning: 0, output_audio: 0, output_image: 0 };

export interface Metered {
  usage: Usage;
  charge: Charge;
}

/**
 * How much of a reply was read: `all` of it, so that any usage in it is final; all that was `sent`, though
 * the provider ended it early; or only a `part`, after which the connection was cut and the provider may have gone on.
 */
export type Extent = 'all' | 'sent' | 'part';

/** Turns what a reply showed into a charge. */
export type Meter = (reply: ReplyFacts, extent: Extent) => Metered;

/** Whether a call that costs something was checked against a cap on money. */
export const isUnderMoneyLimit = ({ limits, estimated_cost_micros: cost }: Verdict) =>
  Boolean(cost && limits?.some(({ unit }) => unit === 'usd_micros'));

const demandOf = ({ signed }: Permit): Demand => signed.resource_attributes_json.demand;

/** The output of all choices that a permit's hold allows for. */
export const heldOutputTokens = (permit: Permit) =>
  outputPerChoice(demandOf(permit), permit.verdict.constraints?.max_output_tokens) * demandOf(permit).choices;

/** For a reply from the cache, which keeps the usage of the call that was really made. */
export const freeMeter: Meter = ({ usage }) => ({ usage: usage ?? NO_USAGE, charge: NO_CHARGE });

/** Prices what one attempt used. */
export class PriceMeter {
  /** @param estimatedInput what the prompt is taken to have come to if the provider never says */
  constructor(
    private readonly read: PayloadFacts,
    private readonly prices: AttemptPrices,
    private readonly estimatedInput: number,
  ) {}

  meter(permit: Permit, reply: ReplyFacts, extent: Extent): Metered {
    if (this.read.operation === 'count.tokens') return freeMeter(reply, extent);
    if (reply.usage && extent === 'all')
      return { usage: reply.usage, charge: this.charge(reply, reply.usage) };
    const usage = this.estimate(reply);
    const likely = this.charge({ ...reply, statedCostMicros: undefined }, usage);
    const most = isUnderMoneyLimit(permit.verdict) && this.most(permit, reply, extent);
    const charge = most && (most.costMicros ?? 0) > (likely.costMicros ?? 0) ? most : likely;
    return { usage, charge: { ...charge, estimated: true } };
  }

  private charge(reply: ReplyFacts, usage: Usage): Charge {
    const { prices } = this;
    const price = prices.priceServed(reply);
    if (price && price !== prices.candidates[0].price) prices.remember(reply, price);
    // A search model bills a search for every answer, and its reply need not show one.
    const searched =
      outputTokens(usage) > 0 && prices.candidates[0].facts.alwaysIncurs.includes('web_searches');
    const billed = searched && !usage.web_searches ? { ...usage, web_searches: 1 } : usage;
    const charge: Charge = {
      inputTokens: inputTokens(usage),
      outputTokens: outputTokens(usage),
      costMicros: price?.cost(billed) ?? null,
      estimated: false,
    };
    for (const sub of reply.subUsage ?? []) {
      const cost = (this.priceOfSub(sub) ?? price)?.cost(sub.usage) ?? 0;
      charge.inputTokens += inputTokens(sub.usage);
      charge.outputTokens += outputTokens(sub.usage);
      if (charge.costMicros !== null) charge.costMicros += cost;
    }
    if (reply.statedCostMicros === undefined) return charge;
    return { ...charge, costMicros: reply.statedCostMicros, stated: true };
  }

  /** Where the payload names no sub-model of its kind, such usage is that of a fallback which declined. */
  private priceOfSub({ model, generates }: SubUsage): Price | null {
    const asked = this.read.subModels?.find((each) => each.generates === generates)?.model;
    if (asked === undefined) return this.prices.priceServed({ model });
    return (model === null ? null : this.prices.priceOf(model)) ?? this.prices.priceOf(asked);
  }

  /** What a call whose usage never came is likely to have used. */
  private estimate({ usage, fees, outputCharacters }: ReplyFacts): Usage {
    const { expected, bound } = this.read;
    const known = usage ?? { ...NO_USAGE, input: this.estimatedInput, ...(expected ?? bound), ...fees };
    // What a cut stream last reported may be a placeholder from its first event.
    const unreported = Math.ceil(outputCharacters / CHARACTERS_PER_TOKEN) - outputTokens(known);
    return { ...known, output: known.output + Math.max(0, unreported) };
  }

  /** The most that such a call can have been billed: whatever could not be seen, at what was held for it. */
  private most(permit: Permit, reply: ReplyFacts, extent: Extent): Charge {
    const { read, prices } = this;
    const { input_tokens, rates, unit_cost_micros = 0 } = demandOf(permit);
    const runsMore = Boolean(
      read.hostedTools?.length || read.subModels?.length || read.fallbackModels?.length,
    );
    const mayHide = runsMore || prices.candidates.some(({ facts }) => facts.hiddenReasoning);
    const isHidden = extent === 'part' || (reply.hidesOutput ?? mayHide);
    const held = heldOutputTokens(permit);
    const output = isHidden ? held : Math.min(held, reply.outputBytes);
    // Input that was reported at the start is final, unless the provider's own tools can have added to it since.
    const reported = runsMore && isHidden ? null : reply.usage;
    const inputCost = reported
      ? this.charge({ ...reply, statedCostMicros: undefined }, { ...reported, ...NO_OUTPUT }).costMicros
      : costOf([[input_tokens, rates?.input ?? 0]]) + unit_cost_micros;
    const cost = (inputCost ?? 0) + costOf([[output, rates?.output ?? 0]]);
    return {
      inputTokens: reported ? inputTokens(reported) : input_tokens,
      outputTokens: output,
      costMicros: Math.min(cost, permit.state.hold_micros),
      estimated: true,
    };
  }
}
