import { randomBytes } from 'node:crypto';
import { KEY_PURPOSES, type KeyPurpose, type Signer } from '#evidence';
import { createSigner } from '#evidence/node';
import type { Database } from '../database/database.js';
import type { Vault } from './vault.js';

const KEYRING_LOCK = 72_707_370;
/** A first key is valid from a day before it was made, in case a replica's clock runs behind. */
const FIRST_KEY_LEAD_MS = 86_400_000;

const sealingContext = (keyId: string) => `signing_key:${keyId}`;

/** The installation's Ed25519 signing keys, one for each purpose. */
export class Keyring {
  private constructor(private readonly signers: Map<string, Signer>) {}

  /** Loads the keys, creating those that are missing. */
  static async open(database: Database, vault: Vault): Promise<Keyring> {
    const signers = new Map<string, Signer>();
    await database.system.$transaction(async (db) => {
      await db.$executeRaw`SELECT pg_advisory_xact_lock(${KEYRING_LOCK})`;
      for (const purpose of KEY_PURPOSES) {
        const stored = await db.signingKey.findFirst({ where: { purpose, valid_to: null } });
        const seed = stored ? vault.open(stored.sealed_seed, sealingContext(stored.key_id)) : randomBytes(32);
        const signer = createSigner(seed, purpose);
        signers.set(purpose, signer);
        if (stored) continue;
        await db.signingKey.create({
          data: {
            key_id: signer.keyId,
            purpose,
            public_key: Buffer.from(signer.publicKey),
            sealed_seed: vault.seal(seed, sealingContext(signer.keyId)),
            valid_from: new Date(Date.now() - FIRST_KEY_LEAD_MS),
          },
        });
      }
    });
    return new Keyring(signers);
  }

  /** The key that must sign evidence dated `at`. */
  signer(purpose: KeyPurpose, at: Date): Promise<Signer> {
    const signer = this.signers.get(purpose);
    if (!signer) throw new Error(`No ${purpose} key is valid at ${at.toISOString()}`);
    return Promise.resolve(signer);
  }
}
