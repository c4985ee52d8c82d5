import { builtInCheck } from './checks.js';
import { isHeld, type Amounts } from './counters.js';
import type { Rule } from './document.js';
import {
  applicableTo,
  asksForReview,
  effectOf,
  isPreview,
  refusalAmong,
  type Applicable,
  type Effect,
} from './effects.js';
import { capChanged, firewallFindings, priceAssumed } from './explanations.js';
import type { DecisionInput } from './facts.js';
import { withKeyRules } from './key-limits.js';
import { isEnforced, type Reading } from './limits.js';
import { managedCap } from './managed-cap.js';
import { matchRules, silenceUnder } from './matching.js';
import { needsOf, outputCap } from './output-cap.js';
import { DEFAULT_REVIEW_SECONDS } from './review.js';
import type { CompiledPolicy } from './snapshot.js';
import type { Constraints, Finding, Redaction, Verdict } from './verdict.js';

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

/** What `flatMap` does for one value or none, which on every call is several times quicker. */
function pick<Item, Value>(
  items: readonly Item[],
  valueOf: (item: Item) => Value | undefined | false,
): Value[] {
  const values: Value[] = [];
  for (const item of items) {
    const value = valueOf(item);
    if (value) values.push(value);
  }
  return values;
}

function redactionsOf(rules: Rule[]): Redaction[] {
  return pick(rules, (rule) => rule.action === 'redact' && rule.params).flatMap(
    ({ detectors = [], patterns = [] }) => [...detectors.map((id) => ({ id })), ...patterns],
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

const toFinding = ({ code, message, source }: Finding): Finding => ({ code, message, source });

function allowance(enforced: Applicable[]): Finding {
  const source = enforced.find(({ rule, unjudged }) => rule?.action === 'allow' && !unjudged)?.source ?? null;
  return { code: 'policy.allow', message: 'The request is allowed.', source };
}

/** Where a project refuses assumed prices, a model that has only such a price has none. */
function asPriced({ refusesAssumedPrices }: CompiledPolicy, input: DecisionInput): DecisionInput {
  const { demand } = input;
  return refusesAssumedPrices && demand.assumed_price
    ? { ...input, demand: { ...demand, rates: null } }
    : input;
}

function capFor(
  policy: CompiledPolicy,
  input: DecisionInput,
  { cap: ruleCap, matched }: ReturnType<typeof matchRules>,
  enforced: Applicable[],
  limits: Reading[],
): number | undefined {
  if (input.facts.cache_hit) return ruleCap;
  const readings = limits.filter(({ limit }) => isHeld(limit.unit));
  const keepsRulesSilent = silenceUnder(policy, input, matched);
  const modelMaximum = input.demand.model_output_tokens;
  if (modelMaximum === undefined) return outputCap(input, ruleCap, readings, keepsRulesSilent !== undefined);
  const underReview = enforced.some(asksForReview);
  return managedCap(input, modelMaximum, { ruleCap, readings, keepsRulesSilent, underReview });
}

/**
 * Decides a request. The firewall speaks first, then the project's overrides, its policies in order,
 * the key's limits and the request's envelope. The first denial or throttle decides, and any of them beats a challenge.
 *
 * @example
 * const verdict = evaluate(compileSnapshot(snapshot), permit.resource_attributes_json);
 */
export function evaluate(inForce: CompiledPolicy, given: DecisionInput): Verdict {
  const policy = withKeyRules(inForce, given);
  const input = asPriced(policy, given);
  const matching = matchRules(policy, input);
  const applicable = applicableTo(input, matching);
  const enforced = applicable.filter((each) => !isPreview(each));
  const readings = pick(enforced, ({ reading }) => reading && isEnforced(reading.limit) && reading);
  const cap = capFor(policy, input, matching, enforced, readings);
  const needs = needsOf(input, cap);
  const effectsOf = (some: Applicable[]) => pick(some, (each) => effectOf(each, input, needs));

  const effects = effectsOf(enforced);
  const builtIn = builtInCheck(input);
  const refusal: Effect | undefined = builtIn
    ? { ...builtIn, source: null, would: 'deny' }
    : refusalAmong(effects);
  const challenge = refusal ? undefined : effects.find(({ would }) => would === 'challenge');
  const decision = refusal ? 'deny' : challenge ? 'challenge' : 'allow';
  const { code, message, source } = refusal ?? challenge ?? allowance(enforced);

  const rules = pick(enforced, ({ rule }) => rule);
  const redactions = refusal ? [] : redactionsOf(rules);
  const warnings = effects.filter(({ would }) => would === 'warn').map(toFinding);
  if (!refusal && cap !== matching.cap) warnings.push(capChanged(input, cap));
  if (input.demand.assumed_price && code !== 'budget.pricing_unavailable')
    warnings.push(priceAssumed(input.demand.assumed_price));
  warnings.push(...firewallFindings(input));
  const previews = effectsOf(applicable.filter(isPreview)).map((each) => ({
    ...toFinding(each),
    would: each.would,
  }));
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
