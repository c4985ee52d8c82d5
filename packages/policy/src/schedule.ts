import { z } from 'zod';
import { closedObject, oneOf } from './authoring.js';

const DAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] as const;
const MINUTE_MS = 60_000;

const clockIn = (timeZone: string) =>
  new Intl.DateTimeFormat('en-US', {
    timeZone,
    weekday: 'short',
    hour: '2-digit',
    minute: '2-digit',
    hourCycle: 'h23',
  });

/** Only newer runtimes take an offset such as `+02:00`, and a decision must replay on any of them. */
function isNamedZone(name: string): boolean {
  try {
    return /^[A-Za-z]/.test(name) && Boolean(clockIn(name));
  } catch {
    return false;
  }
}

const timeOfDay = z.string().regex(/^(([01]\d|2[0-3]):[0-5]\d|24:00)$/, 'expected a time such as 09:00');

export const scheduleSchema = closedObject({
  time_zone: z.string().refine(isNamedZone, 'expected an IANA time zone such as Europe/Berlin or UTC'),
  days: z.array(oneOf('day', DAYS)).min(1).max(7),
  from: timeOfDay,
  to: timeOfDay.describe('Exclusive. If it is before `from`, the period ends on the next day.'),
}).refine(({ from, to }) => from !== to, {
  path: ['to'],
  error: 'equals from. For a whole day, write 00:00 to 24:00.',
});
export type Schedule = z.infer<typeof scheduleSchema>;

export function compileSchedule({ time_zone, days, from, to }: Schedule): (time: number) => boolean {
  const clock = clockIn(time_zone);
  const isOpenAt = (time: number) => {
    const parts = Object.fromEntries(clock.formatToParts(time).map(({ type, value }) => [type, value]));
    const now = `${parts.hour}:${parts.minute}`;
    const today = DAYS.findIndex((day) => day === parts.weekday?.toLowerCase());
    const opens = (index: number) => days.some((day) => day === DAYS.at(index));
    if (from < to) return opens(today) && now >= from && now < to;
    return (opens(today) && now >= from) || (opens(today - 1) && now < to);
  };
  // Formatting takes microseconds, and the answer holds for the whole minute.
  let known = { minute: NaN, open: false };
  return (time) => {
    const minute = Math.floor(time / MINUTE_MS);
    if (known.minute !== minute) known = { minute, open: isOpenAt(time) };
    return known.open;
  };
}
