import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mistyped, outcomesOf } from '../../../../test/support/damage.js';
import { instantOf } from './values.js';

test('an instant reads the same in any zone and spelling, to the microsecond', () => {
  const millis = fc.integer({ min: 0, max: Date.UTC(9000, 0) });
  const spelling = fc.tuple(fc.constantFrom('T', ' '), fc.constantFrom(':', ''));
  const two = (number) => String(number).padStart(2, '0');
  fc.assert(
    fc.property(
      millis,
      fc.nat(999),
      fc.integer({ min: -720, max: 840 }),
      spelling,
      (time, micros, ahead, [gap, colon]) => {
        const local = new Date(time + ahead * 60_000).toISOString().slice(0, -1).replace('T', gap);
        const zone = `${ahead < 0 ? '-' : '+'}${two(Math.floor(Math.abs(ahead) / 60))}${colon}${two(Math.abs(ahead) % 60)}`;
        expect(instantOf(local + String(micros).padStart(3, '0') + zone)).toBe(
          BigInt(time) * 1000n + BigInt(micros),
        );
      },
    ),
    { seed: 9, numRuns: 300 },
  );
});

test('a mistyped time is an instant or none, and never throws', async () => {
  const times = mistyped('2026-05-01T09:30:00.123456+02:00', [...'019-+:.TZ \0\n٣']);
  expect(await outcomesOf(times, 500, (text) => typeof instantOf(text))).toEqual(['bigint', 'undefined']);
});
