// What a verdict tells a caller about money, masks and arguments. No message is signed or replayed, so their wording may change.
import type { ArgumentCondition } from './applicability.js';
import { recordedIn, type ArgumentResult } from './arguments.js';
import { formatDollars, worstCaseCost } from './demand.js';
import type { DecisionInput, Facts, FirewallMatches } from './facts.js';
import type { Reading } from './limits.js';
import { LOWEST_FITTED_CAP } from './managed-cap.js';
import { SMALLEST_CAP, fitsWithin, largestFitting } from './output-cap.js';
import type { Finding } from './verdict.js';

const IS_ONE_SHELL_WORD = /^\w[\w./:@-]*$/;

function priceCommand({ facts }: DecisionInput, model: string): string {
  const name = `${facts.provider}/${model}`;
  const target = IS_ONE_SHELL_WORD.test(name) ? name : '<provider>/<model>';
  return `\`keel models set ${target} --input <dollars> --output <dollars>\` (for a million tokens)`;
}

export function whyUnpriced(input: DecisionInput): string {
  const { assumed_price: assumed, unpriced_model: unpriced } = input.demand;
  const model = unpriced ?? assumed?.model ?? input.facts.model;
  const fixes = `Set a project price for it with ${priceCommand(input, model)}, or load a newer list with \`keel prices update\`.`;
  if (assumed && !unpriced)
    return `Model "${model}" has no price, and this project's unlisted_models setting refuses to assume one. ${fixes}`;
  return `Model "${model}" has no price, so a money limit cannot allow it. ${fixes}`;
}

export function priceAssumed({ model, from }: { model: string; from: string }): Finding {
  const message = `Model "${model}" is not in the price list, so its price is assumed to be that of "${from}", the dearest of its family.`;
  return { code: 'budget.price_assumed', message, source: null };
}

const places = (matches: FirewallMatches[]) =>
  matches
    .map(
      ({ rule_id, field, fields }) => `${rule_id} in ${field}${fields > 1 ? ` and ${fields - 1} more` : ''}`,
    )
    .join(', ');

export function firewallFindings({ facts: { firewall } }: DecisionInput): Finding[] {
  const findings: Finding[] = [];
  if (firewall?.masked) {
    const message = `The prompt firewall masked ${places(firewall.masked)}.`;
    findings.push({ code: 'firewall.masked', message, source: null });
  }
  if (firewall?.recorded) {
    const message = `The prompt firewall found ${places(firewall.recorded)}, which this server is set only to record.`;
    findings.push({ code: 'firewall.recorded', message, source: null });
  }
  return findings;
}

function fieldsWith(
  result: ArgumentResult | undefined,
  conditions: ArgumentCondition[],
  facts: Facts,
): string {
  const having = conditions.filter(({ key }) => recordedIn(facts.argument_results, key) === result);
  return [...new Set(having.map(({ field }) => field))].join(' and ');
}

/** Follows the message of a rule that reads arguments. */
export function aboutArguments(conditions: ArgumentCondition[], facts: Facts): string {
  const unreadable = fieldsWith('unreadable', conditions, facts);
  if (!unreadable) return '';
  const paths = conditions.some(({ op }) => op === 'within_folder')
    ? ', and a path in full from the root'
    : '';
  return ` The rule could not read ${unreadable}, and applies in case of doubt. Send each value as the type that the tool's schema gives${paths}.`;
}

export function whyUnjudged(conditions: ArgumentCondition[], facts: Facts): string {
  return `A rule on ${fieldsWith(undefined, conditions, facts)} came into force after this call's arguments were read, and they are not kept. Make the call again.`;
}

export function capChanged({ demand }: DecisionInput, cap: number | undefined): Finding {
  if (demand.output_tokens === null) {
    const message = `The request set no output cap, so it was given one of ${cap} tokens that fits its limits.`;
    return { code: 'budget.output_cap_inserted', message, source: null };
  }
  const message = `The request's output cap was lowered from ${demand.output_tokens} to ${cap} tokens, to fit its limits.`;
  return { code: 'budget.output_cap_lowered', message, source: null };
}

export function whyHeld(reading: Reading, need: number): string {
  return (
    `This call may use ${reading.amount(need)}, and calls under way hold ${reading.amount(reading.held)} of ` +
    `${reading.title}. Most of that comes back as they end, so try again shortly.`
  );
}

/** What the caller could change so that the call fits what is unspent, if anything. */
function smallerCall(reading: Reading, input: DecisionInput): string | undefined {
  const { demand } = input;
  const most = demand.output_tokens ?? demand.model_output_tokens ?? 0;
  const fitting = largestFitting(most, fitsWithin(input, [reading], 'unspent'));
  if (fitting >= SMALLEST_CAP) return `ask for at most ${fitting} output tokens`;
  const cost = worstCaseCost(demand, 0) ?? 0;
  if (cost <= reading.unspent) return undefined;
  return demand.unseen_input
    ? `leave out ${demand.unseen_input}, whose size Keel cannot tell, so that the input alone may cost ${formatDollars(cost)}`
    : `send less input, which alone may cost ${formatDollars(cost)}`;
}

/** For a call that Keel would make, and that would not fit even if every other call ended at no cost. */
export function whyNoMoney(reading: Reading, need: number, input: DecisionInput): string {
  const { limit, spent, unspent, title, resetsAt } = reading;
  const resets =
    resetsAt === null
      ? 'It does not reset'
      : `It resets at ${new Date(resetsAt).toISOString().slice(0, 16)}Z`;
  const standing = limit.meter
    ? `${formatDollars(spent)} of ${title} has been spent, which leaves ${formatDollars(Math.max(0, unspent))}. ${resets}.`
    : `That is more than ${title}.`;
  if (input.facts.kind === 'tool')
    return `This tool costs ${formatDollars(need)} a call. ${standing} To go ahead now, have the cap raised.`;
  const smaller = unspent > 0 ? smallerCall(reading, input) : undefined;
  const cheaper = smaller ? `, use a cheaper model, or ${smaller}` : '';
  const isFitted = (input.demand.output_tokens ?? Infinity) > LOWEST_FITTED_CAP;
  const cost = `${isFitted ? 'Even with a short answer, this' : 'This'} call may cost ${formatDollars(need)}.`;
  return `${cost} ${standing} To go ahead now, have the cap raised${cheaper}.`;
}
