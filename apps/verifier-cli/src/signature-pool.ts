import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { findForgery, type SignatureCheck } from '#evidence';
import { nodePrimitives } from '#evidence/node';

/** Starting a thread costs about as much as checking this many, so a small file starts none. */
const CHECKED_IN_PLACE = 1024;
/** The one thread that reads cannot keep more than this busy. */
const MAX_THREADS = 3;

interface Thread {
  worker: Worker;
  /** A worker answers in the order in which it was asked. */
  waiting: { resolve(index: number): void; reject(error: unknown): void }[];
}

/** Checks signatures on worker threads, while the main thread reads on. */
export class SignaturePool {
  private readonly threads: Thread[] = [];
  private seen = 0;
  private fault: Error | undefined;

  findForgery(checks: SignatureCheck[]): Promise<number> {
    if ((this.seen += checks.length) <= CHECKED_IN_PLACE)
      return Promise.resolve(findForgery(nodePrimitives, checks));
    if (this.fault) return Promise.reject(this.fault);
    if (this.threads.length < Math.min(availableParallelism(), MAX_THREADS)) this.threads.push(this.start());
    const thread = this.threads.reduce((a, b) => (b.waiting.length < a.waiting.length ? b : a));
    return new Promise((resolve, reject) => {
      thread.worker.postMessage(checks);
      thread.waiting.push({ resolve, reject });
    });
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.map(({ worker }) => worker.terminate()));
  }

  private start(): Thread {
    // A worker keeps nothing between batches, and a young generation of the default size would only add memory.
    const worker = new Worker(new URL('./worker.js', import.meta.url), {
      resourceLimits: { maxYoungGenerationSizeMb: 4 },
    });
    const waiting: Thread['waiting'] = [];
    worker.on('message', (index: number) => waiting.shift()?.resolve(index));
    worker.on('error', (error) => {
      this.fault = error;
      for (const each of waiting.splice(0)) each.reject(error);
    });
    return { worker, waiting };
  }
}
