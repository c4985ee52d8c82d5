import { randomBytes } from 'node:crypto';
import { KEY_PURPOSES, type KeyPurpose, type Signer } from '#evidence';
import type { Database } from '../database/database.js';
import type { Prisma, SigningKey } from '../database/generated/client.js';
import { unavailable } from '../errors.js';
import { log } from '../log.js';
import { createFastSigner } from './fast-signer.js';
import type { Vault } from './vault.js';

const KEYRING_LOCK = 72_707_370;
/** A first key is valid from a day before it was made, in case a replica's clock runs behind. */
const FIRST_KEY_LEAD_MS = 86_400_000;
/** How far ahead a replica reserves the key that signs calls, and so how long a rotation takes. */
const RESERVATION_MS = 4000;
export const RESERVE_PAUSE_MS = 1000;

const sealingContext = (keyId: string) => `signing_key:${keyId}`;

/** A key and the window, both ends included, in which evidence dated then is its to sign. */
export interface KeyWindow {
  purpose: KeyPurpose;
  signer: Signer;
  validFrom: Date;
  validTo: Date | null;
  revokedAt: Date | null;
}

export function isValidAt({ validFrom, validTo }: KeyWindow, at: Date): boolean {
  const time = at.getTime();
  return validFrom.getTime() <= time && (validTo === null || time <= validTo.getTime());
}

function signerAmong(keys: KeyWindow[], purpose: KeyPurpose, at: Date): Signer {
  const key = keys.findLast((each) => isValidAt(each, at));
  if (!key) throw unavailable(`No ${purpose} key is valid at ${at.toISOString()}. Check the server's clock.`);
  return key.signer;
}

/**
 * The installation's Ed25519 signing keys.
 *
 * Evidence must be signed by the one key whose window holds its date. So a replica reserves the newest key
 * up to some time, in the database, before it signs anything so dated, and a rotation ends that key's
 * window only after every reservation. No two clocks need agree, and signing waits for nothing.
 */
export class Keyring {
  private readonly signers = new Map<string, Signer | null>();
  private readonly reserved = new Map<KeyPurpose, { until: Date; keys: KeyWindow[] }>();

  private constructor(
    private readonly database: Database,
    private readonly vault: Vault,
  ) {}

  /** Opens the keyring, creating the first key of any purpose that has none. */
  static async open(database: Database, vault: Vault): Promise<Keyring> {
    const keyring = new Keyring(database, vault);
    await keyring.exclusively(async (db) => {
      for (const purpose of KEY_PURPOSES) {
        if ((await db.signingKey.count({ where: { purpose } })) === 0)
          await keyring.create(db, purpose, new Date(Date.now() - FIRST_KEY_LEAD_MS));
      }
    });
    return keyring;
  }

  /** The key that must sign evidence dated `at`. */
  signer(purpose: KeyPurpose, at: Date): Signer | Promise<Signer> {
    const held = this.reserved.get(purpose);
    if (held && at.getTime() <= held.until.getTime()) return signerAmong(held.keys, purpose, at);
    return this.reserve(purpose, at).then((keys) => signerAmong(keys, purpose, at));
  }

  /** Run every `RESERVE_PAUSE_MS`, this keeps calls from ever waiting for a reservation. */
  async reserveAhead(): Promise<void> {
    await this.reserve('permit_binding_signing', new Date());
  }

  /** Every key, oldest first. A row that the vault did not seal is somebody else's, and is left out. */
  async list(purpose?: KeyPurpose): Promise<KeyWindow[]> {
    const rows = await this.database.system.signingKey.findMany({
      where: { purpose },
      orderBy: [{ purpose: 'asc' }, { valid_from: 'asc' }],
    });
    return rows.flatMap((row) => {
      const signer = this.unseal(row);
      const window = { validFrom: row.valid_from, validTo: row.valid_to, revokedAt: row.revoked_at };
      return signer ? [{ purpose: row.purpose as KeyPurpose, signer, ...window }] : [];
    });
  }

  /** Makes a key that takes over as soon as the reservations of the newest one end. */
  rotate(purpose: KeyPurpose): Promise<{ previousKeyId: string; keyId: string; validFrom: Date }> {
    return this.exclusively(async (db) => {
      const [ended] = await db.$queryRaw<{ key_id: string; valid_to: Date }[]>`
        UPDATE signing_keys SET valid_to = GREATEST(reserved_until, valid_from, ${new Date()})
        WHERE purpose = ${purpose} AND valid_to IS NULL RETURNING key_id, valid_to`;
      if (!ended) throw new Error(`signing_keys has no open ${purpose} key`);
      const validFrom = new Date(ended.valid_to.getTime() + 1);
      return { previousKeyId: ended.key_id, keyId: await this.create(db, purpose, validFrom), validFrom };
    });
  }

  /** Tells verifiers to trust nothing that a key signed. Rotate it away first. */
  async revoke(keyId: string): Promise<void> {
    await this.database.system.signingKey.updateMany({
      where: { key_id: keyId, revoked_at: null },
      data: { revoked_at: new Date() },
    });
  }

  private async reserve(purpose: KeyPurpose, from: Date): Promise<KeyWindow[]> {
    // The other keys sign rarely, so they are reserved for each signature and rotate at once.
    const until = new Date(from.getTime() + (purpose === 'permit_binding_signing' ? RESERVATION_MS : 0));
    // One statement, so that a frozen replica holds no lock. It matches nothing if it met a rotation.
    const attempt = () => this.database.system.$executeRaw`
      UPDATE signing_keys SET reserved_until = GREATEST(reserved_until, ${until})
      WHERE purpose = ${purpose} AND valid_to IS NULL`;
    if ((await attempt()) === 0 && (await attempt()) === 0)
      throw unavailable(`The ${purpose} key keeps changing. Try again shortly.`);
    const keys = await this.list(purpose);
    const held = this.reserved.get(purpose);
    if (!held || held.until < until) this.reserved.set(purpose, { until, keys });
    return keys;
  }

  private unseal({ key_id, purpose, sealed_seed }: SigningKey): Signer | null {
    if (!this.signers.has(key_id)) {
      try {
        const seed = this.vault.open(sealed_seed, sealingContext(key_id));
        this.signers.set(key_id, createFastSigner(seed, purpose as KeyPurpose));
      } catch {
        log.warn({ key_id }, 'signing_keys holds a key that this installation did not make');
        this.signers.set(key_id, null);
      }
    }
    return this.signers.get(key_id) ?? null;
  }

  private async create(db: Prisma.TransactionClient, purpose: KeyPurpose, valid_from: Date): Promise<string> {
    const seed = randomBytes(32);
    const { keyId, publicKey } = createFastSigner(seed, purpose);
    const sealed_seed = this.vault.seal(seed, sealingContext(keyId));
    await db.signingKey.create({
      data: { key_id: keyId, purpose, public_key: Buffer.from(publicKey), sealed_seed, valid_from },
    });
    return keyId;
  }

  private exclusively<Result>(work: (db: Prisma.TransactionClient) => Promise<Result>): Promise<Result> {
    return this.database.system.$transaction(async (db) => {
      await db.$executeRaw`SELECT pg_advisory_xact_lock(${KEYRING_LOCK})`;
      return work(db);
    });
  }
}
