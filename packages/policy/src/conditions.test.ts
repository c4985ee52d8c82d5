import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileCondition, conditionSchema } from './conditions.js';

const holds = (condition, context) => compileCondition(conditionSchema.parse(condition))({ context });

test.each([
  ['eq', 1, '1', false],
  ['eq', null, null, false],
  ['neq', 'free', undefined, true],
  ['not_in', ['free'], undefined, true],
  ['in', ['abc'], 'b', false],
  ['lt', 5, undefined, false],
  ['lt', 5, '1', false],
  ['contains', 'b', 'abc', true],
  ['contains', 'b', ['abc'], false],
  ['exists', undefined, false, true],
  ['exists', false, null, true],
  ['matches_regex', '(?i)b+', 'aBc', true],
  ['len_lte', 1, '🙂', true],
  ['len_lt', 5, undefined, false],
])('%s %j on %j is %s', (op, value, actual, expected) => {
  expect(holds({ field: 'context.x', op, value }, { x: actual })).toBe(expected);
});

test.each([
  [{ '<': [{ var: 'context.missing' }, 5] }, false],
  [{ '<': [{ '-': [{ var: 'context.missing' }, 1] }, 5] }, false],
  [{ '!!': { var: 'context.constructor' } }, false],
  [{ '==': [{ var: 'context.n' }, '3'] }, false],
  [{ '<': [1, { '*': [{ var: 'context.n' }, 2] }, 7] }, true],
  [{ '==': [{ '-': { var: 'context.n' } }, -3] }, true],
  [{ '==': [{ var: ['context.missing', 9] }, 9] }, true],
  [{ '==': [{ cat: ['a', { var: 'context.trap' }] }, 'a'] }, false],
  [{ some: [{ var: 'context.list' }, { '>': [{ var: '' }, 1] }] }, true],
  [{ missing: ['context.n'] }, false],
])('JSON Logic %j is %s, with nothing coerced or inherited', (logic, expected) => {
  expect(holds({ logic }, { n: 3, list: [1, 2], trap: { toString: 1 } })).toBe(expected);
});

/** The language as its manual describes it, with no JSON Logic and no RE2. */
function reference(condition, context) {
  if (condition.all) return condition.all.every((each) => reference(each, context));
  if (condition.any) return condition.any.some((each) => reference(each, context));
  if (condition.not) return !reference(condition.not, context);
  const { op, value } = condition;
  const name = condition.field.slice('context.'.length);
  const actual = Object.hasOwn(context, name) ? context[name] : null;
  if (actual === null) return op === 'neq' || op === 'not_in' || (op === 'exists' && value === false);
  const text = typeof actual === 'string';
  const size = text ? [...actual].length : typeof actual === 'object' ? Object.keys(actual).length : NaN;
  const number = op.startsWith('len_') ? size : typeof actual === 'number' ? actual : NaN;
  return {
    eq: () => actual === value,
    neq: () => actual !== value,
    in: () => value.includes(actual),
    not_in: () => !value.includes(actual),
    gt: () => number > value,
    gte: () => number >= value,
    lt: () => number < value,
    lte: () => number <= value,
    contains: () =>
      text
        ? typeof value === 'string' && actual.includes(value)
        : Array.isArray(actual) && value !== null && actual.includes(value),
    exists: () => value,
    starts_with: () => text && actual.startsWith(value),
    ends_with: () => text && actual.endsWith(value),
    matches_regex: () => text && new RegExp(value, 'u').test(actual),
  }[op.replace('len_', '')]();
}

test('compiled conditions agree with a plain reference evaluator', () => {
  const text = fc.constantFrom('', 'a', 'ab', 'ba', '1', '0', 'true', '🙂');
  const number = fc.constantFrom(-1, 0, 1, 1.5, 2);
  const scalar = fc.oneof(text, number, fc.constantFrom(true, false, null));
  const list = fc.array(scalar, { maxLength: 3 });
  const leaf = (value, ...ops) =>
    fc.record({
      field: fc.constantFrom('context.a', 'context.b', 'context.constructor'),
      op: fc.constantFrom(...ops),
      value,
    });
  const { condition } = fc.letrec((tie) => ({
    condition: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(
        leaf(scalar, 'eq', 'neq', 'contains'),
        leaf(list, 'in', 'not_in'),
        leaf(number, 'gt', 'gte', 'lt', 'lte', 'len_gt', 'len_gte', 'len_lt', 'len_lte'),
        leaf(fc.boolean(), 'exists'),
        leaf(text, 'starts_with', 'ends_with'),
        leaf(fc.constantFrom('^a', 'b$', '\\d', '^.$'), 'matches_regex'),
      ),
      fc.record({ all: fc.array(tie('condition'), { maxLength: 3 }) }),
      fc.record({ any: fc.array(tie('condition'), { maxLength: 3 }) }),
      fc.record({ not: tie('condition') }),
    ),
  }));
  const fact = fc.oneof(scalar, list, fc.constant({ var: 'context.a' }));
  const context = fc.record({ a: fact, b: fact }, { requiredKeys: [], noNullPrototype: true });
  fc.assert(
    fc.property(condition, context, (written, facts) => {
      expect(holds(written, facts)).toBe(reference(written, facts));
    }),
    { seed: 3, numRuns: 4000 },
  );
});
