import type { DecisionInput } from './facts.js';
import { Reading, envelopeLimit, isEnforced } from './limits.js';
import type { Unit } from './meters.js';
import type { Needs } from './output-cap.js';
import type { CompiledRule } from './snapshot.js';
import type { Preview, RuleSource, Verdict } from './verdict.js';

/** A rule that matched, or the request's envelope, with its limit read from the request's counters. */
export interface Applicable extends Partial<Pick<CompiledRule, 'rule' | 'check'>> {
  source: RuleSource | null;
  reading?: Reading;
}

/** What one rule does about a request. */
export interface Effect extends Preview {
  /** Of the limit, if a limit caused it. */
  unit?: Unit;
  extras?: Pick<Verdict, 'retry_after_seconds' | 'downgrade'>;
}

export function applicableTo(input: DecisionInput, matched: CompiledRule[]): Applicable[] {
  const applicable: Applicable[] = matched
    .filter(({ limit }) => limit?.unit !== 'repeats' || input.facts.similarity_digest !== undefined)
    .map(({ rule, source, check, limit }) => ({
      rule,
      source,
      check,
      reading: limit && Reading.of(limit, input),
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
  if (needs[unit] === null && isEnforced(reading.limit)) {
    const message = `Model "${facts.model}" has no price, so a money limit cannot allow it. Set a project price for it.`;
    return { would: 'deny', code: 'budget.pricing_unavailable', message, source, unit };
  }
  const need = needs[unit] ?? 0;
  if (reading.admits(need)) return undefined;
  const effect = { would, code, message: reading.explain(need), source, unit };

  if (rule?.action === 'downgrade_if_cost_exceeds') {
    const { model, provider = facts.provider } = rule.params;
    const isTarget = model === facts.model && provider === facts.provider;
    if (isTarget || facts.downgraded_from !== undefined || facts.cache_hit || input.approved)
      return undefined;
    const message = `${effect.message} Use ${provider}/${model} instead.`;
    return { ...effect, message, extras: { downgrade: { provider, model } } };
  }
  if (would !== 'throttle') return effect;
  const retry_after_seconds = reading.secondsUntilRoom(need);
  // Clients retry a throttle, so a request that no wait can fit is denied.
  if (retry_after_seconds === undefined)
    return { ...effect, would: 'deny', code: 'budget.token_limit_exceeded' };
  return { ...effect, extras: { retry_after_seconds } };
}

function asksForReview({ rule }: Applicable): boolean {
  if (rule?.action === 'allow') return Boolean(rule.approval_requirement ?? rule.require_attestation);
  return rule?.action === 'require_human_review';
}

/** Undefined if the rule has nothing to say, as when its limit holds. */
export function effectOf(applicable: Applicable, input: DecisionInput, needs: Needs): Effect | undefined {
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

/** The effect that stops a request, if one does. */
export function refusalAmong(effects: Effect[]): Effect | undefined {
  const downgrade = effects.find(({ would }) => would === 'downgrade');
  const stops = effects
    .filter(({ would }) => would === 'deny' || would === 'throttle')
    // The cheaper model may fit a budget that this one does not, and is judged in its turn.
    .filter(({ unit }) => !downgrade || unit !== 'usd_micros');
  const [first] = stops;
  if (first?.would !== 'throttle') return first ?? downgrade;
  // A caller who is told to wait should not then meet a second throttle that was already known.
  const retry_after_seconds = Math.max(...stops.map(({ extras }) => extras?.retry_after_seconds ?? 0));
  return { ...first, extras: { retry_after_seconds } };
}
