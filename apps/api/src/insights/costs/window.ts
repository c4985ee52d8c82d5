import { invalidRequest } from '../../platform/errors.js';

/** The lengths of bucket that the rollups keep, in seconds. */
export const GRAINS = { day: 86_400, hour: 3600, minute: 60 } as const;
export type Interval = keyof typeof GRAINS;

export const WINDOW_HOURS = { '1h': 1, '24h': 24, '7d': 7 * 24, '30d': 30 * 24, '90d': 90 * 24 } as const;
export type WindowKey = keyof typeof WINDOW_HOURS;

const MAX_POINTS = 1500;
const HOUR_MS = 3_600_000;

/** From `from` up to but not including `to`, both whole minutes. */
export interface Window {
  key: WindowKey | 'custom';
  from: Date;
  to: Date;
}

export interface Span {
  grain: number;
  from: Date;
  to: Date;
}

const roundTo = (grain: number, round: (value: number) => number, time: Date) =>
  new Date(round(time.getTime() / (grain * 1000)) * grain * 1000);

/** Both ends round up, so that windows which touch neither overlap nor leave a gap. */
export function windowOf(query: { window?: WindowKey; from?: Date; to?: Date }, now: Date): Window {
  if (query.window && query.from) throw invalidRequest('from', 'cannot be given together with window');
  const to = roundTo(GRAINS.minute, Math.ceil, query.to ?? new Date(now.getTime() + 1));
  if (!query.from) {
    const key = query.window ?? '24h';
    return { key, from: new Date(to.getTime() - WINDOW_HOURS[key] * HOUR_MS), to };
  }
  const from = roundTo(GRAINS.minute, Math.ceil, query.from);
  if (from >= to) throw invalidRequest('from', 'must be at least a minute before the end of the window');
  return { key: 'custom', from, to };
}

/** Covers a window exactly, with the fewest buckets that are no longer than `coarsest`. */
export function spansOf(window: Pick<Window, 'from' | 'to'>, coarsest: Interval = 'day'): Span[] {
  const cover = (from: Date, to: Date, [grain, ...finer]: number[]): Span[] => {
    if (grain === undefined || from >= to) return [];
    const [start, end] = [roundTo(grain, Math.ceil, from), roundTo(grain, Math.floor, to)];
    if (start >= end) return cover(from, to, finer);
    return [...cover(from, start, finer), { grain, from: start, to: end }, ...cover(end, to, finer)];
  };
  const grains = Object.values(GRAINS).filter((grain) => grain <= GRAINS[coarsest]);
  return cover(window.from, window.to, grains);
}

export function defaultInterval({ from, to }: Window): Interval {
  const hours = (to.getTime() - from.getTime()) / HOUR_MS;
  if (hours <= 3) return 'minute';
  return hours <= WINDOW_HOURS['7d'] ? 'hour' : 'day';
}

/** The start of every interval that the window touches. */
export function bucketsOf({ from, to }: Window, interval: Interval): Date[] {
  const step = GRAINS[interval] * 1000;
  const first = roundTo(GRAINS[interval], Math.floor, from).getTime();
  const length = Math.ceil((to.getTime() - first) / step);
  if (length > MAX_POINTS) {
    const problem = `gives ${length} points, and the most is ${MAX_POINTS}; choose a longer one or a shorter window`;
    throw invalidRequest('interval', problem);
  }
  return Array.from({ length }, (_, index) => new Date(first + index * step));
}
