import type { Condition } from '../conditions.js';
import type { Rule } from '../document.js';
import { asksForReview } from '../effects.js';
import type { KeyLimits } from '../facts.js';
import type { RuleOverrides } from '../overrides.js';
import { canPickModel, inside } from './audience.js';
import { comparisonWarnings } from './comparisons.js';
import { contradictionIn, tautologyIn } from './contradictions.js';
import { comparisonsInLogic } from './logic-comparisons.js';
import { listProblem, modelProblem, partProblem, spellingProblem, starProblem } from './names.js';
import { perProblem } from './scopes.js';
import { at, below, type Surroundings, type Warning } from './surroundings.js';
import { prefixedNameProblem } from './tool-names.js';
import { toolRuleWarnings } from './tool-rules.js';
import { capProblem, costProblem } from './units.js';

/** For one policy. Nobody reads more, and they are likely to be one mistake repeated. */
const MAX_WARNINGS = 50;

const isAlways = (condition: Condition) => 'all' in condition && condition.all.length === 0;

function conditionWarnings(condition: Condition, negated: boolean, around: Surroundings): Warning[] {
  // What a `not` leaves out is named inside it, so either way the names belong to the servers that the part itself picks.
  const known = 'field' in condition || 'not' in condition ? around : inside(condition, around);
  const ofParts = (joint: string, parts: Condition[]) =>
    parts.flatMap((part, index) => below(`${joint}[${index}]`, conditionWarnings(part, negated, known)));
  const never = 'This never holds. For "always", write {"all": []}.';
  if ('field' in condition)
    return [...comparisonWarnings(condition, negated, known), ...at('value', costProblem(condition))];
  if ('all' in condition)
    return [...ofParts('all', condition.all), ...at('all', contradictionIn(condition.all))];
  if ('any' in condition)
    return condition.any.length > 0
      ? [...ofParts('any', condition.any), ...at('any', tautologyIn(condition.any))]
      : at('any', never);
  if ('not' in condition)
    return isAlways(condition.not)
      ? at('not', never)
      : below('not', conditionWarnings(condition.not, !negated, known));
  const messages = comparisonsInLogic(condition.logic)
    .flatMap((each) => comparisonWarnings(each, negated, known))
    .map(({ message }) => message);
  return [...new Set(messages)].flatMap((message) => at('logic', message));
}

/** @param flag the setting that makes the list take any spelling, unless it is on already */
function modelListWarnings(path: string, models: string[], flag: string | false, known: Surroundings) {
  return models.flatMap((name, index) => {
    const misread = flag && spellingProblem(name, known);
    const problem =
      modelProblem(name, known) ??
      partProblem(name, known) ??
      (misread ? `${misread} Set ${flag} to true.` : undefined);
    return at(`${path}[${index}]`, problem);
  });
}

const toolListWarnings = (path: string, tools: string[], known: Surroundings, onlyMcp: boolean) =>
  tools.flatMap((name, index) =>
    at(
      `${path}[${index}]`,
      listProblem(name) ?? starProblem(name) ?? prefixedNameProblem(name, known, onlyMcp),
    ),
  );

function paramsWarnings(rule: Rule, known: Surroundings): Warning[] {
  switch (rule.action) {
    case 'deny_if_model_not_in':
      return modelListWarnings(
        'allowed',
        rule.params.allowed,
        !rule.params.with_snapshots && 'with_snapshots',
        known,
      );
    case 'deny_if_tool_not_in':
      return toolListWarnings('allowed', rule.params.allowed, known, !canPickModel(rule.if, known));
    case 'deny_if_tool_in':
      return toolListWarnings('denied', rule.params.denied, known, !canPickModel(rule.if, known));
    default:
      return [...at('per', perProblem(rule, known)), ...at('cap_micros', capProblem(rule))];
  }
}

/** What in one rule will not do as its author is likely to mean. Paths begin inside the rule. */
export function ruleWarnings(rule: Rule, known: Surroundings): Warning[] {
  return [
    ...below('if', conditionWarnings(rule.if, false, known)),
    ...toolRuleWarnings(rule, known),
    ...below('params', paramsWarnings(rule, known)),
  ];
}

/**
 * The same for a policy's rules. A warning changes nothing about how they decide.
 *
 * @example
 * policyWarnings([{ if: { field: 'subject.id', op: 'eq', value: 42 }, action: 'deny' }], surroundings);
 * // [{ path: 'rules[0].if.value', message: 'subject.id is text, and 42 is a number, …' }]
 */
export function policyWarnings(rules: readonly Rule[], known: Surroundings): Warning[] {
  const bindsAll = (action: string) =>
    rules.findIndex((rule) => rule.action === action && !rule.preview && isAlways(rule.if));
  const [deniesAll, listsModels] = [bindsAll('deny'), bindsAll('deny_if_model_not_in')];
  const overruled = (index: number, does: string) =>
    `allow makes no exception to another rule, and rules[${index}] ${does} every request. Put this condition in a "not" on that rule.`;
  const exceptionProblem = (rule: Rule) => {
    if (rule.action !== 'allow') return undefined;
    if (deniesAll >= 0) return overruled(deniesAll, 'denies');
    const isMeantAsOne = listsModels >= 0 && !isAlways(rule.if) && !asksForReview({ rule, source: null });
    return isMeantAsOne ? overruled(listsModels, 'limits the models of') : undefined;
  };
  return rules
    .flatMap((rule, index) =>
      below(`rules[${index}]`, [...ruleWarnings(rule, known), ...at('action', exceptionProblem(rule))]),
    )
    .slice(0, MAX_WARNINGS);
}

/** The same for the models and tools that a key may use. */
export const keyWarnings = ({ models = [], tools = [] }: KeyLimits, known: Surroundings) => [
  ...modelListWarnings('models', models, false, known),
  ...toolListWarnings('tools', tools, known, true),
];

/** The same for a project's overrides. */
export function overrideWarnings(overrides: RuleOverrides, known: Surroundings): Warning[] {
  const flag = !overrides.allowed_models_with_snapshots && 'allowed_models_with_snapshots';
  return modelListWarnings('allowed_models', overrides.allowed_models ?? [], flag, known).slice(
    0,
    MAX_WARNINGS,
  );
}
