import type { Database, TenantDb } from '../platform/database/database.js';
import type { Prisma } from '../platform/database/generated/client.js';
import { isOutage } from '../platform/database/outage.js';
import { plain } from '../platform/database/rows.js';
import { notFound } from '../platform/errors.js';
import { Batch, type Command } from './batch.js';
import { ChainDraft, emptyHead, type Head } from './chain.js';
import { ProjectConfig } from './config.js';
import { LedgerConnection } from './connection.js';
import { RowCache } from './row-cache.js';
import type { RowRef } from './table.js';

/** A change made with Prisma while the head is locked. If it changes a row, it must append an event. */
export type Change<Result> = (db: TenantDb, chain: Pick<ChainDraft, 'now' | 'append'>) => Promise<Result>;

export interface Submission {
  command: Command<unknown>;
  reads: readonly RowRef[];
}

/**
 * Writes one project, one batch or change at a time.
 *
 * Every change appends to the chain, so the head is the project's version: while the stored head is the
 * one we hold, our cached rows and configuration are current. A batch is therefore decided in memory and
 * written by one statement that first compares and swaps the head.
 */
export class ProjectWriter {
  /** The last configuration seen, if any. */
  config: ProjectConfig | undefined;
  private head: Head | undefined;
  private readonly cache = new RowCache();
  private hotReads: RowRef[] = [];
  /** While another replica keeps moving the head, locking first spares deciding every batch twice. */
  private contended = false;

  constructor(
    private readonly database: Database,
    private readonly projectId: string,
  ) {}

  /** Each command's outcome. Even a refusal is returned only once the state behind it is proved current. */
  async commit(submissions: Submission[]): Promise<PromiseSettledResult<unknown>[]> {
    let sent: { batch: Batch; outcomes: PromiseSettledResult<unknown>[] } | undefined;
    const attempt = async (connection: LedgerConnection, head: Head) => {
      const config = this.adopt(head);
      await this.cache.prefetch(connection, [this.hotReads, ...submissions.map((each) => each.reads)]);
      const batch = new Batch(head, config, (table, key) => this.cache.get(connection, table, key));
      const outcomes = [];
      for (const { command } of submissions) outcomes.push(await batch.run(command));
      const { rows } = batch;
      sent = { batch, outcomes };
      this.hotReads = batch.hotReads;
      if (!(await connection.commit(batch.draft, rows))) return (sent = undefined);
      this.head = batch.draft.head;
      for (const [table, written] of rows) this.cache.store(table, written);
      return outcomes;
    };

    try {
      return await this.connected(async (connection) => {
        const optimistic = this.head && !this.contended && (await attempt(connection, this.head));
        if (optimistic) return optimistic;
        const head = await connection.lockHead();
        this.contended = this.head !== undefined && this.head.record_hash !== head.record_hash;
        const locked = await attempt(connection, head);
        if (!locked) throw new Error('The chain head moved while it was locked');
        return locked;
      });
    } catch (error) {
      this.head = undefined;
      // A commit whose answer was lost may have happened: look, and never repeat it blindly.
      if (!sent?.batch.draft.entries.length || !isOutage(error)) throw error;
      const { batch, outcomes } = sent;
      if (await this.connected((connection) => connection.hasCommitted(batch.draft))) return outcomes;
      throw error;
    }
  }

  /** Runs a change. With `create`, it also begins the project's chain. */
  async change<Result>(work: Change<Result>, create: boolean): Promise<Result> {
    const where = { project_id: this.projectId };
    try {
      return await this.database.tenant(this.projectId, async (db) => {
        if (create) await db.chainHead.create({ data: emptyHead(this.projectId) });
        const locked =
          await db.$executeRaw`SELECT FROM chain_heads WHERE project_id = ${this.projectId}::uuid FOR UPDATE`;
        if (locked === 0) throw notFound('project');
        const draft = new ChainDraft(plain(await db.chainHead.findUniqueOrThrow({ where })));
        const result = await work(db, draft);
        if (draft.entries.length > 0) {
          await db.chainEntry.createMany({ data: draft.entries as Prisma.ChainEntryCreateManyInput[] });
          await db.chainHead.update({
            where,
            data: { ...draft.head, config_version: draft.head.sequence_number },
          });
        }
        return result;
      });
    } finally {
      this.head = this.config = undefined;
    }
  }

  /** Makes `head` ours, dropping whatever it outdates. */
  private adopt(head: Head): ProjectConfig {
    if (head.record_hash !== this.head?.record_hash) this.cache.clear();
    this.head = head;
    if (this.config?.version !== head.config_version) {
      this.config = new ProjectConfig(this.database, this.projectId, head.config_version);
    }
    return this.config;
  }

  private connected<Result>(work: (connection: LedgerConnection) => Promise<Result>): Promise<Result> {
    return LedgerConnection.use(this.database.ledgerPool, this.projectId, work);
  }
}
