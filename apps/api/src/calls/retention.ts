import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Background } from '../platform/background.js';
import { Database } from '../platform/database/database.js';

const SWEEP_PAUSE_MS = 2000;
/** For as long as a provider may have its own copy of a reply, its ids stay closed to other keys. */
const ID_KEPT_MS = 30 * 86_400_000;

/** Deletes the prompts, replies, sizes and nonces that have served their purpose. */
@Injectable()
export class Retention implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly background: Background,
  ) {}

  onApplicationBootstrap(): void {
    this.background.every('delete stored bodies', SWEEP_PAUSE_MS, () => this.sweep());
  }

  private async sweep(): Promise<void> {
    const now = new Date();
    await this.database.system.$executeRaw`
      WITH calls AS (DELETE FROM idempotent_calls WHERE expires_at <= ${now}),
        replies AS (DELETE FROM cached_replies WHERE expires_at <= ${now}),
        sizes AS (DELETE FROM stored_inputs WHERE expires_at <= ${now}),
        turns AS (DELETE FROM stored_turns WHERE expires_at <= ${now}),
        ids AS (DELETE FROM stored_ids WHERE expires_at <= ${new Date(now.getTime() - ID_KEPT_MS)}),
        nonces AS (DELETE FROM spent_nonces WHERE expires_at <= ${now})
      DELETE FROM requests_under_review AS kept
      WHERE (SELECT status FROM permit_states WHERE project_id = kept.project_id AND permit_id = kept.permit_id)
        <> 'awaiting_attestation'`;
  }
}
