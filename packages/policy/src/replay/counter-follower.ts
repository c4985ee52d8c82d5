import { current, move, type Posting } from '../counters.js';
import type { Counter, Counters } from '../facts.js';
import { isDerivedMeter, meterById, type Meter } from '../meters.js';
import { BoundedMap } from './bounded-map.js';
import { ReplayMismatch, expectSame } from './mismatch.js';

interface Followed {
  meter: Meter;
  /** By scope digest. Where the map is complete, a counter that is not in it is empty. */
  counters: BoundedMap<Counter>;
}

/** Keeps a project's counters as its chain moves them, and checks what decisions read against that. */
export class CounterFollower {
  readonly counts = { counters_checked: 0, counters_assumed: 0 };
  /** No request has been allowed since the chain began, so a meter that comes into force starts empty. */
  pristine = false;
  private readonly meters = new Map<string, Followed>();

  constructor(private readonly capacity: number) {}

  /** Follows these meters from now on. One that leaves and returns is counted afresh from history. */
  keepOnly(inForce: Meter[]): void {
    for (const [id, { meter }] of this.meters)
      if (!isDerivedMeter(meter) && !inForce.some((each) => each.id === id)) this.meters.delete(id);
    for (const { id } of inForce) this.followed(id);
  }

  check(scopes: Record<string, string>, read: Counters, now: number): void {
    for (const [id, scope] of Object.entries(scopes)) {
      const { meter, counters } = this.followed(id);
      const recorded = current(meter, read[id] ?? [], now);
      const known = counters.get(scope) ?? (counters.complete ? [] : undefined);
      this.counts[known ? 'counters_checked' : 'counters_assumed']++;
      if (known) expectSame('COUNTER', { [id]: recorded }, { [id]: current(meter, known, now) });
      else this.keep(id, scope, recorded);
    }
  }

  apply(posting: Posting, now: number): void {
    for (const [id, scope] of Object.entries(posting.counters)) {
      const { meter, counters } = this.followed(id);
      const known = counters.get(scope) ?? (counters.complete ? [] : undefined);
      if (known) this.keep(id, scope, move(meter, known, posting, now));
    }
    this.pristine = false;
  }

  keep(id: string, scope: string, counter: Counter): void {
    if (counter.some((bucket) => bucket.some((amount) => !(amount >= 0))))
      throw new ReplayMismatch('COUNTER', `it leaves a counter of ${id} below zero`);
    this.followed(id).counters.set(scope, counter);
  }

  private followed(id: string): Followed {
    let followed = this.meters.get(id);
    if (!followed) {
      followed = { meter: meterById(id), counters: new BoundedMap(this.capacity) };
      followed.counters.complete = this.pristine;
      this.meters.set(id, followed);
    }
    return followed;
  }
}
