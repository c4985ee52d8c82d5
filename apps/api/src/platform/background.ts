import { setTimeout as sleep } from 'node:timers/promises';
import { withBackend, createPostgresBackend, Queue, Worker } from 'bullmq';
import { Redis } from 'ioredis';
import { StartupError, describeError } from './errors.js';
import { log } from './log.js';

/** Asks for the work of a stored row to be done. The row, not the queue, is the record of that work. */
export type Enqueue = (projectId: string, id: string) => void;

interface JobData {
  projectId: string;
  id: string;
}

const JOB_OPTIONS = { removeOnComplete: true, removeOnFail: true };

/** Work that no request waits for: BullMQ jobs, on Redis or else on Postgres, and periodic tasks. */
export class Background {
  private readonly stopping = new AbortController();
  private readonly closers: (() => Promise<unknown>)[] = [];

  private constructor(
    private readonly databaseUrl: string,
    private readonly redis: Redis | undefined,
  ) {}

  static async open(databaseUrl: string, redisUrl: string | undefined): Promise<Background> {
    if (!redisUrl) return new Background(databaseUrl, undefined);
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
    return new Background(databaseUrl, redis);
  }

  /**
   * Starts a worker. A job may be lost or run twice, so `work` must claim its row first, and a periodic
   * task must enqueue the rows that are still waiting.
   */
  queue(name: string, concurrency: number, work: (projectId: string, id: string) => Promise<void>): Enqueue {
    const { queue, worker } = this.connect(name, concurrency, ({ data }) => work(data.projectId, data.id));
    const report = (err: unknown) => log.warn({ err, queue: name }, 'background queue error');
    queue.on('error', report);
    worker.on('error', report);
    worker.on('failed', (_job, error) => report(error));
    this.closers.push(() => worker.close().then(() => queue.close()));
    return (projectId, id) =>
      void queue.add(name, { projectId, id }, { ...JOB_OPTIONS, jobId: id }).catch(report);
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

  private connect(name: string, concurrency: number, run: (job: { data: JobData }) => Promise<void>) {
    if (this.redis) {
      const connection = this.redis;
      return {
        queue: new Queue<JobData>(name, { connection }),
        worker: new Worker<JobData>(name, run, { connection, concurrency }),
      };
    }
    const postgres = withBackend(createPostgresBackend);
    const connection = { connectionString: this.databaseUrl, migrate: true, max: 2 };
    return {
      queue: new postgres.Queue<JobData>(name, { connection }),
      worker: new postgres.Worker<JobData>(name, run, { connection, concurrency }),
    };
  }
}
