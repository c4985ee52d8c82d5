import { builtInCheck } from './checks.js';
import { traceCondition } from './conditions.js';
import { isHeld, type Amounts } from './counters.js';
import type { Rule } from './document.js';
import type { Attributes, DecisionInput } from './facts.js';
import { visibleFields } from './fields.js';
import { Reading, envelopeLimit, isEnforced } from './limits.js';
import { fittedCap, needsOf, type Needs } from './output-cap.js';
import { DEFAULT_REVIEW_SECONDS } from './review.js';
import type { CompiledPolicy, CompiledRule } from './snapshot.js';
import type { Constraints, Finding, Preview, Redaction, RuleSource, Verdict } from './verdict.js';

/** A rule that matched, or the envelope, with its limit read from the request's counters. */
interface Applicable extends Partial<Pick<CompiledRule, 'rule' | 'check'>> {
  source: RuleSource | null;
  reading: Reading | undefined;
}

/** What one rule does about a request. */
interface Effect extends Preview {
  extras?: Pick<Verdict, 'retry_after_seconds' | 'downgrade'>;
}

/** The fields as they stand for each model that may serve the request. A rule applies if any view matches. */
function viewsOf(input: DecisionInput, cap: number | undefined): Attributes[] {
  const cost = needsOf(input, cap).usd_micros;
  const { facts } = input;
  const others = (facts.fallback_models ?? []).map((model) => ({
    ...facts,
    model,
    attrs: { ...facts.attrs, model },
  }));
  return [facts, ...others].map((each) => visibleFields({ ...input, facts: each }, cost));
}

/** Caps are matched against the request as it was made, and all other rules against the capped request. */
function match({ rules }: CompiledPolicy, input: DecisionInput) {
  const asked = rules.length > 0 ? viewsOf(input, undefined) : [];
  const caps = rules.flatMap(({ rule, matches }) =>
    rule.action === 'constrain_max_output_tokens' && !rule.preview && asked.some(matches)
      ? rule.params.cap_tokens
      : [],
  );
  const cap = caps.length > 0 ? Math.min(...caps) : undefined;
  const capped = cap === undefined ? asked : viewsOf(input, cap);
  return { cap, viewsFor: ({ action }: Rule) => (action === 'constrain_max_output_tokens' ? asked : capped) };
}

const asksForReview = (rule: Rule | undefined) =>
  rule?.action === 'require_human_review' ||
  (rule?.action === 'allow' && Boolean(rule.approval_requirement ?? rule.require_attestation));

function limitEffect(
  { rule, source }: Applicable,
  reading: Reading,
  input: DecisionInput,
  needs: Needs,
): Effect | undefined {
  const { unit, effect, code } = reading.limit;
  const need = needs[unit];
  if (need === null && isEnforced(reading.limit)) {
    const message = `Model "${input.facts.model}" has no price, so a money limit cannot allow it. Set a project price for it.`;
    return { would: 'deny', code: 'budget.pricing_unavailable', message, source };
  }
  if (reading.admits(need ?? 0)) return undefined;
  const finding = { code, message: reading.explain(need ?? 0), source };
  if (rule?.action === 'downgrade_if_cost_exceeds') {
    const { facts } = input;
    const { model, provider = facts.provider } = rule.params;
    const stays =
      facts.downgraded_from !== undefined || (model === facts.model && provider === facts.provider);
    if (stays || facts.cache_hit || input.approved) return undefined;
    const message = `${finding.message} Use ${provider}/${model} instead.`;
    return { ...finding, message, would: effect, extras: { downgrade: { provider, model } } };
  }
  if (effect !== 'throttle') return { ...finding, would: effect };
  const retry_after_seconds = reading.secondsUntilRoom(need ?? 0);
  // Clients retry a throttle, so a request that no wait can fit is denied.
  if (retry_after_seconds === undefined)
    return { ...finding, would: 'deny', code: 'budget.token_limit_exceeded' };
  return { ...finding, would: effect, extras: { retry_after_seconds } };
}

