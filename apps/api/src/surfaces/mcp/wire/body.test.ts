import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assertExactNumbers } from './body.js';

function isTaken(text: string): boolean {
  try {
    assertExactNumbers(text);
    return true;
  } catch {
    return false;
  }
}

test('takes a whole number exactly if it is written again as the same number', () => {
  const near = fc.tuple(
    fc.integer({ min: 50, max: 68 }),
    fc.integer({ min: -2000, max: 2000 }),
    fc.boolean(),
  );
  fc.assert(
    fc.property(near, ([power, offset, isNegative]) => {
      const written = String((2n ** BigInt(power) + BigInt(offset)) * (isNegative ? -1n : 1n));
      expect(isTaken(`{"n":${written}}`)).toBe(JSON.stringify(JSON.parse(written)) === written);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test('takes whatever JSON.stringify writes', () => {
  const values = fc.oneof(
    fc.jsonValue(),
    fc.double(),
    fc.bigInt().map((digits) => `\\"${digits}`),
  );
  fc.assert(
    fc.property(fc.array(values), (value) => void expect(isTaken(JSON.stringify(value))).toBe(true)),
    { seed: 1, numRuns: 1000 },
  );
});

test.each([
  ['0.10000000000000001', true],
  ['1000000000000000000000', true],
  ['0e999', true],
  ['9007199254740993.0', false],
  ['1e999', false],
  ['1e-999', false],
])('%s is taken: %s', (written, taken) => {
  expect(isTaken(`[${written}]`)).toBe(taken);
});

test('reads a whole body of escapes, or of digits', () => {
  expect(isTaken(`["${'\\n'.repeat(2_100_000)}",9007199254740993]`)).toBe(false);
  expect(isTaken(`["${'\\n'.repeat(2_100_000)}",9007199254740991]`)).toBe(true);
  expect(isTaken(`[9007199254740993.${'0'.repeat(4_000_000)}]`)).toBe(false);
});
