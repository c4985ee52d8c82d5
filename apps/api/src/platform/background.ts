import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { withBackend, createPostgresBackend, Queue, Worker } from 'bullmq';
import { Redis } from 'ioredis';
import type { Database } from './database/database.js';
import { StartupError, describeError } from './errors.js';
import { log } from './log.js';

/** Asks for the work of a stored row to be done. The row, not the queue, is the record of that work. */
export type Enqueue = (projectId: string, id: string) => void;

interface JobData {
  projectId: string;
  id: string;
}

const JOB_OPTIONS = { removeOnComplete: true, removeOnFail: true };
/** How long a stopping server waits for the queue's store to take its leave, once its own work is done. */
const FAREWELL_MS = 2000;
/** How soon a worker asks again after its store has failed. BullMQ's own 15 seconds would outlast most outages. */
const RETRY_MS = 1000;

function atMost(milliseconds: number, pending: Promise<unknown>): Promise<unknown> {
  const timer = new AbortController();
  return Promise.race([pending, sleep(milliseconds, undefined, timer)]).finally(() => timer.abort());
}

/** Work that no request waits for: BullMQ jobs, on Redis or else on Postgres, and periodic tasks. */
export class Background {
  private readonly stopping = new AbortController();
  private readonly closers: (() => Promise<unknown>)[] = [];

  private constructor(
    private readonly database: Database,
    private readonly redis: Redis | undefined,
  ) {
    setMaxListeners(0, this.stopping.signal);
  }

  static async open(database: Database, redisUrl: string | undefined): Promise<Background> {
    if (!redisUrl) return new Background(database, undefined);
    const redis = new Redis(redisUrl, { maxRetriesPerRequest: null, lazyConnect: true });
    let failure: unknown;
    redis.on('error', (error) => (failure = error));
    try {
      await redis.connect();
    } catch (error) {
      redis.disconnect();
      throw new StartupError(
        `Cannot connect to Redis (${describeError(failure ?? error)}). Check REDIS_URL, or unset it to run jobs on Postgres.`,
      );
    }
    let wasUp = true;
    redis.on('ready', () => (wasUp = true));
    redis.on('reconnecting', () => {
      if (wasUp) log.warn('Redis cannot be reached; queued work waits in the database until it is back');
      wasUp = false;
    });
    return new Background(database, redis);
  }

  /**
   * Starts a worker. A job may be lost or run twice, so `work` must claim its row first, and a periodic
   * task must enqueue the rows that are still waiting.
   */
  queue(name: string, concurrency: number, work: (projectId: string, id: string) => Promise<void>): Enqueue {
    const running = new Set<Promise<void>>();
    const { queue, worker } = this.connect(name, concurrency, ({ data }) => {
      if (this.stopping.signal.aborted) return Promise.resolve();
      const run = work(data.projectId, data.id).finally(() => running.delete(run));
      running.add(run);
      return run;
    });
    const report = (err: unknown) => log.warn({ err, queue: name }, 'background queue error');
    // An outage of Redis is logged once, where its connection is made, and not by every queue at every retry.
    const reportUnlessDown = (err: unknown) => this.isReachable && report(err);
    queue.on('error', reportUnlessDown);
    worker.on('error', reportUnlessDown);
    worker.on('failed', (_job, error) => report(error));
    this.closers.push(async () => {
      // BullMQ waits for its store, for ever if that is down. So only our own work is waited for without limit.
      const closed = Promise.allSettled([worker.close(!this.isReachable), queue.close()]);
      await Promise.allSettled(running);
      await atMost(FAREWELL_MS, closed);
    });
    return (projectId, id) => {
      // The client would keep every command in memory until Redis came back.
      if (this.isReachable && !this.stopping.signal.aborted)
        queue.add(name, { projectId, id }, { ...JOB_OPTIONS, jobId: id }).catch(reportUnlessDown);
    };
  }

  /** Runs `task` now and then again after each pause. Every replica runs it, so it must be idempotent. */
  every(name: string, pauseMs: number, task: () => Promise<void>): void {
    const { signal } = this.stopping;
    const loop = async () => {
      while (!signal.aborted) {
        await task().catch((err: unknown) => log.warn({ err, task: name }, 'periodic task failed'));
        await sleep(pauseMs, undefined, { signal }).catch(() => {});
      }
    };
    const running = loop();
    this.closers.push(() => running);
  }

  async close(): Promise<void> {
    this.stopping.abort();
    await Promise.all(this.closers.splice(0).map((close) => close()));
    this.redis?.disconnect();
  }

  private get isReachable(): boolean {
    return !this.redis || this.redis.status === 'ready';
  }

  private connect(name: string, concurrency: number, run: (job: { data: JobData }) => Promise<void>) {
    if (this.redis) {
      const connection = this.redis;
      return {
        queue: new Queue<JobData>(name, { connection }),
        worker: new Worker<JobData>(name, run, { connection, concurrency, runRetryDelay: RETRY_MS }),
      };
    }
    const postgres = withBackend(createPostgresBackend);
    const connection = { ...this.database.connection, migrate: true, max: 2 };
    return {
      queue: new postgres.Queue<JobData>(name, { connection }),
      worker: new postgres.Worker<JobData>(name, run, { connection, concurrency, runRetryDelay: RETRY_MS }),
    };
  }
}
