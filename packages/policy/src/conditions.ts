import jsonLogic, { type RulesLogic } from 'json-logic-js';
import type { Condition, Operator } from './document.js';
import { readField, type Attributes } from './facts.js';

type Comparison = (actual: unknown, expected: unknown) => boolean;

const equal: Comparison = (actual, expected) => actual != null && actual === expected;
const member: Comparison = (actual, list) => Array.isArray(list) && list.some((each) => equal(actual, each));
const numeric =
  (compare: (a: number, b: number) => boolean): Comparison =>
  (a, b) =>
    typeof a === 'number' && typeof b === 'number' && compare(a, b);

// JSON Logic's own operators coerce, so that a missing field is "less than 5". These do not.
// `neq` and `not_in` hold on a missing field: leaving a field out must not dodge a deny rule.
const COMPARISONS: Record<Operator, Comparison> = {
  eq: equal,
  neq: (actual, expected) => !equal(actual, expected),
  in: member,
  not_in: (actual, list) => !member(actual, list),
  gt: numeric((a, b) => a > b),
  gte: numeric((a, b) => a >= b),
  lt: numeric((a, b) => a < b),
  lte: numeric((a, b) => a <= b),
};

for (const [name, compare] of Object.entries(COMPARISONS)) jsonLogic.add_operation(`keel_${name}`, compare);
jsonLogic.add_operation('keel_field', function (this: unknown, path: string) {
  return readField(this, path);
});

function toLogic(condition: Condition): object {
  if ('all' in condition) return { and: [true, ...condition.all.map(toLogic)] };
  if ('any' in condition) return { or: [false, ...condition.any.map(toLogic)] };
  if ('not' in condition) return { '!': [toLogic(condition.not)] };
  return { [`keel_${condition.op}`]: [{ keel_field: [condition.field] }, condition.value] };
}

export function compileCondition(condition: Condition): (fields: Attributes) => boolean {
  const logic = toLogic(condition) as RulesLogic;
  return (fields) => jsonLogic.apply(logic, fields) === true;
}
