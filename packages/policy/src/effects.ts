import { isManagedCall } from './demand.js';
import { aboutArguments, whyHeld, whyNoMoney, whyUnjudged, whyUnpriced } from './explanations.js';
import type { DecisionInput } from './facts.js';
import { Reading, envelopeLimit, isEnforced } from './limits.js';
import type { Unit } from './meters.js';
import type { Needs } from './output-cap.js';
import type { CompiledRule } from './snapshot.js';
import {
  ARGUMENTS_NOT_JUDGED,
  HELD_BY_OTHERS,
  type Preview,
  type RuleSource,
  type Verdict,
} from './verdict.js';

/** Nothing tells when another call will end, and a call that comes back waits for that again. */
const RETRY_HELD_SECONDS = 2;

const STOPS = ['deny', 'throttle', 'challenge'];

/** A rule that matched, or the request's envelope, with its limit read from the request's counters. */
export interface Applicable extends Partial<Pick<CompiledRule, 'rule' | 'check' | 'argumentConditions'>> {
  source: RuleSource | null;
  reading?: Reading;
  /** Whether it matched rests on a comparison of arguments that was never made. */
  unjudged?: boolean;
}

/** What one rule does about a request. */
export interface Effect extends Preview {
  /** Of the limit, if a limit caused it. */
  unit?: Unit;
  extras?: Pick<Verdict, 'retry_after_seconds' | 'downgrade'>;
}

export function applicableTo(
  input: DecisionInput,
  { matched, unjudged }: Record<'matched' | 'unjudged', CompiledRule[]>,
): Applicable[] {
  const applicable: Applicable[] = matched
    .filter(({ limit }) => limit?.unit !== 'repeats' || input.facts.similarity_digest !== undefined)
    .map((each) => ({
      rule: each.rule,
      source: each.source,
      check: each.check,
      argumentConditions: each.argumentConditions,
      reading: each.limit && Reading.of(each.limit, input),
      unjudged: unjudged.includes(each),
    }));
  if (input.envelope)
    applicable.push({ source: null, reading: Reading.of(envelopeLimit(input.envelope), input) });
  return applicable;
}

export const isPreview = ({ rule }: Applicable) => rule?.preview === true || rule?.action === 'preview';

function limitEffect(
  { rule, source }: Applicable,
  reading: Reading,
  input: DecisionInput,
  needs: Needs,
): Effect | undefined {
  const { facts } = input;
  const { unit, effect: would, code } = reading.limit;
  const enforced = isEnforced(reading.limit);
  if (needs[unit] === null && enforced)
    return { would: 'deny', code: 'budget.pricing_unavailable', message: whyUnpriced(input), source, unit };
  const need = needs[unit] ?? 0;
  if (reading.admits(need)) return undefined;
  const managed = isManagedCall(input.demand);
  // A free model or tool takes nothing from a budget, even one that has been passed.
  if (managed && enforced && unit === 'usd_micros' && need === 0 && !facts.cache_hit) return undefined;
  if (managed && reading.admits(need, 'unspent')) {
    // A hold is many times what its call will cost, so it is no reason to warn, to downgrade or to deny.
    if (!enforced) return undefined;
    const extras = { retry_after_seconds: RETRY_HELD_SECONDS };
    return { would: 'throttle', code: HELD_BY_OTHERS, message: whyHeld(reading, need), source, unit, extras };
  }
  const lacksMoney = managed && enforced && unit === 'usd_micros';
  const message = lacksMoney ? whyNoMoney(reading, need, input) : reading.explain(need);
  const effect = { would, code, message, source, unit };

  if (rule?.action === 'downgrade_if_cost_exceeds') {
    const { model, provider = facts.provider } = rule.params;
    const isTarget = model === facts.model && provider === facts.provider;
    if (isTarget || facts.downgraded_from !== undefined || facts.cache_hit || input.approved)
      return undefined;
    const advice = `${message} Use ${provider}/${model} instead.`;
    return { ...effect, message: advice, extras: { downgrade: { provider, model } } };
  }
  if (would !== 'throttle') return effect;
  const retry_after_seconds = reading.secondsUntilRoom(need);
  // Clients retry a throttle, so a request that no wait can fit is denied.
  if (retry_after_seconds === undefined)
    return { ...effect, would: 'deny', code: 'budget.token_limit_exceeded' };
  return { ...effect, extras: { retry_after_seconds } };
}

export function asksForReview({ rule }: Applicable): boolean {
  if (rule?.action === 'allow') return Boolean(rule.approval_requirement ?? rule.require_attestation);
  return rule?.action === 'require_human_review';
}

function effectIfMatched(applicable: Applicable, input: DecisionInput, needs: Needs): Effect | undefined {
  const { rule, check, reading, source } = applicable;
  if (reading) return limitEffect(applicable, reading, input, needs);
  if (check) {
    const refusal = check(input);
    return refusal && { ...refusal, source, would: 'deny' };
  }
  if (asksForReview(applicable) && !input.approved) {
    const message = 'A reviewer must approve this request.';
    return { would: 'challenge', code: 'policy.review_required', message, source };
  }
  if (!rule || !isPreview(applicable)) return undefined;
  const would =
    rule.action === 'constrain_max_output_tokens' || rule.action === 'redact' ? 'constrain' : 'match';
  return { would, code: 'policy.rule_matched', message: `The ${rule.action} rule matched.`, source };
}

/** Undefined if the rule has nothing to say, as when its limit holds. */
export function effectOf(applicable: Applicable, input: DecisionInput, needs: Needs): Effect | undefined {
  const effect = effectIfMatched(applicable, input, needs);
  const { argumentConditions: conditions, unjudged, source } = applicable;
  if (!effect || !conditions?.length || input.facts.kind !== 'tool') return effect;
  if (!unjudged) return { ...effect, message: effect.message + aboutArguments(conditions, input.facts) };
  if (!STOPS.includes(effect.would)) return undefined;
  return { would: 'deny', code: ARGUMENTS_NOT_JUDGED, message: whyUnjudged(conditions, input.facts), source };
}

/** The effect that stops a request, if one does. */
export function refusalAmong(effects: Effect[]): Effect | undefined {
  const downgrade = effects.find(({ would }) => would === 'downgrade');
  const stops = effects
    .filter(({ would }) => would === 'deny' || would === 'throttle')
    // The cheaper model may fit a budget that this one does not, and is judged in its turn.
    .filter(({ unit }) => !downgrade || unit !== 'usd_micros');
  // Waiting for other calls to end is of no use to one that something else will stop.
  const firm = stops.filter(({ code }) => code !== HELD_BY_OTHERS);
  const first = firm.find(({ code }) => code !== ARGUMENTS_NOT_JUDGED) ?? firm[0] ?? stops[0];
  if (first?.would !== 'throttle') return first ?? downgrade;
  // A caller who is told to wait should not then meet a second throttle that was already known.
  const retry_after_seconds = Math.max(...stops.map(({ extras }) => extras?.retry_after_seconds ?? 0));
  return { ...first, extras: { retry_after_seconds } };
}
