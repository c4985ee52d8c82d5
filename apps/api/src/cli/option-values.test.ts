import { InvalidArgumentError } from 'commander';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { mistyped, outcomesOf } from '../../../../test/support/damage.js';
import { limitOption, subjectValue, timeValue } from './option-values.js';

test('a span is counted from now, in its unit and direction', () => {
  const now = Date.UTC(2026, 4, 1);
  vi.setSystemTime(now);
  onTestFinished(() => void vi.useRealTimers());
  const units = fc.constantFrom(['m', 1], ['h', 60], ['d', 24 * 60]);
  fc.assert(
    fc.property(fc.nat(99_999), units, (count, [unit, minutes]) => {
      const minutesTo = (direction) => (Date.parse(timeValue(direction)(count + unit)) - now) / 60_000;
      expect([0 - minutesTo('ago'), minutesTo('ahead')]).toEqual([count * minutes, count * minutes]);
    }),
    { seed: 9 },
  );
});

test.each([
  ['30d', timeValue('ago'), (time) => expect(time).toMatch(/^\d{4}-\d\d-\d\d/)],
  [
    'user:42',
    subjectValue,
    ({ type, id }, text) => expect([text.split(':')[0], `${type}:${id}`]).toEqual([type, text]),
  ],
  ['200', limitOption(1).parseArg, (count, text) => expect([String(count), count > 0]).toEqual([text, true])],
])('a mistyped %s is read as it stands, or refused with what was expected', async (sound, parse, check) => {
  const outcomes = await outcomesOf(mistyped(sound, [...'09-+.:e mhdx\n\0', '99999']), 300, (text) => {
    try {
      check(parse(text), text);
      return 'read';
    } catch (error) {
      if (!(error instanceof InvalidArgumentError)) throw error;
      expect(error.message).toMatch(/^Expected /);
      return 'refused';
    }
  });
  expect(outcomes).toEqual(['read', 'refused']);
});
