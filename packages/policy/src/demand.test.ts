import { expect, test } from 'vitest';
import { formatDollars } from './demand.js';

test.each([
  [0, '$0.00'],
  [1, '$0.000001'],
  [5000, '$0.005'],
  [20_000, '$0.02'],
  [25_000, '$0.025'],
  [100_000, '$0.10'],
  [1_000_010, '$1.00001'],
  [100_000_000, '$100.00'],
])('%i micro-dollars are written %s', (micros, text) => {
  expect(formatDollars(micros)).toBe(text);
});