function effectOf(applicable: Applicable, input: DecisionInput, needs: Needs): Effect | undefined {
  const { rule, check, reading, source } = applicable;
  if (reading) return limitEffect(applicable, reading, input, needs);
  if (check) {
    const refusal = check(input);
    return refusal && { ...refusal, source, would: 'deny' };
  }
  if (asksForReview(rule) && !input.approved)
    return {
      would: 'challenge',
      code: 'policy.review_required',
      message: 'A reviewer must approve this request.',
      source,
    };
  if (!rule?.preview && rule?.action !== 'preview') return undefined;
  const would =
    rule.action === 'constrain_max_output_tokens' || rule.action === 'redact' ? 'constrain' : 'match';
  return { would, code: 'policy.rule_matched', message: `The ${rule.action} rule matched.`, source };
}

function reviewOf(rules: Rule[]): NonNullable<Verdict['review']> {
  const asked = rules.flatMap((rule) =>
    rule.action === 'allow' || rule.action === 'require_human_review' ? rule : [],
  );
  const timeouts = asked.flatMap(
    (rule) => rule.approval_requirement?.timeout_seconds ?? rule.require_attestation?.timeout_seconds ?? [],
  );
  return {
    timeout_seconds: timeouts.length > 0 ? Math.min(...timeouts) : DEFAULT_REVIEW_SECONDS,
    requirements: asked.flatMap((rule) => rule.approval_requirement ?? []),
  };
}

function redactionsOf(rules: Rule[]): Redaction[] {
  return rules.flatMap((rule) =>
    rule.action === 'redact'
      ? [...(rule.params.detectors ?? []).map((id) => ({ id })), ...(rule.params.patterns ?? [])]
      : [],
  );
}

function constraintsOf(cap: number | undefined, redactions: Redaction[]): Constraints | null {
  if (cap === undefined && redactions.length === 0) return null;
  return {
    schema_version: 1,
    ...(cap !== undefined && { max_output_tokens: cap }),
    ...(redactions.length > 0 && { redact: redactions.map(({ id }) => id) }),
  };
}

/** The effect that stops a request, if one does. */
function refusalAmong(effects: { effect: Effect; reading: Reading | undefined }[]): Effect | undefined {
  const downgrade = effects.find(({ effect }) => effect.would === 'downgrade')?.effect;
  const stops = effects.flatMap(({ effect, reading }) =>
    // The cheaper model may fit a budget that this one does not, and is judged in its turn.
    (effect.would === 'deny' || effect.would === 'throttle') &&
    !(downgrade && reading?.limit.unit === 'usd_micros')
      ? effect
      : [],
  );
  const [first] = stops;
  if (first?.would !== 'throttle') return first ?? downgrade;
  // A caller who is told to wait should not then meet a second throttle that was already known.
  const retry_after_seconds = Math.max(...stops.map(({ extras }) => extras?.retry_after_seconds ?? 0));
  return { ...first, extras: { retry_after_seconds } };
}

const toFinding = ({ code, message, source }: Finding): Finding => ({ code, message, source });

/**
 * Decides a request. The firewall speaks first, then the project's overrides, its policies from the oldest,
 * and the request's envelope. The first denial or throttle decides, and any of them beats a challenge.
 *
 * @example
 * const verdict = evaluate(compileSnapshot(snapshot), permit.resource_attributes_json);
 */
