import { DEFAULT_OUTPUT_TOKENS, LOWEST_FITTED_CAP, costOf, type Demand } from '#policy';
import { NO_USAGE, generatedImageTokens, type Bucket, type Price, type Usage } from '../../budgets/prices.js';
import type { PayloadFacts, SubModel } from '../providers/protocol.js';
import type { AttemptPrices, Candidate } from './attempt-prices.js';
import type { InputSize } from './input-size.js';

// Where a payload sets no limit there is no true bound, so these are allowances. docs/budgets.md lists them.
const TOOL_USES = 10;
const SUB_MODEL_USES = 3;
const SUB_MODEL_OUTPUT_TOKENS = 8192;
/** A summary is taken to be no longer than its input and this much thought. */
const SUMMARY_THOUGHT_TOKENS = 16_384;

/** A payload may set any limit. No call has time for more than these, and sums of them stay exact. */
const MOST_USES = 1000;
const MOST_OUTPUT_TOKENS = 10_000_000;

/** Dense text takes this many more tokens than the estimate says. */
const DENSE_TEXT = 4 / 3;
const MEDIA_RATES: Bucket[] = ['input_image', 'input_audio'];

/** Rates for each token in and out, and what is charged beside them. */
interface Charges {
  input: number;
  output: number;
  units: number;
}

const NOTHING: Charges = { input: 0, output: 0, units: 0 };

/** Counting is free. It holds one micro-dollar, so that a budget which is spent closes that route too. */
const COUNTING: Charges = { ...NOTHING, units: 1 };

const combined = (join: (a: number, b: number) => number) => (a: Charges, b: Charges) => ({
  input: join(a.input, b.input),
  output: join(a.output, b.output),
  units: join(a.units, b.units),
});
const both = combined((a, b) => a + b);
const either = combined(Math.max);

/** The most that the model can write. Some refuse a cap that leaves their window too little for the prompt. */
function modelMaximum({ facts }: Candidate, { estimate }: InputSize): number {
  const most = facts.maxOutputTokens ?? LOWEST_FITTED_CAP;
  const beside = (facts.contextWindow ?? Infinity) - Math.ceil(estimate * DENSE_TEXT);
  return Math.min(most, Math.max(beside, DEFAULT_OUTPUT_TOKENS));
}

/** The prompt with what the provider's own tools add to it. Each use of one makes the model read it all again. */
function billedInput({ hostedTools }: PayloadFacts, { most, window }: InputSize): number {
  if (!hostedTools) return most;
  let [added, rereads] = [0, 0];
  for (const { inputTokens, uses } of hostedTools) {
    added += inputTokens ?? window;
    if (inputTokens !== 0) rereads = Math.max(rereads, Math.min(uses ?? 0, MOST_USES));
  }
  return Math.max(most, Math.min(most + added, window)) + most * rereads;
}

/** The rates beyond those of plain text that this payload can be charged at. */
function ratesIncurred({ mayIncur = [], contents }: PayloadFacts, { facts }: Candidate): Bucket[] {
  const asked = [...facts.alwaysIncurs, ...mayIncur];
  if (!contents) return asked;
  const { images, pages, audioCharacters, stored, linked, unknown } = contents;
  if (stored.length + linked.length + unknown.length > 0) return [...asked, ...MEDIA_RATES];
  if (images + pages > 0) asked.push('input_image');
  if (audioCharacters > 0) asked.push('input_audio');
  return asked;
}

/** What is charged by the piece. */
function unitsOf({ bound, hostedTools = [] }: PayloadFacts, { facts }: Candidate): Usage {
  const units: Usage = { ...NO_USAGE, requests: 1, ...bound };
  for (const { fee, feeUnits, uses } of hostedTools)
    if (fee) units[fee] = (units[fee] ?? 0) + Math.min(feeUnits ?? uses ?? TOOL_USES, MOST_USES);
  if (facts.alwaysIncurs.includes('web_searches')) units.web_searches ??= TOOL_USES;
  return units;
}

