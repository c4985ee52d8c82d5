import { z } from 'zod';
import { formatDollars, type Micros } from '#policy';

const AMOUNT = /^\$?(\d{1,10})(?:\.(\d{1,6})0*)?$/;
const EXPECTED = 'expected dollars such as 12.50, with no sign, no comma and at most six decimals';

/**
 * Dollars, as a number or as text, read as micro-dollars. The digits are moved and never multiplied, since
 * 1.005 × 1e6 is 1004999.9999999999. No amount has more than 15 digits, so a number prints as it was written.
 */
export const dollars = (most: Micros = 1e15) =>
  z
    .union([z.number(), z.string()], {
      error: ({ input }) => (input === undefined ? 'is required' : EXPECTED),
    })
    .transform((given, context): Micros => {
      const [, whole, fraction = ''] = AMOUNT.exec(String(given)) ?? [];
      const micros = Number(`${whole}${fraction.padEnd(6, '0')}`);
      if (micros <= most) return micros;
      context.addIssue(whole ? `must be at most ${formatDollars(most)}` : EXPECTED);
      return z.NEVER;
    })
    .describe('In dollars, with at most six decimals.');
