import { setImmediate as nextTurn } from 'node:timers/promises';
import { Stop } from './stop.js';

/** Lets a stopping server wait for its calls, and cut those that outlast its patience. */
export class Shutdown {
  /** No new request is taken. */
  begun = false;
  private pending = 0;
  private readonly awaitingIdle: (() => void)[] = [];
  private readonly cutoff = new Stop();

  /** The time for finishing is up. */
  get overdue(): boolean {
    return this.cutoff.stopped;
  }

  /** Keeps the database open until `work` has ended, which may be after its caller has left. */
  waitFor(work: Promise<void>): Promise<void> {
    this.pending++;
    work.then(this.ended, this.ended);
    return work;
  }

  /** Calls `cut` if the time for finishing runs out. Gives the function that withdraws it. */
  whenOverdue(cut: () => void): () => void {
    return this.cutoff.whenStopped(cut);
  }

  cutShort(): void {
    this.cutoff.stop();
  }

  async idle(): Promise<void> {
    while (this.pending > 0) {
      await new Promise<void>((resolve) => this.awaitingIdle.push(resolve));
      // What waited for that work may start more.
      await nextTurn();
    }
  }

  private readonly ended = (): void => {
    if (--this.pending === 0) for (const wake of this.awaitingIdle.splice(0)) wake();
  };
}
