import { setTimeout as sleep } from 'node:timers/promises';

/** How long anything waits for a comparison, which then goes on alone. */
export const PATIENCE_MS = 5000;
/** The same for a server that failed last time. */
const PATIENCE_AFTER_FAILURE_MS = 500;
/** A failing server is left alone for this long times its failures in a row, or for as long as the last one took. */
const RETRY_MS = 100;
const MAX_COUNTED_FAILURES = 20;
/** Notices come in bursts, and some servers send one for every list. */
const NOTICE_DELAY_MS = 50;
const NOTICE_GAP_MS = 1000;

/** Compares a server's definitions with its pins, and says whether that worked. Never rejects. */
export type Compare = (asked: boolean) => Promise<boolean>;

/** Whether `work` ended in time. */
export async function endsWithin(milliseconds: number, work: Promise<unknown>): Promise<boolean> {
  const timer = new AbortController();
  return Promise.race([work.then(() => true), sleep(milliseconds, false, timer)]).finally(() =>
    timer.abort(),
  );
}

/** When one replica compares one server. It runs one comparison at a time, which all who wait share. */
export class Watch {
  usedAt = Date.now();
  private startedAt = 0;
  private freshUntil = 0;
  private failures = 0;
  /** Something may have changed since the last comparison began to read. */
  private doubted = false;
  private asked = false;
  private running: Promise<void> | undefined;
  private queued: Promise<void> | undefined;
  /** Callers wait for the running comparisons until then. */
  private patientUntil = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly compare: Compare,
    private readonly intervalMs: number,
  ) {}

  /** The comparison that is under way, if one is. */
  get busy(): Promise<void> | undefined {
    return this.queued ?? this.running;
  }

  /** Undefined if there is nothing to wait for, or if the server has had its time. */
  upToDate(): Promise<void> | undefined {
    const now = (this.usedAt = Date.now());
    if (now < this.freshUntil) return undefined;
    const work = this.start();
    return now < this.patientUntil ? endsWithin(this.patientUntil - now, work).then(() => {}) : undefined;
  }

  /** Patient with any server but one that failed last time. */
  readyForCall(): Promise<void> | undefined {
    if (this.failures > 0) return this.upToDate();
    return (this.usedAt = Date.now()) < this.freshUntil ? undefined : this.start();
  }

  /** A comparison that reads the server after this moment. */
  refresh(): Promise<void> {
    this.usedAt = Date.now();
    this.asked = true;
    this.doubt();
    return this.start();
  }

  /** Compares ahead of need, so that a server in use never keeps a call waiting. */
  renew(): void {
    if (!this.running && Date.now() - this.startedAt >= this.intervalMs) void this.start();
  }

  doubt(): void {
    this.doubted = true;
    this.freshUntil = 0;
  }

  /** What answers next may be a new version. A server that is known to be failing is still left alone for its pause. */
  disconnected(): void {
    if (this.failures === 0 && !this.running) this.doubt();
  }

  /** Has the server's health looked at, unless it is already known to be failing. */
  callFailed(): void {
    if (this.failures === 0) this.notice();
  }

  /** The server says that something has changed. */
  notice(): void {
    this.doubt();
    const delay = Math.max(NOTICE_DELAY_MS, this.startedAt + NOTICE_GAP_MS - Date.now());
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      if (this.doubted) void this.start();
    }, delay).unref();
  }

  /** The running comparison is about to list, so it will see whatever has been noticed so far. */
  reading(): void {
    this.doubted = false;
  }

  close(): void {
    clearTimeout(this.timer);
  }

  private start(): Promise<void> {
    if (this.queued) return this.queued;
    if (!this.running) {
      this.patientUntil = Date.now() + (this.failures > 0 ? PATIENCE_AFTER_FAILURE_MS : PATIENCE_MS);
      return (this.running = this.run());
    }
    if (!this.doubted) return this.running;
    return (this.queued = this.running.then(() => {
      this.queued = undefined;
      return this.doubted || this.asked ? this.start() : undefined;
    }));
  }

  private async run(): Promise<void> {
    const { asked } = this;
    this.startedAt = Date.now();
    this.asked = this.doubted = false;
    this.ended(await this.compare(asked));
  }

  private ended(worked: boolean): void {
    const now = Date.now();
    this.running = undefined;
    this.failures = worked ? 0 : Math.min(this.failures + 1, MAX_COUNTED_FAILURES);
    const pause = worked ? 2 * this.intervalMs : Math.max(this.failures * RETRY_MS, now - this.startedAt);
    if (!this.doubted) this.freshUntil = now + pause;
  }
}
