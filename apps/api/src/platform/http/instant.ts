import { z } from 'zod';

/** A space stands for the plus sign that a query string has turned into one. */
const TIME =
  /^(\d{4}-\d\d-\d\d)[T ](\d\d?):(\d\d)(:\d\d(?:\.\d+)?)?(?: ?(Z|UTC|GMT)|(?: ?([+-])| {1,2})(\d\d)(?::?(\d\d))?)?$/i;

/** Rewrites the ways in which people, `date` and Postgres write a time as RFC 3339. No zone is ever assumed. */
function toRfc3339(given: unknown, context: z.RefinementCtx): unknown {
  if (typeof given !== 'string') return given;
  const text = given.trim();
  const [, day, hour, minute, seconds = ':00', utc, sign = '+', hours, minutes = '00'] =
    TIME.exec(text) ?? [];
  if (!hour) return text;
  if (!utc && !hours)
    context.addIssue('has no time zone. End it with Z for UTC, or an offset such as +02:00');
  return `${day}T${hour.padStart(2, '0')}:${minute}${seconds}${hours ? `${sign}${hours}:${minutes}` : 'Z'}`;
}

/** A time in a request: RFC 3339, or a date, which means its first instant in UTC. */
export const instant = z
  .preprocess(
    (given: string, context) => toRfc3339(given, context),
    z.union([z.iso.datetime({ offset: true }), z.iso.date()], {
      error: 'expected a time such as 2026-05-01T00:00:00Z',
    }),
  )
  .transform((text) => new Date(text))
  .refine((date) => date.getTime() >= 0 && date.getUTCFullYear() <= 9999, {
    error: 'expected a year from 1970 to 9999',
  });
