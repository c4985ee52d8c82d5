export const ROUNDED =
  'An argument is a whole number too large to pass on exactly, so nothing was called. Send it as a string.';

/** JavaScript writes a number from here up with an exponent, as its sender will have. */
const EXPONENT_FROM = 1e21;

/** Whether `JSON.parse` may have changed the last digits of an id. Keel would refuse the number, if it saw them. */
export function holdsRoundedNumber(value: unknown): boolean {
  if (typeof value === 'number')
    return Math.abs(value) > Number.MAX_SAFE_INTEGER && Math.abs(value) < EXPONENT_FROM;
  return typeof value === 'object' && value !== null && Object.values(value).some(holdsRoundedNumber);
}
