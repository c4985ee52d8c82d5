import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Background } from '../platform/background.js';
import { Database } from '../platform/database/database.js';

const SWEEP_PAUSE_MS = 2000;

/** Deletes the requests, replies and nonces that have served their purpose. */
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
        nonces AS (DELETE FROM spent_nonces WHERE expires_at <= ${now})
      DELETE FROM requests_under_review AS kept
      WHERE (SELECT status FROM permit_states WHERE project_id = kept.project_id AND permit_id = kept.permit_id)
        <> 'awaiting_attestation'`;
  }
}
