/**
 * Whether a rule applies to a call, where a leaf of its condition need not be true or false.
 *
 * Each `not` is pushed down to the leaves, and a leaf is asked whether it counts towards the rule. One about the other
 * kind of call never counts, negated or not. One on an argument that is in doubt always does.
 */
import { compileArgumentTest, recordedIn, resultKey, type ArgumentResult } from './arguments.js';
import { compileCondition, leavesOf, type Comparison, type Condition, type Leaf } from './conditions.js';
import type { Rule } from './document.js';
import type { Attributes, Facts } from './facts.js';
import { mainName } from './fields.js';
import { fieldsOf, isModelAction, readsArguments, readsModel } from './kinds.js';
import { operationOf } from './logic.js';

/** Whether a leaf counts, if what it reads is not known. */
export interface Assumptions {
  /** For a comparison on arguments that has no result in the facts. */
  unjudged: boolean;
  /** For a leaf that reads the time, the cost, a digest or the request's id. Absent if those are known. */
  varying?: boolean;
}

type Test = (fields: Attributes, assume: Assumptions) => boolean;

export interface ArgumentCondition extends Comparison {
  key: string;
  judge: (args: unknown) => ArgumentResult;
}

export interface Applicability {
  appliesToModel: (fields: Attributes) => boolean;
  appliesToTool: Test;
  argumentConditions: ArgumentCondition[];
}

const NEVER = () => false;
const VARYING =
  /^(?:estimated_cost|context\._keel\.request_|attrs\.(?:arguments|definition)_digest$|resource\.id$)/;

/** JSON Logic's own `and`, `or` and `!` as conditions, so that they too join leaves of both kinds. */
function unfolded(logic: Attributes): Condition | undefined {
  const [name, values] = operationOf(logic);
  const parts = values.map((value): Condition => {
    const isOperation = typeof value === 'object' && value !== null && !Array.isArray(value);
    return { logic: isOperation ? (value as Attributes) : { if: [value, true, false] } };
  });
  const [first] = parts;
  if (!first) return undefined;
  if (name === 'and') return { all: parts };
  if (name === 'or') return { any: parts };
  return name === '!' ? { not: first } : name === '!!' ? first : undefined;
}

/** Compiles the `all`, `any` and `not` of a condition, around what `counts` makes of each leaf. */
export function compileJoints(
  condition: Condition,
  counts: (leaf: Leaf, wanted: boolean) => Test,
  wanted = true,
): Test {
  if ('not' in condition) return compileJoints(condition.not, counts, !wanted);
  if ('field' in condition) return counts(condition, wanted);
  if ('logic' in condition) {
    const inner = unfolded(condition.logic);
    return inner ? compileJoints(inner, counts, wanted) : counts(condition, wanted);
  }
  const parts = ('all' in condition ? condition.all : condition.any).map((each) =>
    compileJoints(each, counts, wanted),
  );
  return 'all' in condition === wanted
    ? (fields, assume) => parts.every((part) => part(fields, assume))
    : (fields, assume) => parts.some((part) => part(fields, assume));
}

function countsPlainly(leaf: Leaf, wanted: boolean): (fields: Attributes) => boolean {
  const holds = compileCondition(leaf);
  return (fields) => holds(fields) === wanted;
}

const countsForModel = (leaf: Leaf, wanted: boolean) =>
  readsArguments(leaf) ? NEVER : countsPlainly(leaf, wanted);

/** @param inDoubt whether a comparison that is in doubt counts */
function countsForTool(leaf: Leaf, wanted: boolean, inDoubt: boolean): Test {
  if ('field' in leaf && readsArguments(leaf)) {
    const key = resultKey(leaf);
    return (fields, { unjudged }) => {
      const result = recordedIn(fields.argument_results as Facts['argument_results'], key);
      if (result === undefined) return unjudged;
      return typeof result === 'boolean' ? result === wanted : inDoubt;
    };
  }
  if (readsModel(leaf)) return NEVER;
  const counts = countsPlainly(leaf, wanted);
  const varies = fieldsOf(leaf).some((field) => VARYING.test(mainName(field)));
  return varies ? (fields, { varying }) => varying ?? counts(fields) : counts;
}

export function applicabilityOf(rule: Rule): Applicability {
  const argumentConditions = leavesOf(rule.if).flatMap(([, leaf]) =>
    'field' in leaf && readsArguments(leaf)
      ? { ...leaf, key: resultKey(leaf), judge: compileArgumentTest(leaf) }
      : [],
  );
  // Every other action restricts a call. A plain `allow` only puts its name to one, which it should not do in doubt.
  const restricts = rule.action !== 'allow' || Boolean(rule.approval_requirement ?? rule.require_attestation);
  const forModel = argumentConditions.length > 0 ? compileJoints(rule.if, countsForModel) : undefined;
  let forTool: Test | undefined;
  return {
    appliesToModel: forModel ? (fields) => forModel(fields, { unjudged: false }) : compileCondition(rule.if),
    // Compiled when first asked for, since most projects call no tool.
    appliesToTool: isModelAction(rule)
      ? NEVER
      : (fields, assume) =>
          (forTool ??= compileJoints(rule.if, (leaf, wanted) => countsForTool(leaf, wanted, restricts)))(
            fields,
            assume,
          ),
    argumentConditions,
  };
}
