import { recordedIn, resultKey } from './arguments.js';
import { compileCondition, leavesOf, type Leaf } from './conditions.js';
import type { Rule } from './document.js';
import type { Attributes, DecisionInput, Facts } from './facts.js';
import { readField, visibleFields } from './fields.js';
import { withKeyRules } from './key-limits.js';
import { readsArguments, readsModel } from './kinds.js';
import { needsOf } from './output-cap.js';
import type { CompiledPolicy, CompiledRule } from './snapshot.js';

/** More output than any model gives. */
const UNBOUNDED_TOKENS = 1e9;

/** The fields as they stand for each model that may serve the request. A rule applies if any view matches. */
function viewsOf(input: DecisionInput, cost: number | null): Attributes[] {
  const { time, facts } = input;
  const views = [visibleFields(time, facts, cost)];
  for (const model of facts.fallback_models ?? [])
    views.push(visibleFields(time, { ...facts, model, attrs: { ...facts.attrs, model } }, cost));
  return views;
}

const costUnder = (input: DecisionInput, cap: number | undefined) => needsOf(input, cap).usd_micros;

/** Caps are matched against the request as it was made, and all other rules against the capped request. */
function prepare({ rules }: CompiledPolicy, input: DecisionInput) {
  const askedCost = costUnder(input, undefined);
  const asked = rules.length > 0 ? viewsOf(input, askedCost) : [];
  let cap: number | undefined;
  for (const { rule, matches } of rules) {
    if (rule.action === 'constrain_max_output_tokens' && !rule.preview && asked.some(matches))
      cap = Math.min(cap ?? Infinity, rule.params.cap_tokens);
  }
  const cappedCost = costUnder(input, cap);
  const capped = cappedCost === askedCost ? asked : viewsOf(input, cappedCost);
  return { cap, viewsFor: ({ action }: Rule) => (action === 'constrain_max_output_tokens' ? asked : capped) };
}

const isUnjudged = ({ argumentConditions, appliesToTool }: CompiledRule, views: Attributes[]) =>
  argumentConditions.length > 0 && !views.some((fields) => appliesToTool(fields, { unjudged: false }));

/**
 * The rules whose conditions hold, in order, and the smallest output cap among them. Those that are also `unjudged`
 * hold or not by a comparison on arguments that has no result in the facts.
 */
export function matchRules(policy: CompiledPolicy, input: DecisionInput) {
  const { cap, viewsFor } = prepare(policy, input);
  const matched = policy.rules.filter(({ rule, matches }) => viewsFor(rule).some(matches));
  const unjudged =
    input.facts.kind === 'tool' ? matched.filter((each) => isUnjudged(each, viewsFor(each.rule))) : [];
  return { cap, matched, unjudged };
}

/**
 * For a request with no cap that stays clear of a rule on cost only for as long as its answer is short: whether
 * it still does under a given cap. Undefined for any other request.
 */
export function silenceUnder({ rules }: CompiledPolicy, input: DecisionInput, matched: CompiledRule[]) {
  if (input.demand.output_tokens !== null) return undefined;
  const silent = rules.filter((each) => each.readsCost && !matched.includes(each));
  if (silent.length === 0) return undefined;
  const staysSilent = (cap: number) => {
    const views = viewsOf(input, costUnder(input, cap));
    return !silent.some(({ matches }) => views.some(matches));
  };
  return staysSilent(UNBOUNDED_TOKENS) ? undefined : staysSilent;
}

interface LeafTrace {
  actual: unknown;
  matched: boolean;
  /** Why it is neither true nor false. */
  undecided?: 'other_kind' | 'mixed' | 'unreadable' | 'not_judged';
}

function traceLeaf(leaf: Leaf, facts: Facts, fields: Attributes): LeafTrace {
  const isTool = facts.kind === 'tool';
  if (isTool && 'field' in leaf && readsArguments(leaf)) {
    const result = recordedIn(facts.argument_results, resultKey(leaf)) ?? 'not_judged';
    return {
      actual: null,
      matched: result === true,
      ...(typeof result === 'string' && { undecided: result }),
    };
  }
  if (isTool ? readsModel(leaf) : readsArguments(leaf))
    return { actual: null, matched: false, undecided: 'other_kind' };
  const actual = 'field' in leaf ? (readField(fields, leaf.field) ?? null) : null;
  return { actual, matched: compileCondition(leaf)(fields) };
}

/** For each rule, whether its condition held for a request, and which of its leaves did. */
export function trace(inForce: CompiledPolicy, input: DecisionInput) {
  const policy = withKeyRules(inForce, input);
  const { viewsFor } = prepare(policy, input);
  return policy.rules.map(({ rule, source, matches }) => {
    const matching = viewsFor(rule).find(matches);
    const fields = matching ?? viewsFor(rule)[0] ?? {};
    const conditions = leavesOf(rule.if).map(([path, leaf]) => ({
      path,
      condition: leaf,
      ...traceLeaf(leaf, input.facts, fields),
    }));
    return { ...source, action: rule.action, matched: matching !== undefined, conditions };
  });
}
