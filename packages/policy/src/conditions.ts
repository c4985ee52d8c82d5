import { RE2JS } from 're2js';
import { z } from 'zod';
import { closedObject, oneOf } from './authoring.js';
import type { Attributes } from './facts.js';
import { fieldProblem, readPath } from './fields.js';
import { folderProblem, folderTest } from './folders.js';
import { contains, equal, holds, logicProblem, member, toStrictLogic } from './logic.js';
import { modelMatcher } from './model-names.js';
import { patternProblem } from './patterns.js';

type Scalar = string | number | boolean | null;
type Value = Scalar | Scalar[];

interface OperatorDefinition {
  /** What is wrong with `value` for this operator, if anything. */
  problem(value: Value | undefined): string | undefined;
  /** The test of a field's value, which is null if the field is missing. */
  test(value: Value | undefined): (field: unknown, fields: Attributes) => boolean;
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

type Order = (a: number, b: number) => boolean;
const ORDERS = {
  gt: (a, b) => a > b,
  gte: (a, b) => a >= b,
  lt: (a, b) => a < b,
  lte: (a, b) => a <= b,
} satisfies Record<string, Order>;

function lengthOf(value: unknown): number | null {
  if (typeof value === 'string') return [...value].length;
  return typeof value === 'object' && value !== null ? Object.keys(value).length : null;
}

const compares = (inOrder: Order, measure = (field: unknown) => field): OperatorDefinition => ({
  problem: aNumber,
  test: (bound) => (field) => {
    const amount = measure(field);
    return typeof amount === 'number' && typeof bound === 'number' && inOrder(amount, bound);
  },
});
const onText = (fits: (text: string, part: string) => boolean): OperatorDefinition => ({
  problem: aText,
  test: (part) => (field) => typeof field === 'string' && typeof part === 'string' && fits(field, part),
});

// `neq` and `not_in` hold on a missing field: leaving a field out must not dodge a deny rule.
const DEFINITIONS = {
  eq: { problem: oneValue, test: (value) => (field) => equal(field, value) },
  neq: { problem: oneValue, test: (value) => (field) => !equal(field, value) },
  in: { problem: aList, test: (list) => (field) => member(field, list) },
  not_in: { problem: aList, test: (list) => (field) => !member(field, list) },
  gt: compares(ORDERS.gt),
  gte: compares(ORDERS.gte),
  lt: compares(ORDERS.lt),
  lte: compares(ORDERS.lte),
  contains: { problem: oneValue, test: (part) => (field) => contains(field, part) },
  exists: {
    problem: takes('true or false', (value) => value === undefined || typeof value === 'boolean'),
    test: (wanted) => (field) => (field !== null) === (wanted ?? true),
  },
  starts_with: onText((text, start) => text.startsWith(start)),
  ends_with: onText((text, end) => text.endsWith(end)),
  matches_regex: {
    problem: (pattern) => aText(pattern) ?? patternProblem(String(pattern)),
    test(pattern) {
      const expression = RE2JS.compile(String(pattern));
      return (field) => typeof field === 'string' && expression.test(field);
    },
  },
  matches_model: {
    problem: takes("a model's name or a list of them", (value) => {
      const names = [value].flat();
      return names.length > 0 && names.every((name) => typeof name === 'string' && name.trim() !== '');
    }),
    test(names) {
      const matches = modelMatcher([names].flat().map(String));
      return (field, { provider }) => typeof field === 'string' && matches(String(provider), field);
    },
  },
  within_folder: {
    problem: folderProblem,
    test(folders) {
      const isWithin = folderTest([folders].flat().map(String));
      return (field) => {
        const paths = [field].flat();
        return paths.length > 0 && paths.every((path) => typeof path === 'string' && isWithin(path));
      };
    },
  },
  len_gt: compares(ORDERS.gt, lengthOf),
  len_gte: compares(ORDERS.gte, lengthOf),
  len_lt: compares(ORDERS.lt, lengthOf),
  len_lte: compares(ORDERS.lte, lengthOf),
} satisfies Record<string, OperatorDefinition>;

export type Operator = keyof typeof DEFINITIONS;
export const OPERATORS = Object.keys(DEFINITIONS) as Operator[];

export type Comparison = { field: string; op: Operator; value?: Value };
export type Leaf = Comparison | { logic: Attributes };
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

export function compileCondition(condition: Condition): (fields: Attributes) => boolean {
  if ('all' in condition) {
    const parts = condition.all.map(compileCondition);
    return (fields) => parts.every((part) => part(fields));
  }
  if ('any' in condition) {
    const parts = condition.any.map(compileCondition);
    return (fields) => parts.some((part) => part(fields));
  }
  if ('not' in condition) {
    const negated = compileCondition(condition.not);
    return (fields) => !negated(fields);
  }
  if ('logic' in condition) {
    const strict = toStrictLogic(condition.logic);
    return (fields) => holds(strict, fields);
  }
  const path = condition.field.split('.');
  const test = DEFINITIONS[condition.op].test(condition.value);
  return (fields) => test(readPath(fields, path) ?? null, fields);
}

/** Whether a comparison holds when its field has a value. */
export function holdsFor(comparison: Comparison): (value: unknown) => boolean {
  const holds = compileCondition({ ...comparison, field: 'value' });
  return (value) => holds({ value });
}

/** Every leaf of a condition, with its path from `at`. */
export function leavesOf(condition: Condition, at = 'if'): [path: string, leaf: Leaf][] {
  if ('all' in condition) return condition.all.flatMap((each, i) => leavesOf(each, `${at}.all[${i}]`));
  if ('any' in condition) return condition.any.flatMap((each, i) => leavesOf(each, `${at}.any[${i}]`));
  return 'not' in condition ? leavesOf(condition.not, `${at}.not`) : [[at, condition]];
}
