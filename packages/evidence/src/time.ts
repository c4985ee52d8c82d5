const TIMESTAMP = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(?:\.(\d+))?(Z|[+-]\d\d:?\d\d)?$/;

/** Everything in one ledger batch has the same time, and formatting a date is slow. */
let lastFormatted = { milliseconds: NaN, text: '' };

/** A time as evidence writes it: UTC, with six fractional digits. */
export function formatTime(time: Date): string {
  const milliseconds = time.getTime();
  if (milliseconds !== lastFormatted.milliseconds)
    lastFormatted = { milliseconds, text: `${time.toISOString().slice(0, -1)}000Z` };
  return lastFormatted.text;
}

function splitTime(text: string): { seconds: string; micros: string; zone: string } | undefined {
  const [, date, clock, fraction = '', zone = 'Z'] = TIMESTAMP.exec(text) ?? [];
  if (date === undefined) return undefined;
  return { seconds: `${date}T${clock}`, micros: fraction.padEnd(6, '0').slice(0, 6), zone };
}

/** A time as the record hash spells it: six fractional digits, the zone dropped without conversion. */
export function hashedTime(text: string): string | undefined {
  const parts = splitTime(text);
  return parts && `${parts.seconds}.${parts.micros}`;
}

/** Microseconds since the epoch, or undefined if `text` is not a timestamp. No zone means UTC. */
export function parseTime(text: unknown): bigint | undefined {
  const parts = typeof text === 'string' ? splitTime(text) : undefined;
  if (!parts) return undefined;
  const millis = Date.parse(parts.seconds + parts.zone);
  return Number.isNaN(millis) ? undefined : BigInt(millis) * 1000n + BigInt(parts.micros);
}
