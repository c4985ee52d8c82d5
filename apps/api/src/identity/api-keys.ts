import { hash, randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { LedgerTx } from '../ledger/batch.js';
import type { ConfigView } from '../ledger/config.js';
import { Ledger } from '../ledger/ledger.js';
import { Database } from '../platform/database/database.js';
import type { ApiKey, Prisma } from '../platform/database/generated/client.js';
import { notFound, unauthorized } from '../platform/errors.js';
import { toPage } from '../platform/http/paging.js';
import { newId } from '../platform/ids.js';
import { log } from '../platform/log.js';
import { toKeyRecord, type KeyQuery, type NewKey } from './api-keys.schemas.js';
import type { Actor } from './caller.js';

export const KEY_PREFIX = 'keel_sk_';

/** 192 random bits, then the project's id, so that even the lookup runs under row-level security. */
const KEY_FORMAT = /^keel_sk_[0-9a-f]{48}([0-9a-f]{8})([0-9a-f]{4})([0-9a-f]{4})([0-9a-f]{4})([0-9a-f]{12})$/;
export const SHOWN_CHARACTERS = KEY_PREFIX.length + 8;
const LAST_USED_PRECISION_MS = 60_000;

const keyById: ConfigView<ApiKey | null> = (db, project_id, id) =>
  db.apiKey.findUnique({ where: { project_id_id: { project_id, id } } });

function inForce(key: ApiKey | null, now: Date): ApiKey {
  if (!key) throw unauthorized('This project key is not known.');
  if (key.revoked_at) throw unauthorized('This project key has been revoked.');
  if (key.expires_at && key.expires_at <= now) throw unauthorized('This project key has expired.');
  return key;
}

/** Checks a key as of this commit, which makes a revocation immediate on every replica. */
export async function assertKeyInForce(tx: LedgerTx, keyId: string): Promise<void> {
  inForce(await tx.config.get(keyById, keyId), tx.now);
}

function withStatus(status: KeyQuery['status'], now: Date): Prisma.ApiKeyWhereInput {
  return {
    all: {},
    revoked: { revoked_at: { not: null } },
    expired: { revoked_at: null, expires_at: { lte: now } },
    active: { revoked_at: null, OR: [{ expires_at: null }, { expires_at: { gt: now } }] },
  }[status];
}

@Injectable()
export class ApiKeys {
  private readonly byHash = new LRUCache<string, ApiKey>({ max: 50_000, ttl: LAST_USED_PRECISION_MS });
  private readonly lookups = new Map<string, Promise<ApiKey>>();

  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
  ) {}

  async authenticate(rawKey: string, mayBeCached: boolean): Promise<ApiKey> {
    const key_hash = hash('sha256', rawKey);
    const cached = this.byHash.get(key_hash);
    if (!mayBeCached) return this.lookUp(rawKey, key_hash);
    if (cached) return cached;
    // A burst on a cold key shares one query, or it would exhaust the pool.
    let lookup = this.lookups.get(key_hash);
    if (!lookup) {
      lookup = this.lookUp(rawKey, key_hash).finally(() => this.lookups.delete(key_hash));
      this.lookups.set(key_hash, lookup);
    }
    return lookup;
  }

  private async lookUp(rawKey: string, key_hash: string): Promise<ApiKey> {
    const project_id = KEY_FORMAT.exec(rawKey)?.slice(1).join('-');
    const stored = project_id
      ? await this.database.tenant(project_id, (db) =>
          db.apiKey.findUnique({ where: { project_id_key_hash: { project_id, key_hash } } }),
        )
      : null;
    const key = inForce(stored, new Date());
    if (!this.byHash.has(key_hash)) {
      this.byHash.set(key_hash, key);
      this.noteUse(key);
    }
    return key;
  }

  create(projectId: string, actor: Actor, { subject, ...input }: NewKey) {
    const rawKey = KEY_PREFIX + randomBytes(24).toString('hex') + projectId.replaceAll('-', '');
    return this.ledger.change(projectId, async (db, chain) => {
      const key = await db.apiKey.create({
        data: {
          ...input,
          project_id: projectId,
          id: newId(),
          key_hash: hash('sha256', rawKey),
          prefix: rawKey.slice(0, SHOWN_CHARACTERS),
          subject_type: subject?.type,
          subject_id: subject?.id,
          created_by: input.created_by ?? actor.actor_id,
          created_at: chain.now,
        },
      });
      const record = toKeyRecord(key);
      const payload = { scope: key.scope, subject: record.subject, expires_at: record.expires_at, ...actor };
      chain.append({ type: 'api_key.created', resource: { type: 'api_key', id: key.id }, payload });
      return { ...record, raw_key: rawKey };
    });
  }

  async list(project_id: string, { limit, cursor, status, scope }: KeyQuery) {
    const where = { project_id, scope, id: { lt: cursor }, ...withStatus(status, new Date()) };
    const keys = await this.database.tenant(project_id, (db) =>
      db.apiKey.findMany({ where, orderBy: { id: 'desc' }, take: limit + 1 }),
    );
    return toPage(keys, limit, toKeyRecord, (key) => key.id);
  }

  revoke(project_id: string, actor: Actor, id: string) {
    return this.ledger.change(project_id, async (db, chain) => {
      const key = await keyById(db, project_id, id);
      if (!key) throw notFound('API key');
      if (key.revoked_at) return toKeyRecord(key);
      chain.append({ type: 'api_key.revoked', resource: { type: 'api_key', id }, payload: { ...actor } });
      return toKeyRecord(
        await db.apiKey.update({
          where: { project_id_id: { project_id, id } },
          data: { revoked_at: chain.now },
        }),
      );
    });
  }

  /** A convenience for operators that no decision reads, so it alone is written outside the ledger. */
  private noteUse({ project_id, id }: ApiKey): void {
    this.database
      .tenant(project_id, (db) =>
        db.apiKey.updateMany({ where: { project_id, id }, data: { last_used_at: new Date() } }),
      )
      .catch((err: unknown) => log.debug({ err }, 'could not note the use of a key'));
  }
}
