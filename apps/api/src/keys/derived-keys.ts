import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { keyMeters } from '#policy';
import { account } from '../budgets/counters.js';
import { newSecret } from '../identity/api-keys.js';
import { actorOf, type KeyCaller, type ProjectCaller } from '../identity/caller.js';
import { DERIVED_KEYS, assertKeyInForce, keyRows, lineOf, type DerivedKeyRow } from '../identity/key.js';
import { Ledger } from '../ledger/ledger.js';
import { Background } from '../platform/background.js';
import { Database } from '../platform/database/database.js';
import { forbidden, notFound } from '../platform/errors.js';
import { newId } from '../platform/ids.js';
import { tidyLimits, toDerivedKeyRecord, type Derivation } from './api-keys.schemas.js';
import { inherited } from './inheritance.js';

/** Each call reads every key of its line, and counts on the meters of each. */
const MAX_DEPTH = 8;
const SWEEP_PAUSE_MS = 600_000;
const SWEEP_BATCH = 1000;
/** Long enough for every hold that a key took to have ended. */
const KEPT_MS = 30 * 86_400_000;

/** Short-lived keys that keys make of themselves. Making one is traffic: it changes no configuration and no rule. */
@Injectable()
export class DerivedKeys implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
    private readonly background: Background,
  ) {}

  onApplicationBootstrap(): void {
    this.background.every('delete expired derived keys', SWEEP_PAUSE_MS, async () => {
      while ((await this.sweep()) === SWEEP_BATCH);
    });
  }

  async derive(caller: KeyCaller, wanted: Derivation) {
    const { key: parent, projectId: project_id } = caller;
    const { raw_key, key_hash } = newSecret(project_id);
    const parents = lineOf(parent);
    const [id, limits] = [newId(), tidyLimits(wanted.limits)];
    const line = [...(parents.derived_keys ?? []), { id, ...(limits && { limits }) }];
    const row = await this.ledger.submit(
      project_id,
      async (tx) => {
        const root = await assertKeyInForce(tx, parents);
        if (line.length > MAX_DEPTH) throw forbidden(`Keys can be derived at most ${MAX_DEPTH} deep.`);
        const { subject, context } = inherited({ ...parent, context: root.context }, wanted);
        const ends = Math.min(
          tx.now.getTime() + wanted.ttl_seconds * 1000,
          parent.expires_at?.getTime() ?? Infinity,
        );
        const derived: DerivedKeyRow = {
          project_id,
          id,
          root_id: root.id,
          key_hash,
          line,
          subject_type: subject?.type ?? null,
          subject_id: subject?.id ?? null,
          context,
          created_at: tx.now,
          expires_at: new Date(ends),
          revoked_at: null,
        };
        const { expires_at } = toDerivedKeyRecord(derived);
        const payload = {
          root_id: root.id,
          derived_keys: line,
          subject: subject ?? null,
          context,
          expires_at,
          ...actorOf(caller),
        };
        tx.append({ type: 'api_key.derived', resource: { type: 'api_key', id }, payload });
        tx.put(DERIVED_KEYS, derived);
        return derived;
      },
      { reads: keyRows(parents) },
    );
    return { ...toDerivedKeyRecord(row), raw_key };
  }

  /** An admin may revoke any. Another key may revoke itself, and those derived from it. */
  revoke(caller: ProjectCaller, id: string) {
    return this.ledger.submit(caller.projectId, async (tx) => {
      const key = await tx.get(DERIVED_KEYS, id);
      const owners = key ? [key.root_id, ...key.line.map((each) => each.id)] : [];
      if (!key || (caller.kind === 'key' && caller.key.scope !== 'admin' && !owners.includes(caller.key.id)))
        throw notFound('derived key');
      if (key.revoked_at) return toDerivedKeyRecord(key);
      const revoked = { ...key, revoked_at: tx.now };
      tx.append({
        type: 'api_key.revoked',
        resource: { type: 'api_key', id },
        payload: { ...actorOf(caller) },
      });
      tx.put(DERIVED_KEYS, revoked);
      return toDerivedKeyRecord(revoked);
    });
  }

  /** The chain keeps the record. No decision reads these rows again, so deleting them needs no event. */
  private sweep(): Promise<number> {
    return this.database.system.$transaction(async (db) => {
      const gone = await db.$queryRaw<DerivedKeyRow[]>`
        DELETE FROM derived_keys WHERE (project_id, id) IN (
          SELECT project_id, id FROM derived_keys WHERE expires_at < ${new Date(Date.now() - KEPT_MS)}
          LIMIT ${SWEEP_BATCH} FOR UPDATE SKIP LOCKED)
        RETURNING project_id, id, line`;
      const counters = gone.flatMap(({ project_id, id, line }) =>
        keyMeters(line.at(-1)?.limits ?? {}, line.length).map((meter) => ({
          project_id,
          key: account(meter, id).key,
        })),
      );
      if (counters.length > 0) await db.counter.deleteMany({ where: { OR: counters } });
      return gone.length;
    });
  }
}
