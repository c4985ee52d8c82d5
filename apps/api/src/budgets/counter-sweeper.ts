import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Background } from '../platform/background.js';
import { Database } from '../platform/database/database.js';

const SWEEP_PAUSE_MS = 600_000;
const SWEEP_BATCH = 10_000;
/** Longer than replicas' clocks can be expected to differ. */
const GRACE_MS = 3_600_000;

/**
 * Deletes counters whose window has passed, or one row would stay for every subject and prompt ever counted.
 * Such a row reads the same as none, so this needs no chain event and outdates no replica's cache.
 */
@Injectable()
export class CounterSweeper implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly background: Background,
  ) {}

  onApplicationBootstrap(): void {
    this.background.every('sweep counters', SWEEP_PAUSE_MS, async () => {
      const cutoff = new Date(Date.now() - GRACE_MS);
      for (let deleted = SWEEP_BATCH; deleted === SWEEP_BATCH;) {
        deleted = await this.database.system.$executeRaw`DELETE FROM counters WHERE (project_id, key) IN (
          SELECT project_id, key FROM counters WHERE expires_at < ${cutoff} LIMIT ${SWEEP_BATCH} FOR UPDATE SKIP LOCKED)`;
      }
    });
  }
}
