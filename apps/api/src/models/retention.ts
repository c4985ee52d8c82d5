import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Background } from '../platform/background.js';
import { Database } from '../platform/database/database.js';

const SWEEP_PAUSE_MS = 2000;
/** For as long as a provider may have its own copy of a reply, its ids stay closed to other keys. */
const ID_KEPT_MS = 30 * 86_400_000;

/** Deletes the cached replies and stored conversations that have expired. */
@Injectable()
export class ModelRetention implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly background: Background,
  ) {}

  onApplicationBootstrap(): void {
    this.background.every('delete stored replies', SWEEP_PAUSE_MS, async () => {
      const now = new Date();
      await this.database.system.$executeRaw`
        WITH replies AS (DELETE FROM cached_replies WHERE expires_at <= ${now}),
          sizes AS (DELETE FROM stored_inputs WHERE expires_at <= ${now}),
          turns AS (DELETE FROM stored_turns WHERE expires_at <= ${now})
        DELETE FROM stored_ids WHERE expires_at <= ${new Date(now.getTime() - ID_KEPT_MS)}`;
    });
  }
}
