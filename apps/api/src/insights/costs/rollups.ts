import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Background } from '../../platform/background.js';
import { Database, type TenantDb } from '../../platform/database/database.js';
import { Prisma } from '../../platform/database/generated/client.js';
import { log } from '../../platform/log.js';
import { tunePlanner } from './planner.js';
import { rollUp } from './rollup-statement.js';

const FOLLOW_PAUSE_MS = 2000;
/** Bounds one transaction, so that a long backlog is worked off in steps that each last. */
const ENTRIES_PER_STEP = 30_000n;

interface Head {
  project_id: string;
  sequence_number: bigint;
}

/** The cursor is locked, and moves in the transaction that counts, so every entry counts exactly once. */
async function advance(db: TenantDb, { project_id, sequence_number: target }: Head): Promise<bigint> {
  await tunePlanner(db);
  const [{ sequence_number: after }] = await db.$queryRaw<[Head]>`
    INSERT INTO rollup_cursors AS c VALUES (${project_id}::uuid, 0)
    ON CONFLICT (project_id) DO UPDATE SET sequence_number = c.sequence_number RETURNING *`;
  if (after >= target) return after;
  const upTo = target - after > ENTRIES_PER_STEP ? after + ENTRIES_PER_STEP : target;
  await db.$executeRaw(rollUp(project_id, after, upTo));
  await db.rollupCursor.update({ where: { project_id }, data: { sequence_number: upTo } });
  return upTo;
}

/** Keeps the rollups level with each project's chain. No governed call waits for any of it. */
@Injectable()
export class Rollups implements OnApplicationBootstrap, OnModuleDestroy {
  /** Readers share the step under way, so that they do not each hold a connection while waiting for its lock. */
  private readonly steps = new Map<string, Promise<bigint>>();
  private stopping = false;

  constructor(
    private readonly database: Database,
    private readonly background: Background,
  ) {}

  onApplicationBootstrap(): void {
    this.background.every('roll up usage', FOLLOW_PAUSE_MS, () => this.follow());
  }

  onModuleDestroy(): void {
    this.stopping = true;
  }

  /** Resolves once the rollups include everything that these projects had committed when it was called. */
  async catchUp(projectIds: string[]): Promise<void> {
    for (const head of await this.behind(Prisma.sql`project_id = ANY(${projectIds}::uuid[])`)) {
      let reached = false;
      while (!reached) reached = await this.step(head);
    }
  }

  /** Projects take turns, so that one's backlog or failure does not hold up the rest. */
  private async follow(): Promise<void> {
    const waiting = await this.behind(Prisma.sql`true`);
    for (let head = waiting.shift(); head && !this.stopping; head = waiting.shift()) {
      try {
        if (!(await this.step(head))) waiting.push(head);
      } catch (err) {
        log.warn({ err, project_id: head.project_id }, 'could not roll up usage');
      }
    }
  }

  private behind(among: Prisma.Sql): Promise<Head[]> {
    return this.database.system.$queryRaw`
      SELECT project_id, h.sequence_number FROM chain_heads h LEFT JOIN rollup_cursors c USING (project_id)
      WHERE ${among} AND h.sequence_number > coalesce(c.sequence_number, 0)`;
  }

  /** Says whether the rollups have now reached `head`. */
  private async step(head: Head): Promise<boolean> {
    const { project_id } = head;
    let step = this.steps.get(project_id);
    if (!step) {
      step = this.database
        .tenant(project_id, (db) => advance(db, head))
        .finally(() => this.steps.delete(project_id));
      this.steps.set(project_id, step);
    }
    return (await step) >= head.sequence_number;
  }
}
