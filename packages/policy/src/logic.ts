/**
 * JSON Logic with strict operators. The library's own coerce, so that a missing field is "less than 5",
 * and its `var` reads inherited properties. What an author writes is rewritten to these.
 */
import jsonLogic, { type RulesLogic } from 'json-logic-js';
import { unknownName } from './authoring.js';
import { fieldProblem, isArgumentField, readField } from './fields.js';

type Operation = (this: unknown, ...values: unknown[]) => unknown;

const isNumber = (value: unknown) => typeof value === 'number';
const isText = (value: unknown) => typeof value === 'string';
export const equal = (a: unknown, b: unknown) => a != null && a === b;
export const member = (item: unknown, list: unknown) =>
  Array.isArray(list) && list.some((each) => equal(item, each));
export const contains = (whole: unknown, part: unknown) =>
  isText(whole) ? isText(part) && whole.includes(part) : member(part, whole);

/** Holds if every value is a number and each neighbouring pair is in order, as in `{"<": [1, x, 5]}`. */
const ordered =
  (inOrder: (a: number, b: number) => boolean): Operation =>
  (...values) =>
    values.length > 1 &&
    values.every(isNumber) &&
    values.slice(1).every((b, i) => inOrder(values[i] ?? NaN, b));

const arithmetic =
  (combine: (a: number, b: number) => number): Operation =>
  (...values) =>
    values.length > 0 && values.every(isNumber) ? values.reduce((a, b) => combine(a, b)) : null;

/** Operators under the names that JSON Logic gives them. */
const STANDARD: Record<string, Operation> = {
  var(path, fallback) {
    return (path === '' ? this : readField(this, String(path))) ?? fallback ?? null;
  },
  missing(...paths) {
    return paths.filter((path) => (readField(this, String(path)) ?? '') === '');
  },
  '==': equal,
  '===': equal,
  '!=': (a, b) => !equal(a, b),
  '!==': (a, b) => !equal(a, b),
  '>': ordered((a, b) => a > b),
  '>=': ordered((a, b) => a >= b),
  '<': ordered((a, b) => a < b),
  '<=': ordered((a, b) => a <= b),
  in: (part, whole) => contains(whole, part),
  '+': arithmetic((a, b) => a + b),
  '-': (...values) => arithmetic((a, b) => a - b)(...(values.length === 1 ? [0, ...values] : values)),
  '*': arithmetic((a, b) => a * b),
  '/': arithmetic((a, b) => a / b),
  '%': arithmetic((a, b) => a % b),
  min: arithmetic(Math.min),
  max: arithmetic(Math.max),
  cat: (...values) => (values.every((value) => isText(value) || isNumber(value)) ? values.join('') : null),
};

for (const [name, operation] of Object.entries(STANDARD)) jsonLogic.add_operation(`keel_${name}`, operation);

/** The library's operators that are strict already. */
export const LOOPS = ['some', 'all', 'none'];
const CONTROL = ['if', '?:', 'and', 'or', '!', '!!', ...LOOPS];
const OPERATORS = [...Object.keys(STANDARD), ...CONTROL];

export function operationOf(logic: object): [name: string, values: unknown[]] {
  const [name, values] = (Object.entries(logic)[0] ?? ['', []]) as [string, unknown];
  return [name, Array.isArray(values) ? values : [values]];
}

const pathsOf = (name: string, values: unknown[]) =>
  name === 'var' ? [values[0]] : name === 'missing' ? values : [];

/** The fields that JSON Logic reads, less those of a loop's element. */
export function pathsIn(logic: unknown): string[] {
  if (typeof logic !== 'object' || logic === null) return [];
  if (Array.isArray(logic)) return logic.flatMap(pathsIn);
  const [name, values] = operationOf(logic);
  return [...pathsOf(name, values).map(String), ...pathsIn(LOOPS.includes(name) ? values[0] : values)];
}

/** What is wrong with JSON Logic that an author wrote, if anything. */
export function logicProblem(logic: unknown, inLoop = false): string | undefined {
  if (typeof logic !== 'object' || logic === null) return undefined;
  if (Array.isArray(logic)) return logic.map((each) => logicProblem(each, inLoop)).find(Boolean);
  if (Object.keys(logic).length !== 1) return 'holds an object that does not name exactly one operator';
  const [name, values] = operationOf(logic);
  if (!OPERATORS.includes(name)) return unknownName('JSON Logic operator', name, OPERATORS);
  const paths = pathsOf(name, values);
  if (!paths.every(isText)) return `needs a path in quotes after "${name}"`;
  if (!inLoop && paths.some((path) => path === 'arguments' || isArgumentField(path)))
    return 'reads a tool\'s arguments, which JSON Logic cannot. Write {"field": "arguments.…", "op", "value"}, and join it to the rest with all, any or not.';
  // Inside a loop a path is relative to the element.
  const unknownField = inLoop ? undefined : paths.map(fieldProblem).find(Boolean);
  if (unknownField) return unknownField;
  if (!LOOPS.includes(name)) return logicProblem(values, inLoop);
  if (inLoop) return 'nests one of some, all and none inside another';
  return logicProblem(values[0]) ?? logicProblem(values.slice(1), true);
}

/** An author's JSON Logic, on the strict operators. */
export function toStrictLogic(logic: unknown): unknown {
  if (typeof logic !== 'object' || logic === null) return logic;
  if (Array.isArray(logic)) return logic.map(toStrictLogic);
  const [name, values] = operationOf(logic);
  const rewritten = values.map(toStrictLogic);
  return { [CONTROL.includes(name) ? name : `keel_${name}`]: rewritten };
}

export function holds(logic: unknown, fields: object): boolean {
  return jsonLogic.truthy(jsonLogic.apply(logic as RulesLogic, fields));
}
