import type { Micros } from './demand.js';
import type { Bucket, Counter } from './facts.js';
import { bucketExpiry, bucketStart, type Meter, type Unit } from './meters.js';

export interface Amounts {
  usd_micros: Micros;
  tokens: number;
}
export const NOTHING: Amounts = { usd_micros: 0, tokens: 0 };

/** How one event changes a request's counters. The server, the backtest and the verifier all apply these. */
export interface Movement {
  /** When the request's hold was taken, which fixes the window that it counts in however late it settles. */
  at: number;
  /** 1 when a hold is taken, 0 afterwards. */
  requests: number;
  held: Amounts;
  spent: Amounts;
}

/** A movement as its chain event records it, with the counters that it moved: scope digests by meter id. */
export interface Posting extends Movement {
  counters: Record<string, string>;
}

export function holding(at: number, hold: Amounts): Movement {
  return { at, requests: 1, held: hold, spent: NOTHING };
}

/** Swaps a hold for what was really used. */
export function settling(at: number, hold: Amounts, used: Amounts): Movement {
  return { at, requests: 0, held: { usd_micros: 0 - hold.usd_micros, tokens: 0 - hold.tokens }, spent: used };
}

/** Whether requests hold an amount on meters of this unit, rather than simply being counted. */
export const isHeld = (unit: Unit) => unit === 'usd_micros' || unit === 'tokens';

/** Gives SHA-256 of a text as hex. The caller supplies it, to use the fastest that its runtime has. */
export interface Hasher {
  sha256(text: string): string;
}

/** Stands for a scope in row keys and on the chain, which holds no caller's text. */
export function scopeDigest(hasher: Hasher, scope: string): string {
  return scope === '' ? '' : hasher.sha256(scope).slice(0, 32);
}

/** A counter without the buckets that have left its window. */
export function current({ window }: Meter, counter: Counter, now: number): Counter {
  return counter.filter(([latest]) => bucketExpiry(window, latest) > now);
}

export function move(
  each: Meter,
  counter: Counter,
  { at, requests, held, spent }: Movement,
  now: number,
): Counter {
  const live = current(each, counter, now);
  const start = bucketStart(each.window, at);
  const bucket = live.find(([latest]) => bucketStart(each.window, latest) === start);
  // A settlement that finds no bucket belongs to a window that has passed.
  if (!bucket && requests === 0) return live;
  const [latest, wasSpent, wasHeld] = bucket ?? [at, 0, 0];
  const moved: Bucket = isHeld(each.unit)
    ? [Math.max(latest, at), wasSpent + spent[each.unit], wasHeld + held[each.unit]]
    : [Math.max(latest, at), wasSpent + requests, 0];
  return bucket ? live.map((other) => (other === bucket ? moved : other)) : [...live, moved];
}

export function totals(counter: Counter): { spent: number; held: number } {
  return counter.reduce((sum, [, spent, held]) => ({ spent: sum.spent + spent, held: sum.held + held }), {
    spent: 0,
    held: 0,
  });
}
