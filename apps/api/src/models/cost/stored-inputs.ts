import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { Database } from '../../platform/database/database.js';
import { log } from '../../platform/log.js';
import { Shutdown } from '../../platform/shutdown.js';

/** As long as providers keep a reply. */
const KEPT_MS = 30 * 86_400_000;
/** A payload that names more is counted or held at its window instead. */
const MAX_NAMED = 2000;
/** What a provider puts around a turn when it reads it back. */
const FRAMING_TOKENS = 16;

/** A provider, as one project reaches it. */
interface Keeper {
  projectId: string;
  provider: string;
}

export type StoredSize = readonly [id: string, tokens: number];

const digestOf = ({ projectId, provider }: Keeper, id: string) =>
  hash('sha256', JSON.stringify([projectId, provider, id]));

/** How many tokens the replies that a provider keeps came to, so that a call which names one holds no more. */
@Injectable()
export class StoredInputs {
  private readonly recent = new LRUCache<string, number>({ max: 20_000 });
  /** By project. A project is here for as long as its sizes are being written. */
  private readonly unwritten = new Map<string, Map<string, number>>();

  constructor(
    private readonly database: Database,
    private readonly shutdown: Shutdown,
  ) {}

  /** The tokens of all of `ids` together, or null if Keel did not meter one of them. */
  async tokensOf(keeper: Keeper, ids: readonly string[]): Promise<number | null> {
    if (ids.length > MAX_NAMED) return null;
    const digests = ids.map((id) => digestOf(keeper, id));
    const missing = digests.filter((digest) => !this.recent.has(digest));
    if (missing.length > 0) {
      const where = { project_id: keeper.projectId, id: { in: missing } };
      const rows = await this.database.tenant(keeper.projectId, (db) => db.storedInput.findMany({ where }));
      for (const { id, tokens } of rows) this.recent.set(id, Number(tokens));
    }
    const total = digests.reduce((sum, digest) => sum + (this.recent.get(digest) ?? NaN) + FRAMING_TOKENS, 0);
    return Number.isNaN(total) ? null : total;
  }

  /** Known here at once, and on other replicas a moment later. No call waits for that: one that misses holds more. */
  note(keeper: Keeper, sizes: readonly StoredSize[]): void {
    const { projectId } = keeper;
    const waiting = this.unwritten.get(projectId);
    const pending = waiting ?? new Map<string, number>();
    for (const [id, tokens] of sizes.slice(0, MAX_NAMED)) {
      const digest = digestOf(keeper, id);
      this.recent.set(digest, tokens);
      pending.set(digest, tokens);
    }
    if (waiting) return;
    this.unwritten.set(projectId, pending);
    void this.shutdown.waitFor(this.write(projectId, pending));
  }

  /** Writes whatever arrived during the previous write as one statement. */
  private async write(projectId: string, pending: Map<string, number>): Promise<void> {
    while (pending.size > 0) {
      const [ids, tokens] = [[...pending.keys()], [...pending.values()]];
      pending.clear();
      await this.database
        .tenant(
          projectId,
          (db) => db.$executeRaw`
            INSERT INTO stored_inputs (project_id, id, tokens, expires_at)
            SELECT ${projectId}::uuid, id, tokens, ${new Date(Date.now() + KEPT_MS)}
            FROM unnest(${ids}::text[], ${tokens}::bigint[]) AS sizes (id, tokens)
            ON CONFLICT (project_id, id) DO UPDATE SET tokens = excluded.tokens, expires_at = excluded.expires_at`,
        )
        .catch((err: unknown) => log.warn({ err }, 'could not store the size of a reply'));
    }
    this.unwritten.delete(projectId);
  }
}
