import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dollars, dollarsText, parseDollars } from './money.js';

test('an amount survives a trip through a field', () => {
  fc.assert(
    fc.property(fc.maxSafeNat(), (micros) => void expect(parseDollars(dollarsText(micros))).toBe(micros)),
    { seed: 1, examples: [[0], [1], [10_000_000], [100_000]] },
  );
});

test.each([
  ['1.005', 1_005_000],
  [' $1,250.50 ', 1_250_500_000],
  ['.25', 250_000],
  ['0', 0],
])('reads %j exactly', (text, micros) => {
  expect(parseDollars(text)).toBe(micros);
});

test.each(['', '$', '1,5', '0,500', '-1', '1e3', '0.0000001', '99999999999999'])('refuses %j', (text) => {
  expect(parseDollars(text)).toBeUndefined();
});

test('never shows a small cost as nothing', () => {
  expect([0, 1, 210, 12_340, 1_234_567_000].map(dollars)).toEqual([
    '$0.00',
    '$0.000001',
    '$0.000210',
    '$0.0123',
    '$1,234.57',
  ]);
});
