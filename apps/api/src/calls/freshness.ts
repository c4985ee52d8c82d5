import { hash } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { Database } from '../platform/database/database.js';
import { ApiError } from '../platform/errors.js';
import { SETTINGS, type Settings } from '../platform/settings.js';
import { Admission } from './admission.js';
import type { CallOrigin } from './origin.js';

const MAX_SKEW_SECONDS = 300;
const MIN_NONCE_LENGTH = 16;
const NONCE_KEPT_MS = 86_400_000;

const notFresh = (message: string) => new ApiError(401, 'request_not_fresh', message);

/** Refuses a request that was captured and sent again, where the operator has asked for that. */
@Injectable()
export class Freshness {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly admission: Admission,
  ) {}

  async check({ key, headers }: Pick<CallOrigin, 'key' | 'headers'>): Promise<void> {
    if (!this.settings.KEEL_REQUIRE_FRESHNESS) return;
    const { 'x-keel-timestamp': timestamp = '', 'x-keel-nonce': nonce = '' } = headers;
    if (
      !/^\d+$/.test(String(timestamp)) ||
      Math.abs(Number(timestamp) - Date.now() / 1000) > MAX_SKEW_SECONDS
    )
      throw notFresh(
        `X-Keel-Timestamp: expected the time in Unix seconds, within ${MAX_SKEW_SECONDS} of the server's.`,
      );
    if (nonce.length < MIN_NONCE_LENGTH)
      throw notFresh(`X-Keel-Nonce: expected at least ${MIN_NONCE_LENGTH} characters, new for each request.`);

    await this.admission.assertKeyInForce({ key });
    const { project_id } = key;
    const id = hash('sha256', `${key.id}:${String(nonce)}`);
    const data = { project_id, id, expires_at: new Date(Date.now() + NONCE_KEPT_MS) };
    const { count } = await this.database.tenant(project_id, (db) =>
      db.spentNonce.createMany({ data, skipDuplicates: true }),
    );
    if (count === 0)
      throw new ApiError(409, 'nonce_reuse', 'X-Keel-Nonce: this key has used that nonce already.');
  }
}
