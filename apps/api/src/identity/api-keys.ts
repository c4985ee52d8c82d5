import { hash, randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { Database, type TenantDb } from '../platform/database/database.js';
import { log } from '../platform/log.js';
import { inForce, keyById, rootOf, type DerivedKeyRow, type Key } from './key.js';

export const KEY_PREFIX = 'keel_sk_';

/** 192 random bits, then the project's id, so that even the lookup runs under row-level security. */
const KEY_FORMAT = /^keel_sk_[0-9a-f]{48}([0-9a-f]{8})([0-9a-f]{4})([0-9a-f]{4})([0-9a-f]{4})([0-9a-f]{12})$/;
export const SHOWN_CHARACTERS = KEY_PREFIX.length + 8;
const LAST_USED_PRECISION_MS = 60_000;

export function newSecret(projectId: string) {
  const raw_key = KEY_PREFIX + randomBytes(24).toString('hex') + projectId.replaceAll('-', '');
  return { raw_key, key_hash: hash('sha256', raw_key), prefix: raw_key.slice(0, SHOWN_CHARACTERS) };
}

async function findInForce(db: TenantDb, project_id: string, key_hash: string): Promise<Key> {
  const [where, now] = [{ project_id_key_hash: { project_id, key_hash } }, new Date()];
  const own = await db.apiKey.findUnique({ where });
  if (own) return inForce(own, now);
  const found = (await db.derivedKey.findUnique({ where })) as DerivedKeyRow | null;
  const { root_id, line, context, ...row } = inForce(found, now);
  const root = inForce(await keyById(db, project_id, root_id), now, false);
  for (const { id } of line.slice(0, -1))
    inForce(await db.derivedKey.findUnique({ where: { project_id_id: { project_id, id } } }), now, false);
  return { ...root, ...row, scope: 'agent', derived: { root_id, line, context } };
}

/** Recognises the key that a request carries. */
@Injectable()
export class ApiKeys {
  private readonly byHash = new LRUCache<string, Key>({ max: 50_000, ttl: LAST_USED_PRECISION_MS });
  private readonly lookups = new Map<string, Promise<Key>>();
  private readonly noted = new LRUCache<string, true>({ max: 50_000, ttl: LAST_USED_PRECISION_MS });

  constructor(private readonly database: Database) {}

  async authenticate(rawKey: string, mayBeCached: boolean): Promise<Key> {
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

  private async lookUp(rawKey: string, key_hash: string): Promise<Key> {
    const projectId = KEY_FORMAT.exec(rawKey)?.slice(1).join('-');
    const key = projectId
      ? await this.database.tenant(projectId, (db) => findInForce(db, projectId, key_hash))
      : inForce<Key>(null, new Date());
    if (!this.byHash.has(key_hash)) {
      this.byHash.set(key_hash, key);
      this.noteUse(key.project_id, rootOf(key));
    }
    return key;
  }

  /** A convenience for operators that no decision reads, so it alone is written outside the ledger. */
  private noteUse(project_id: string, id: string): void {
    if (this.noted.has(id)) return;
    this.noted.set(id, true);
    this.database
      .tenant(project_id, (db) =>
        db.apiKey.updateMany({ where: { project_id, id }, data: { last_used_at: new Date() } }),
      )
      .catch((err: unknown) => log.debug({ err }, 'could not note the use of a key'));
  }
}
