import type { Facts } from './facts.js';
import { readField } from './fields.js';

export const CALENDAR_WINDOWS = ['daily', 'weekly', 'monthly', 'quarterly'] as const;
export type CalendarWindow = (typeof CALENDAR_WINDOWS)[number];

/** A UTC calendar period, all time, the last n seconds, or today and the n days before it. */
export type Window = CalendarWindow | 'total' | `${number}s` | `${number}d`;

export type Unit = 'usd_micros' | 'tokens' | 'requests' | 'repeats';

/**
 * What is counted, over which window, for each what. A meter belongs to no rule: it counts every allowed
 * request, and rules that name the same one share it. So editing a cap or a condition never resets a count.
 */
export interface Meter {
  id: string;
  unit: Unit;
  window: Window;
  /** `project`, `subject`, `key`, `tool` or a field path. */
  per: string;
}

export function meter(unit: Unit, window: Window, per = 'project'): Meter {
  return { id: `${unit}/${window}/${per}`, unit, window, per };
}

export function meterById(id: string): Meter {
  const [unit, window, per] = id.split('/');
  return meter(unit as Unit, window as Window, per);
}

/** Counts for every envelope, and is in force for any request that names one. */
export const ENVELOPE_METER = meter('usd_micros', 'total', 'budget_envelope_id');

/** Counts for a derived key, and is in force for that key's requests. */
export const isDerivedMeter = ({ per }: Meter) => per.startsWith('derived_keys.');

const NAMED_SCOPES = new Map([
  ['project', []],
  ['subject', ['subject.type', 'subject.id']],
  ['key', ['key_id']],
  ['tool', ['attrs.server', 'attrs.tool']],
]);

/** The fields whose values choose one of a meter's counters. */
export function scopeFields({ unit, per }: Meter): string[] {
  const fields = NAMED_SCOPES.get(per) ?? [per];
  return unit === 'repeats' ? [...fields, 'similarity_digest'] : fields;
}

/** Names the counter that some values choose. Requests that lack a value share one, so that none escapes. */
export function scopeOfValues(values: readonly unknown[]): string {
  const text = (value: unknown) => {
    const scalar = typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
    return scalar ? String(value) : '';
  };
  // Only the last value may hold a colon, or `a:b` + `c` would share a counter with `a` + `b:c`.
  const escaped = (value: unknown) => text(value).replace(/[%:]/g, encodeURIComponent);
  return [...values.slice(0, -1).map(escaped), text(values.at(-1))].join(':');
}

export function scopeOf(each: Meter, facts: Facts): string {
  return scopeOfValues(scopeFields(each).map((path) => readField(facts, path)));
}

const DAY_MS = 86_400_000;
/** A sliding window is kept as this many slices, which bounds its state at any rate of requests. */
const SLICES = 10;

export const isSliding = (window: Window) => window.endsWith('s');

/** The length of the steps in which a window is counted. Each bucket is a whole number of them. */
export function grainOf(window: Window): number {
  return isSliding(window) ? (parseInt(window) * 1000) / SLICES : DAY_MS;
}

/** The month last asked about, and the starts of those around it. Every call asks many times, and dates are slow. */
let known = { from: 0, to: 0, month: 0, starts: new Map<number, number>() };

function monthStart(time: number, span: number, ahead: number): number {
  if (time < known.from || time >= known.to) {
    const date = new Date(time);
    const month = (date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth();
    known = { from: Date.UTC(1970, month), to: Date.UTC(1970, month + 1), month, starts: new Map() };
  }
  const month = (Math.floor(known.month / span) + ahead) * span;
  let start = known.starts.get(month);
  if (start === undefined) known.starts.set(month, (start = Date.UTC(1970, month)));
  return start;
}

/** The first instant of the bucket that `time` falls in, or of the one `ahead` buckets later. */
export function bucketStart(window: Window, time: number, ahead = 0): number {
  if (window === 'total') return ahead > 0 ? Infinity : 0;
  if (window === 'monthly') return monthStart(time, 1, ahead);
  if (window === 'quarterly') return monthStart(time, 3, ahead);
  // Weeks begin on Monday, and the epoch was a Thursday.
  const [length, offset] = window === 'weekly' ? [7 * DAY_MS, 3 * DAY_MS] : [grainOf(window), 0];
  return (Math.floor((time + offset) / length) + ahead) * length - offset;
}

/** When a bucket stops counting, given the time of its latest charge. */
export function bucketExpiry(window: Window, latest: number): number {
  if (isSliding(window)) return latest + parseInt(window) * 1000;
  return bucketStart(window, latest, 1 + (window.endsWith('d') ? parseInt(window) : 0));
}

/** The earliest time at which a charge that still counts can have been made. */
export function windowStart(window: Window, now: number): number {
  if (isSliding(window)) return bucketStart(window, now, -SLICES);
  return bucketStart(window, now, window.endsWith('d') ? -parseInt(window) : 0);
}
