import { z } from 'zod';
import { formatDollars, type Micros } from '#policy';

const AMOUNT = /^\$?(\d{1,10})(?:\.(\d{1,6})0*)?$/;
const GROUPED = /^\$?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/;
/** A thousand to some writers, and one to others. */
const AMBIGUOUS = /^\d{1,3},\d{3}$/;
const EXPECTED = 'expected dollars such as 12.50 or $1,000, with no minus and at most six decimals';

function withoutGrouping(text: string): string {
  return GROUPED.test(text) && !AMBIGUOUS.test(text) ? text.replaceAll(',', '') : text;
}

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
      const text = withoutGrouping(String(given).trim());
      const [, whole, fraction = ''] = AMOUNT.exec(text) ?? [];
      const micros = Number(`${whole}${fraction.padEnd(6, '0')}`);
      if (micros <= most) return micros;
      const comma = text.includes(',') ? '. This comma could be a decimal point' : '';
      context.addIssue(whole ? `must be at most ${formatDollars(most)}` : EXPECTED + comma);
      return z.NEVER;
    })
    .describe('In dollars, with at most six decimals.');
