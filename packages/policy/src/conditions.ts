import { RE2JS } from 're2js';
import { z } from 'zod';
import { closedObject, oneOf } from './authoring.js';
import type { Attributes } from './facts.js';
import { fieldProblem, readField } from './fields.js';
import { holds, logicProblem, strict, toStrictLogic } from './logic.js';
import { patternProblem } from './patterns.js';

type Scalar = string | number | boolean | null;
type Value = Scalar | Scalar[];

interface OperatorDefinition {
  /** What is wrong with `value` for this operator, if anything. */
  problem(value: Value | undefined): string | undefined;
  toLogic(field: object, value: Value | undefined): object;
}

const takes = (what: string, fits: (value: unknown) => boolean) => (value: unknown) =>
  fits(value) ? undefined : `expected ${what} for this operator`;
const oneValue = takes(
  'one value (for a list, use in or not_in)',
  (v) => v !== undefined && !Array.isArray(v),
);
const aList = takes('a list', Array.isArray);
const aNumber = takes('a number', (value) => typeof value === 'number');
const aText = takes('text', (value) => typeof value === 'string');

const compares = (name: string, problem: OperatorDefinition['problem']): OperatorDefinition => ({
  problem,
  toLogic: (field, value) => strict(name, field, value),
});
const comparesLength = (name: string): OperatorDefinition => ({
  problem: aNumber,
  toLogic: (field, value) => strict(name, strict('length', field), value),
});

// `neq` and `not_in` hold on a missing field: leaving a field out must not dodge a deny rule.
const DEFINITIONS = {
  eq: compares('==', oneValue),
  neq: compares('!=', oneValue),
  in: compares('member', aList),
  not_in: { problem: aList, toLogic: (field, list) => ({ '!': [strict('member', field, list)] }) },
  gt: compares('>', aNumber),
  gte: compares('>=', aNumber),
  lt: compares('<', aNumber),
  lte: compares('<=', aNumber),
  contains: { problem: oneValue, toLogic: (field, part) => strict('in', part, field) },
  exists: {
    problem: takes('true or false', (value) => value === undefined || typeof value === 'boolean'),
    toLogic: (field, wanted) => strict('==', strict('exists', field), wanted ?? true),
  },
  starts_with: compares('starts_with', aText),
  ends_with: compares('ends_with', aText),
  matches_regex: {
    problem: (pattern) => aText(pattern) ?? patternProblem(String(pattern)),
    toLogic: (field, pattern) => strict('matches', field, RE2JS.compile(String(pattern))),
  },
  len_gt: comparesLength('>'),
  len_gte: comparesLength('>='),
  len_lt: comparesLength('<'),
  len_lte: comparesLength('<='),
} satisfies Record<string, OperatorDefinition>;

export type Operator = keyof typeof DEFINITIONS;
export const OPERATORS = Object.keys(DEFINITIONS) as Operator[];

export type Leaf = { field: string; op: Operator; value?: Value } | { logic: Attributes };
export type Condition = { all: Condition[] } | { any: Condition[] } | { not: Condition } | Leaf;

const scalar = z.union([z.string(), z.number(), z.boolean(), z.null()]);

const comparison = closedObject({
  field: z.string().min(1).max(256),
  op: oneOf('operator', OPERATORS),
  value: z
    .union([scalar, z.array(scalar)], { error: 'expected text, a number, true, false or a list of them' })
    .optional(),
}).superRefine(({ field, op, value }, context) => {
  const problems = { field: fieldProblem(field), value: DEFINITIONS[op].problem(value) };
  for (const [key, message] of Object.entries(problems))
    if (message) context.addIssue({ code: 'custom', path: [key], message });
});

const logic = z.record(z.string(), z.unknown()).superRefine((written, context) => {
  const problem = logicProblem(written);
  if (problem) context.addIssue(problem);
});

export const conditionSchema: z.ZodType<Condition> = z
  .lazy(() =>
    z.union(
      [
        comparison,
        closedObject({ all: z.array(conditionSchema) }),
        closedObject({ any: z.array(conditionSchema) }),
        closedObject({ not: conditionSchema }),
        closedObject({ logic }),
      ],
      { error: 'expected a condition. For "always", write {"all": []}.' },
    ),
  )
  .meta({ id: 'Condition' });

function toLogic(condition: Condition): unknown {
  if ('all' in condition) return { and: [true, ...condition.all.map(toLogic)] };
  if ('any' in condition) return { or: [false, ...condition.any.map(toLogic)] };
  if ('not' in condition) return { '!': [toLogic(condition.not)] };
  if ('logic' in condition) return toStrictLogic(condition.logic);
  return DEFINITIONS[condition.op].toLogic(strict('var', condition.field), condition.value);
}

export function compileCondition(condition: Condition): (fields: Attributes) => boolean {
  if ('all' in condition && condition.all.length === 0) return () => true;
  const compiled = toLogic(condition);
  return (fields) => holds(compiled, fields);
}

/** Every leaf of a condition, with its path from `at`. */
export function leavesOf(condition: Condition, at = 'if'): [path: string, leaf: Leaf][] {
  if ('all' in condition) return condition.all.flatMap((each, i) => leavesOf(each, `${at}.all[${i}]`));
  if ('any' in condition) return condition.any.flatMap((each, i) => leavesOf(each, `${at}.any[${i}]`));
  return 'not' in condition ? leavesOf(condition.not, `${at}.not`) : [[at, condition]];
}

/** Each leaf of a condition, the value that it read and whether it held. */
export function traceCondition(condition: Condition, fields: Attributes) {
  return leavesOf(condition).map(([path, leaf]) => ({
    path,
    condition: leaf,
    actual: 'field' in leaf ? (readField(fields, leaf.field) ?? null) : null,
    matched: compileCondition(leaf)(fields),
  }));
}