/** A summary is held as a fixed cost, because a cap that lowered its hold would never reach the provider. */
function summaryCost({ facts }: Candidate, inputTokens: number, outputRate: number): number {
  const tokens = Math.min(inputTokens + SUMMARY_THOUGHT_TOKENS, facts.maxOutputTokens ?? Infinity);
  return costOf([[tokens, outputRate]]);
}

/** What a model that runs on the way adds to the call of another, whose charges are `main`. */
function subModelCharges(sub: SubModel, price: Price, main: Charges, inputTokens: number): Charges {
  const uses = Math.min(sub.uses ?? SUB_MODEL_USES, MOST_USES);
  if (sub.generates === 'image') {
    const tokens = uses * generatedImageTokens(sub.quality);
    const units = price.cost({ ...NO_USAGE, images: uses, input_image: tokens, output_image: tokens });
    return { ...NOTHING, units };
  }
  // At each use it reads the prompt, the answer and its advice so far. The main model then reads them all again.
  const rates = price.ceiling(inputTokens, sub.mayIncur);
  const advice = Math.min(sub.outputCap ?? SUB_MODEL_OUTPUT_TOKENS, MOST_OUTPUT_TOKENS);
  const reading = uses * (rates.input + main.input);
  const units = costOf([
    [uses * advice, rates.output],
    [Math.ceil((uses * advice) / 2), reading],
    [Math.ceil((uses * advice) / 2), main.input],
  ]);
  return { input: reading, output: reading, units };
}

function chargesOf(
  read: PayloadFacts,
  prices: AttemptPrices,
  inputTokens: number,
  demand: Demand,
): Charges | undefined {
  const priced = (model: string, price: Price | null): price is Price => {
    if (!price) demand.unpriced_model ??= model;
    else if (price.assumedFrom) demand.assumed_price ??= { model, from: price.assumedFrom };
    return price !== null;
  };
  let [instead, asWell] = [NOTHING, NOTHING];
  for (const each of prices.candidates) {
    if (!priced(each.model, each.price)) return undefined;
    const { input, output } = each.price.ceiling(inputTokens, ratesIncurred(read, each));
    const charges = { input, output, units: each.price.cost(unitsOf(read, each)) };
    if (read.summarises) charges.units += summaryCost(each, inputTokens, output);
    if (each.afterwards) asWell = both(asWell, charges);
    else instead = either(instead, charges);
  }
  let total = both(instead, asWell);
  for (const sub of read.subModels ?? []) {
    const price = prices.priceOf(sub.model);
    if (!priced(sub.model, price)) return undefined;
    total = both(total, subModelCharges(sub, price, instead, inputTokens));
  }
  return total;
}

/** The worst case of an attempt, which is what gets held. */
export function demandOf(read: PayloadFacts, prices: AttemptPrices, size: InputSize): Demand {
  const demand: Demand = {
    input_tokens: billedInput(read, size),
    output_tokens: read.outputCap,
    choices: read.choices,
    rates: null,
    model_output_tokens: Math.min(...prices.candidates.map((each) => modelMaximum(each, size))),
  };
  const charges =
    read.operation === 'count.tokens' ? COUNTING : chargesOf(read, prices, demand.input_tokens, demand);
  if (!charges) return demand;
  demand.rates = { input: charges.input, output: charges.output };
  if (charges.units > 0) demand.unit_cost_micros = charges.units;
  const tool = read.hostedTools?.find(({ inputTokens }) => inputTokens === null);
  const unseen = size.unseen ?? (tool && `the tool ${tool.name}`);
  // A path is made of the caller's own names, and evidence holds no more of its text than this.
  if (unseen) demand.unseen_input = unseen.replace(/[^\w .[\]-]/g, '?').slice(0, 100);
  return demand;
}
