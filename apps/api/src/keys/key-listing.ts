import { Injectable } from '@nestjs/common';
import { Reading, keyRules, type Counter } from '#policy';
import { account } from '../budgets/counters.js';
import { limitsOf } from '../identity/key.js';
import { Ledger } from '../ledger/ledger.js';
import { Database } from '../platform/database/database.js';
import type { ApiKey, Prisma } from '../platform/database/generated/client.js';
import { toPage } from '../platform/http/paging.js';
import { isoTime } from '../policies/limits.js';
import { toKeyRecord, type KeyQuery } from './api-keys.schemas.js';

export function withStatus(status: KeyQuery['status'], now: Date): Prisma.ApiKeyWhereInput {
  return {
    all: {},
    revoked: { revoked_at: { not: null } },
    expired: { revoked_at: null, expires_at: { lte: now } },
    active: { revoked_at: null, OR: [{ expires_at: null }, { expires_at: { gt: now } }] },
  }[status];
}

/** A revoked key's meters may have stopped counting. */
const countedLimits = (key: ApiKey) =>
  keyRules(key.revoked_at ? undefined : limitsOf(key)).flatMap(({ limit }) =>
    limit?.meter ? { limit, counter: account(limit.meter, key.id).key } : [],
  );

@Injectable()
export class KeyListing {
  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
  ) {}

  async list(project_id: string, { limit, cursor, status, scope }: KeyQuery) {
    // By the ledger's clock, which is the one that decisions use.
    const now = await this.ledger.submit(project_id, (tx) => tx.now);
    const where = { project_id, scope, id: { lt: cursor }, ...withStatus(status, now) };
    return this.database.tenant(project_id, async (db) => {
      const keys = await db.apiKey.findMany({ where, orderBy: { id: 'desc' }, take: limit + 1 });
      const wanted = keys.flatMap(countedLimits).map(({ counter }) => counter);
      const rows = await db.counter.findMany({ where: { project_id, key: { in: wanted } } });
      const counters = new Map(rows.map(({ key, buckets }) => [key, buckets as unknown as Counter]));
      const usageOf = (key: ApiKey) =>
        countedLimits(key).map((each) => {
          const state = new Reading(each.limit, counters.get(each.counter) ?? [], now.getTime()).state(0);
          return { ...state, resets_at: isoTime(state.resets_at) };
        });
      return toPage(
        keys,
        limit,
        (key) => ({ ...toKeyRecord(key), usage: usageOf(key) }),
        (key) => key.id,
      );
    });
  }
}
