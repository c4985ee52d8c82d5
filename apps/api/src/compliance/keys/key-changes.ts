import { setTimeout as sleep } from 'node:timers/promises';
import { formatTime, type KeyPurpose } from '#evidence';
import { SYSTEM_ACTOR } from '../../identity/caller.js';
import type { LedgerEvent } from '../../ledger/chain.js';
import { Ledger } from '../../ledger/ledger.js';
import type { Database } from '../../platform/database/database.js';
import { StartupError } from '../../platform/errors.js';
import { log } from '../../platform/log.js';
import type { Keyring } from '../../platform/secrets/keyring.js';

/** A longer wait means that some replica's clock is ahead, which waiting here would not mend. */
const MAX_HANDOVER_WAIT_MS = 30_000;

export type Rotation = Awaited<ReturnType<Keyring['rotate']>>;

/** Rotates and revokes signing keys beside any number of running servers. */
export class KeyChanges {
  private readonly ledger: Ledger;

  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
  ) {
    this.ledger = new Ledger(database);
  }

  /** Resolves once the new key is the one that signs. */
  async rotate(purpose: KeyPurpose): Promise<Rotation> {
    const rotation = await this.keyring.rotate(purpose);
    const { keyId, previousKeyId, validFrom } = rotation;
    const wait = validFrom.getTime() - Date.now() + 1;
    if (wait <= MAX_HANDOVER_WAIT_MS) await sleep(Math.max(wait, 0));
    // A chain's time never runs backwards, so after this event no clock can bring the old key back.
    await this.recordEverywhere({
      type: 'signing_key.rotated',
      resource: { type: 'signing_key', id: keyId },
      payload: { purpose, key_id: keyId, previous_key_id: previousKeyId, valid_from: formatTime(validFrom) },
    });
    return rotation;
  }

  /** Gives the rotation that replaced the key, if it was still in use. */
  async revoke(keyId: string): Promise<Rotation | undefined> {
    const key = (await this.keyring.list()).find(({ signer }) => signer.keyId === keyId);
    if (!key) throw new StartupError(`No signing key has the id ${keyId}. \`keel keys list\` shows them.`);
    if (key.revokedAt) return undefined;
    const rotation = key.validTo ? undefined : await this.rotate(key.purpose);
    await this.keyring.revoke(keyId);
    await this.recordEverywhere({
      type: 'signing_key.revoked',
      resource: { type: 'signing_key', id: keyId },
      severity: 'warning',
      payload: { purpose: key.purpose, key_id: keyId },
    });
    return rotation;
  }

  /** Keys belong to the installation, and every project's evidence rests on them. */
  private async recordEverywhere(event: LedgerEvent): Promise<void> {
    const payload = { ...event.payload, ...SYSTEM_ACTOR };
    for (const { project_id } of await this.database.system.chainHead.findMany()) {
      // One damaged chain must not keep a leaked key in use.
      await this.ledger
        .submit(project_id, (tx) => tx.append({ ...event, payload }))
        .catch((err: unknown) => log.warn({ err, project_id }, `could not record ${event.type}`));
    }
  }
}
