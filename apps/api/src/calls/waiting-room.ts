import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';

/** Nothing tells one replica that a hold has ended on another, so a waiting call also asks again this often. */
const POLL_MS = 250;
/** Past this many in one project, a call is told at once to come back later. */
const MAX_WAITING = 256;
/** How long after calls have had to wait those that follow still leave each other room. */
const CROWDED_MS = 15 * 60_000;

/** One call's place among those that wait. */
export interface Place {
  /** Resolves when a hold may have ended. */
  turn(): Promise<void>;
  leave(): void;
}

/** The calls that wait, in the order in which they came, each with what wakes it. */
type Queue = Map<Place, (() => void) | undefined>;

/** Where calls wait while only the holds of others are in their way. It is this replica's alone. */
@Injectable()
export class WaitingRoom {
  private readonly queues = new Map<string, Queue>();
  /** By project: the most calls that have lately waited at once. */
  private readonly crowds = new LRUCache<string, number>({ max: 10_000, ttl: CROWDED_MS });

  /** How many calls a project's room should be shared between. */
  sharedBy(projectId: string): number {
    return this.crowds.size === 0 ? 1 : 1 + (this.crowds.get(projectId) ?? 0);
  }

  isFull(projectId: string): boolean {
    return (this.queues.get(projectId)?.size ?? 0) >= MAX_WAITING;
  }

  enter(projectId: string): Place {
    const queue = this.queues.get(projectId) ?? new Map<Place, (() => void) | undefined>();
    const place: Place = {
      turn: () =>
        new Promise((resolve) => {
          const timer = setTimeout(resolve, POLL_MS);
          queue.set(place, () => resolve(clearTimeout(timer)));
        }),
      leave: () => {
        queue.delete(place);
        if (queue.size === 0) this.queues.delete(projectId);
      },
    };
    this.queues.set(projectId, queue.set(place, undefined));
    if (queue.size >= (this.crowds.get(projectId) ?? 0)) this.crowds.set(projectId, queue.size);
    return place;
  }

  /** Tells a project's waiting calls, the longest waiting first, that a hold has ended. */
  wake(projectId: string): void {
    for (const wake of this.queues.get(projectId)?.values() ?? []) wake?.();
  }
}
