import { z } from 'zod';
import type { KeyLimits } from '#policy';
import { dollars } from './dollars.js';

type Budget = NonNullable<KeyLimits['budgets']>[number];

const WINDOWS: [Budget['window'], RegExp][] = [
  ['daily', /^(d|day|daily)$/],
  ['weekly', /^(w|wk|week|weekly)$/],
  ['monthly', /^(mo|month|monthly)$/],
  ['quarterly', /^(quarter|quarterly)$/],
  ['total', /^total$/],
  ['request', /^(request|call)$/],
];
const EXPECTED =
  'expected dollars and a period, such as 5/day. The periods are day, week, month, quarter, total and request.';

/** A budget as people say it: `5/day`, `$100 per month`. */
export const budgetText = z
  .string({ error: EXPECTED })
  .transform((text, context): Budget => {
    const [amount, ...period] = text
      .trim()
      .toLowerCase()
      .split(/[\s/]+/);
    const word = period.join(' ').replace(/^(per|a|in) /, '');
    const [window] = WINDOWS.find(([, words]) => words.test(word)) ?? [];
    const { data: cap_micros, error } = dollars().safeParse(amount);
    if (window && cap_micros !== undefined) return { window, cap_micros };
    context.addIssue((window && error?.issues[0]?.message) ?? EXPECTED);
    return z.NEVER;
  })
  .describe('Dollars and a period, such as 5/day.');
