import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dollars } from './dollars.js';

test('every amount converts exactly, as a number or as text', () => {
  fc.assert(
    fc.property(fc.bigInt(0n, 10n ** 15n), fc.nat(15), (drawn, shift) => {
      const micros = drawn / 10n ** BigInt(shift);
      const text = `${micros / 1_000_000n}.${String(micros % 1_000_000n).padStart(6, '0')}`;
      for (const given of [Number(text), text, `$${text}`])
        expect(dollars().parse(given)).toBe(Number(micros));
    }),
    {
      seed: 1,
      numRuns: 300,
      examples: [
        [1_005_000n, 0],
        [1n, 0],
        [10n ** 15n, 0],
      ],
    },
  );
});

test.each([0.0000001, 1.0000005, -1, '1,000', '12,50', '5 USD', '', 1e21, null])(
  '%j is no amount',
  (given) => {
    expect(dollars().safeParse(given).error.issues[0].message).toContain('expected dollars such as 12.50');
  },
);

test.each([
  ['$1,000', 1000],
  ['1,000.50', 1000.5],
  ['1,000,000', 1e6],
  [' $12,345.5 ', 12_345.5],
])('%j is read with its thousands', (given, amount) => expect(dollars().parse(given)).toBe(amount * 1e6));

test.each(['1,000', '$12,50', '$0,125', '1.000,50'])(
  'the comma in %j is named, and not guessed at',
  (given) => {
    expect(dollars().safeParse(given).error.issues[0].message).toContain(
      'This comma could be a decimal point',
    );
  },
);

test('an amount past the most is refused', () => {
  expect(dollars(1e9).safeParse(1000.000001).error.issues[0].message).toBe('must be at most $1000.00');
});