export function evaluate(policy: CompiledPolicy, input: DecisionInput): Verdict {
  const { cap: policyCap, viewsFor } = match(policy, input);
  const applicable: Applicable[] = policy.rules
    .filter(({ rule, matches }) => viewsFor(rule).some(matches))
    .filter(({ limit }) => limit?.unit !== 'repeats' || input.facts.similarity_digest !== undefined)
    .map(({ rule, source, check, limit }) => ({
      rule,
      source,
      check,
      reading: limit && Reading.of(limit, input),
    }));
  if (input.envelope)
    applicable.push({ source: null, reading: Reading.of(envelopeLimit(input.envelope), input) });
  const observes = ({ rule }: Applicable) => rule?.preview === true || rule?.action === 'preview';
  const enforced = applicable.filter((each) => !observes(each));
  const readings = enforced.flatMap(({ reading }) => (reading && isEnforced(reading.limit) ? reading : []));

  const bounding = readings.filter(({ limit }) => isHeld(limit.unit));
  const needsCap = input.demand.output_tokens === null && bounding.length > 0 && !input.facts.cache_hit;
  const cap = needsCap
    ? fittedCap(
        input,
        policyCap,
        bounding.filter(({ limit }) => !limit.ignoresRequest),
      )
    : policyCap;
  const needs = needsOf(input, cap);

  const effects = enforced.flatMap((each) => {
    const effect = effectOf(each, input, needs);
    return effect ? { effect, reading: each.reading } : [];
  });
  const builtIn = builtInCheck(input);
  const refusal: Effect | undefined = builtIn
    ? { ...builtIn, source: null, would: 'deny' }
    : refusalAmong(effects);
  const challenge = refusal ? undefined : effects.find(({ effect }) => effect.would === 'challenge')?.effect;
  const decision = refusal ? 'deny' : challenge ? 'challenge' : 'allow';
  const { code, message, source } = refusal ??
    challenge ?? {
      code: 'policy.allow',
      message: 'The request is allowed.',
      source: enforced.find(({ rule }) => rule?.action === 'allow')?.source ?? null,
    };

  const rules = enforced.flatMap(({ rule }) => rule ?? []);
  const redactions = refusal ? [] : redactionsOf(rules);
  const warnings = effects.flatMap(({ effect }) => (effect.would === 'warn' ? toFinding(effect) : []));
  if (!refusal && cap !== policyCap) {
    const inserted = `The request set no output cap, so it was given one of ${cap} tokens that fits its limits.`;
    warnings.push({ code: 'budget.output_cap_inserted', message: inserted, source: null });
  }
  const previews = applicable.filter(observes).flatMap((each) => {
    const effect = effectOf(each, input, needs);
    return effect ? { ...toFinding(effect), would: effect.would } : [];
  });
  const limits = readings
    .filter((reading) => reading.cap !== Infinity)
    .map((reading) => reading.state(decision === 'allow' ? (needs[reading.limit.unit] ?? 0) : 0));

  return {
    decision,
    reason_code: code,
    message,
    source,
    constraints: refusal ? null : constraintsOf(cap, redactions),
    estimated_cost_micros: needs.usd_micros,
    estimated_tokens: needs.tokens,
    ...refusal?.extras,
    ...(challenge && { review: reviewOf(rules) }),
    ...(redactions.length > 0 && { redactions }),
    ...(warnings.length > 0 && { warnings }),
    ...(previews.length > 0 && { previews }),
    ...(limits.length > 0 && { limits }),
  };
}

/** What a verdict holds while its request is under way. */
export function holdOf(verdict: Verdict): Amounts {
  const allowed = verdict.decision === 'allow';
  return {
    usd_micros: allowed ? (verdict.estimated_cost_micros ?? 0) : 0,
    tokens: allowed ? verdict.estimated_tokens : 0,
  };
}

/** The demand on which a challenged request is judged again: its cap is already part of what was reviewed. */
export function approvedDemand(
  { demand }: DecisionInput,
  reviewed: Constraints | null,
): DecisionInput['demand'] {
  const cap = reviewed?.max_output_tokens;
  return cap === undefined
    ? demand
    : { ...demand, output_tokens: Math.min(cap, demand.output_tokens ?? cap) };
}

/** For each rule, whether its condition held for a request, and which of its leaves did. */
export function trace(policy: CompiledPolicy, input: DecisionInput) {
  const { viewsFor } = match(policy, input);
  return policy.rules.map(({ rule, source, matches }) => {
    const matching = viewsFor(rule).find(matches);
    const conditions = traceCondition(rule.if, matching ?? viewsFor(rule)[0] ?? {});
    return { ...source, action: rule.action, matched: matching !== undefined, conditions };
  });
}
