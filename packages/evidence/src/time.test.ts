import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatTime, hashedTime } from './time.js';

test('a time is written as toISOString would, with six fractional digits', () => {
  const edges = fc.integer({ min: -2, max: 2 }).map((step) => new Date(Date.UTC(2027, 0) + step));
  fc.assert(
    fc.property(fc.oneof(fc.date({ noInvalidDate: true }), edges), (time) => {
      expect(formatTime(time)).toBe(time.toISOString().replace('Z', '000Z'));
    }),
    { seed: 7, numRuns: 2000 },
  );
  expect(() => formatTime(new Date(NaN))).toThrow(RangeError);
});

test.each(['2026-05-01T12:00:00.500000Z', '2026-05-01 12:00:00.5', '2026-05-01T12:00:00.500000999+00:00'])(
  '%s is hashed to the microsecond, with no zone',
  (text) => {
    expect(hashedTime(text)).toBe('2026-05-01T12:00:00.500000');
  },
);
