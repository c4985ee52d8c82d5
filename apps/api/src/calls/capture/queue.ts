import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Background } from '../../platform/background.js';
import { Database } from '../../platform/database/database.js';
import { errorCode } from '../../platform/errors.js';
import { log } from '../../platform/log.js';
import { Shutdown } from '../../platform/shutdown.js';
import { Room } from './room.js';
import { CaptureStore, type CapturedCall, type Sealed } from './store.js';

const ROOM_BYTES = 128 * 1024 * 1024;
/** What a waiting call keeps alive beside its bodies, which also bounds how many can wait. */
const CALL_OVERHEAD_BYTES = 32 * 1024;
const BATCH_CALLS = 100;
const BATCH_BYTES = 16 * 1024 * 1024;
/** A transaction costs more than the calls in it, so a few are let gather. */
const GATHER_MS = 200;
const REPORT_PAUSE_MS = 2000;

/** A call that has ended, and waits to be stored. */
export interface Waiting {
  /** The memory that it holds, beside the copies that have taken room already. */
  bytes: number;
  /** Masks and reads it, which is the costly part. Undefined if it proves not to be wanted. */
  finish(): Promise<CapturedCall | undefined>;
  /** Gives back the room of its copies. */
  release(): void;
}

/** Stores captures behind their calls, one batch at a time. What does not fit or cannot be written is counted. */
@Injectable()
export class CaptureQueue implements OnApplicationBootstrap {
  readonly room = new Room(ROOM_BYTES);
  private readonly waiting = new Map<string, Waiting[]>();
  private readonly dropped = new Map<string, number>();
  private working = false;

  constructor(
    private readonly database: Database,
    private readonly store: CaptureStore,
    private readonly background: Background,
    private readonly shutdown: Shutdown,
  ) {}

  onApplicationBootstrap(): void {
    this.background.every('count dropped captures', REPORT_PAUSE_MS, () => this.reportDrops());
  }

  /** Returns at once, and never throws. */
  add(projectId: string, call: Waiting): void {
    if (!this.room.take(call.bytes + CALL_OVERHEAD_BYTES)) {
      call.release();
      return this.drop(projectId, 1);
    }
    const calls = this.waiting.get(projectId) ?? [];
    this.waiting.set(projectId, calls);
    calls.push(call);
    if (!this.working) void this.shutdown.waitFor(this.work());
  }

  private async work(): Promise<void> {
    this.working = true;
    while (this.waiting.size > 0) {
      if ([...this.waiting.values()].every(({ length }) => length < BATCH_CALLS)) await sleep(GATHER_MS);
      for (const [projectId, calls] of [...this.waiting]) {
        const batch = await this.sealSome(projectId, calls);
        if (batch.length > 0)
          await this.store
            .write(projectId, batch)
            .catch((error: unknown) => this.drop(projectId, batch.length, error));
        if (calls.length === 0) this.waiting.delete(projectId);
      }
    }
    this.working = false;
    // The periodic task has stopped by then.
    if (this.shutdown.begun) await this.reportDrops().catch(() => {});
  }

  private async sealSome(projectId: string, calls: Waiting[]): Promise<Sealed[]> {
    const batch: Sealed[] = [];
    let bytes = 0;
    for (let call, taken = 0; taken < BATCH_CALLS && bytes < BATCH_BYTES && (call = calls.shift()); taken++) {
      try {
        // Calls that are under way go first.
        await nextTurn();
        if (this.shutdown.overdue) throw new Error('The server is stopping');
        const captured = await call.finish();
        const sealed = captured && (await this.store.seal(projectId, captured));
        if (sealed) batch.push(sealed);
        bytes += sealed?.row.sealed.length ?? 0;
      } catch (error) {
        this.drop(projectId, 1, error);
      } finally {
        call.release();
        this.room.give(call.bytes + CALL_OVERHEAD_BYTES);
      }
    }
    return batch;
  }

  private drop(projectId: string, calls: number, error?: unknown): void {
    // Only an error's name, since its message could quote the call.
    const reason = error instanceof Error ? (errorCode(error) ?? error.name) : 'no room';
    if (!this.dropped.has(projectId))
      log.warn({ project_id: projectId, reason }, 'calls are not being captured');
    this.dropped.set(projectId, (this.dropped.get(projectId) ?? 0) + calls);
  }

  private async reportDrops(): Promise<void> {
    for (const [project_id, calls] of [...this.dropped]) {
      this.dropped.delete(project_id);
      try {
        await this.database.tenant(
          project_id,
          (db) => db.$executeRaw`
            INSERT INTO capture_drops VALUES (${project_id}::uuid, ${calls}, ${new Date()}) ON CONFLICT (project_id)
            DO UPDATE SET calls = capture_drops.calls + excluded.calls, last_at = excluded.last_at`,
        );
      } catch (error) {
        this.dropped.set(project_id, (this.dropped.get(project_id) ?? 0) + calls);
        throw error;
      }
    }
  }
}
