import { isOutage } from '../platform/database/outage.js';
import { unavailable } from '../platform/errors.js';
import { log } from '../platform/log.js';
import type { ProjectWriter, Submission } from './project-writer.js';

/** Bounds how long one project keeps the event loop, and the size of one statement. */
const MAX_BATCH = 128;
export const MAX_WAITING = 2048;

interface Settlers {
  resolve: (value: unknown) => void;
  reject: (reason: unknown) => void;
}
type Batched = Submission & Settlers;
type Exclusive = { exclusive: () => Promise<unknown> } & Settlers;

function answer(batch: Batched[], outcomes: PromiseSettledResult<unknown>[]): void {
  outcomes.forEach((outcome, index) => {
    if (outcome.status === 'fulfilled') batch[index]?.resolve(outcome.value);
    else batch[index]?.reject(outcome.reason);
  });
}

/**
 * One project's waiting work. Whatever arrived during the previous commit is committed as one batch.
 * There is no timer, so a lone request waits for nothing, and batches grow exactly as load does.
 */
export class ProjectQueue {
  private readonly waiting: (Batched | Exclusive)[] = [];
  private draining = false;

  constructor(readonly writer: ProjectWriter) {}

  get isFull(): boolean {
    return this.waiting.length >= MAX_WAITING;
  }

  push(work: Submission | Pick<Exclusive, 'exclusive'>): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.waiting.push(Object.assign(work, { resolve, reject }));
      if (!this.draining) void this.drain();
    });
  }

  private async drain(): Promise<void> {
    this.draining = true;
    for (let next = this.waiting[0]; next; next = this.waiting[0]) {
      if ('exclusive' in next) {
        this.waiting.shift();
        await next.exclusive().then(next.resolve, next.reject);
      } else {
        await this.commit(this.takeBatch());
      }
    }
    this.draining = false;
  }

  private takeBatch(): Batched[] {
    const batch: Batched[] = [];
    for (const work of this.waiting) {
      if ('exclusive' in work || batch.push(work) === MAX_BATCH) break;
    }
    this.waiting.splice(0, batch.length);
    return batch;
  }

  private async commit(batch: Batched[]): Promise<void> {
    try {
      const outcomes = await this.writer.commit(batch);
      // The next batch is sent first, so that Postgres writes it while the callers of this one go on.
      if (this.waiting.length > 0) setImmediate(answer, batch, outcomes);
      else answer(batch, outcomes);
    } catch (error) {
      if (isOutage(error)) {
        // Those behind would each wait out a timeout of their own, so they are refused now.
        log.warn({ err: error }, 'the ledger cannot reach the database');
        const refusal = unavailable(
          'The database cannot be reached, so nothing can be permitted. Try again shortly.',
          error,
        );
        for (const work of [...batch, ...this.waiting.splice(0)]) work.reject(refusal);
      } else if (batch.length === 1) {
        batch[0]?.reject(error);
      } else {
        // Postgres refused some row. Halving finds its command, which then fails alone.
        const half = batch.length >> 1;
        await this.commit(batch.slice(0, half));
        await this.commit(batch.slice(half));
      }
    }
  }
}
