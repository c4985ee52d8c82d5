const TIMESTAMP = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(?:\.(\d+))?(Z|[+-]\d\d:?\d\d)?$/;

const DAY_MS = 86_400_000;
const FORMATTED = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{6}Z$/;

/** A call has nine times to format, and `toISOString` is slow, so it is asked only when the day changes. */
let today = { start: NaN, text: '' };

const padded = (value: number, digits: number) => String(Math.floor(value)).padStart(digits, '0');

/** A time as evidence writes it: UTC, with six fractional digits. */
export function formatTime(time: Date): string {
  const start = Math.floor(time.getTime() / DAY_MS) * DAY_MS;
  if (start !== today.start) today = { start, text: time.toISOString().slice(0, -'00:00:00.000Z'.length) };
  const since = time.getTime() - start;
  const clock = `${padded(since / 3_600_000, 2)}:${padded((since / 60_000) % 60, 2)}:${padded((since / 1000) % 60, 2)}`;
  return `${today.text}${clock}.${padded(since % 1000, 3)}000Z`;
}

function splitTime(text: string): { seconds: string; micros: string; zone: string } | undefined {
  const [, date, clock, fraction = '', zone = 'Z'] = TIMESTAMP.exec(text) ?? [];
  if (date === undefined) return undefined;
  return { seconds: `${date}T${clock}`, micros: fraction.padEnd(6, '0').slice(0, 6), zone };
}

/** A time as the record hash spells it: six fractional digits, the zone dropped without conversion. */
export function hashedTime(text: string): string | undefined {
  if (FORMATTED.test(text)) return text.slice(0, -1);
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
