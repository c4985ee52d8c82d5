import type { Comparison, Operator } from '../conditions.js';
import { LOOPS, operationOf } from '../logic.js';

const EQUIVALENTS = new Map<string, Operator>([
  ['==', 'eq'],
  ['===', 'eq'],
  ['!=', 'neq'],
  ['!==', 'neq'],
  ['in', 'in'],
]);

const isOperation = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const isPlain = (value: unknown): value is Comparison['value'] =>
  [value].flat().every((each) => typeof each !== 'object' || each === null);

/** The field that a `var` reads. One with a default is meant to be missing at times, so it gives none. */
function fieldOf(logic: unknown): string | undefined {
  const [name, [path, ...fallback] = []] = isOperation(logic) ? operationOf(logic) : [];
  return name === 'var' && fallback.length === 0 ? String(path) : undefined;
}

/** The tests of a field against a value in JSON Logic, as comparisons. Any other use of a field is an `exists`. */
export function comparisonsInLogic(logic: unknown): Comparison[] {
  if (Array.isArray(logic)) return logic.flatMap(comparisonsInLogic);
  if (!isOperation(logic)) return [];
  const read = fieldOf(logic);
  if (read !== undefined) return [{ field: read, op: 'exists' }];
  const [name, values] = operationOf(logic);
  const op = EQUIVALENTS.get(name);
  const [subject, value] = op !== 'in' && isPlain(values[0]) ? values.toReversed() : values;
  const field = fieldOf(subject);
  if (op && field !== undefined && isPlain(value) && Array.isArray(value) === (op === 'in'))
    return [{ field, op, value }];
  // Inside a loop a path is relative to the element.
  return comparisonsInLogic(LOOPS.includes(name) ? values[0] : values);
}
