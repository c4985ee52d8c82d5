import fc from 'fast-check';
import { expect, test } from 'vitest';
import { costOf } from './demand.js';
import { visibleFields } from './fields.js';
import { bucketStart } from './meters.js';

const times = fc.date({ min: new Date(0), max: new Date('2200-01-01'), noInvalidDate: true });

test('a cost is exact on both sides of the largest sum that a double holds', () => {
  const line = fc.tuple(fc.integer({ min: 0, max: 2 ** 27 }), fc.integer({ min: 0, max: 2 ** 27 }));
  const nearTheEdge = fc.integer({ min: -2e6, max: 0 }).map((step) => [[1, 2 ** 53 - 1 + step]]);
  fc.assert(
    fc.property(fc.oneof(fc.array(line, { maxLength: 4 }), nearTheEdge), (lines) => {
      const exact = lines.reduce((sum, [quantity, rate]) => sum + BigInt(quantity) * BigInt(rate), 999_999n);
      expect(costOf(lines)).toBe(Number(exact / 1_000_000n));
    }),
    { seed: 2, numRuns: 2000 },
  );
});

test("months and quarters start where the calendar's do, in whatever order they are asked for", () => {
  const monthEnds = fc.integer({ min: -1, max: 1 }).map((step) => new Date(Date.UTC(2027, 3) + step));
  fc.assert(
    fc.property(fc.oneof(times, monthEnds), fc.integer({ min: -1, max: 1 }), (time, ahead) => {
      const [year, month] = [time.getUTCFullYear(), time.getUTCMonth()];
      expect(bucketStart('monthly', time.getTime(), ahead)).toBe(Date.UTC(year, month + ahead));
      expect(bucketStart('quarterly', time.getTime(), ahead)).toBe(
        Date.UTC(year, month - (month % 3) + 3 * ahead),
      );
    }),
    { seed: 2, numRuns: 1000 },
  );
});

test('rules see the hour in UTC, and the day of the week from Monday', () => {
  fc.assert(
    fc.property(times, (time) => {
      expect(visibleFields(time.getTime(), { attrs: {} }, null).context._keel).toMatchObject({
        request_hour_utc: time.getUTCHours(),
        request_day_of_week: (time.getUTCDay() + 6) % 7,
      });
    }),
    { seed: 2, numRuns: 500 },
  );
});
