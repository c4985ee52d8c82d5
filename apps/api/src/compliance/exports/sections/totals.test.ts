import { expect, test } from 'vitest';
import { periodStart } from './totals.js';

test.each([
  ['2026-03-01T23:59:59.999Z', 'day', '2026-03-01'],
  ['2026-03-01T23:59:59.999Z', 'week', '2026-02-23'],
  ['2026-03-02T00:00:00.000Z', 'week', '2026-03-02'],
  ['2026-01-01T00:00:00.000Z', 'week', '2025-12-29'],
  ['2028-02-29T12:00:00.000Z', 'month', '2028-02-01'],
] as const)('%s lies in the %s that begins on %s', (time, period, start) => {
  expect(periodStart(new Date(time), period)).toBe(start);
});
