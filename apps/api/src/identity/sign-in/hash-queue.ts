import { unavailable } from '../../platform/errors.js';

export const MAX_WAITING_HASHES = 32;

/** Runs password hashes one at a time, so that a flood of them takes one core and no more. */
export class HashQueue {
  private last: Promise<unknown> = Promise.resolve();
  private waiting = 0;

  async run<Result>(hash: () => Promise<Result>): Promise<Result> {
    if (this.waiting >= MAX_WAITING_HASHES)
      throw unavailable('Too many sign-ins are waiting. Try again shortly.');
    this.waiting++;
    const result = this.last.then(hash).finally(() => this.waiting--);
    this.last = result.catch(() => {});
    return result;
  }
}
