import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import type { Actor } from '../../identity/caller.js';
import { Ledger } from '../../ledger/ledger.js';
import { Background } from '../../platform/background.js';
import { Database, type TenantDb } from '../../platform/database/database.js';
import { Prisma, type Capture, type CaptureErasure } from '../../platform/database/generated/client.js';
import { notFound } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Erasure } from './capture.schemas.js';
import { DAY_MS } from './settings.js';

const SWEEP_PAUSE_MS = 60_000;
const DELETED_AT_ONCE = 1000;
/** Longer than any call stays open. */
const ERASURE_KEPT_MS = 2 * DAY_MS;

function erasedBy({
  created_at,
  permit_id,
  session_id,
  subject_type,
  subject_id,
}: CaptureErasure): Prisma.Sql {
  const conditions = [Prisma.sql`created_at <= ${created_at}`];
  if (permit_id) conditions.push(Prisma.sql`permit_id = ${permit_id}::uuid`);
  if (session_id) conditions.push(Prisma.sql`session_id = ${session_id}`);
  if (subject_id) conditions.push(Prisma.sql`subject_type = ${subject_type} AND subject_id = ${subject_id}`);
  return Prisma.join(conditions, ' AND ');
}

const lockOf = (projectId: string) => Prisma.sql`hashtextextended(${`captures:${projectId}`}, 0)`;

/** For a transaction that writes captures: either it sees an erasure, or the erasure sees what it wrote. */
export async function holdOffErasures(db: TenantDb, projectId: string): Promise<void> {
  await db.$executeRaw`SELECT pg_advisory_xact_lock_shared(${lockOf(projectId)})`;
}

/** Applies recent erasures to calls that were still open, or waiting to be stored, at the time. */
export async function deleteIfErased(
  db: TenantDb,
  project_id: string,
  calls: Pick<Capture, 'permit_id' | 'created_at'>[],
) {
  const earliest = new Date(Math.min(...calls.map(({ created_at }) => created_at.getTime())));
  const erasures = await db.captureErasure.findMany({ where: { project_id, created_at: { gte: earliest } } });
  for (const erasure of erasures)
    await db.$executeRaw`
      DELETE FROM captures WHERE project_id = ${project_id}::uuid AND ${erasedBy(erasure)}
        AND permit_id = ANY(${calls.map(({ permit_id }) => permit_id)}::uuid[])`;
}

/** Deletes captures: those that someone erases, and those that expire. */
@Injectable()
export class Erasures implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
    private readonly background: Background,
  ) {}

  onApplicationBootstrap(): void {
    this.background.every('delete captures', SWEEP_PAUSE_MS, () => this.sweep());
  }

  /** It goes on the chain first and deletes afterwards, because the project's calls wait while the chain is locked. */
  async erase(project_id: string, actor: Actor, what: Erasure) {
    const { permit_id, session_id, subject } = what;
    const id = newId();
    const erasure = await this.ledger.change(project_id, async (db, chain) => {
      if (permit_id && (await db.permit.count({ where: { project_id, id: permit_id } })) === 0)
        throw notFound('permit');
      if (session_id && (await db.capture.count({ where: { project_id, session_id }, take: 1 })) === 0)
        throw notFound('session');
      const scope = { permit_id, session_id, subject_type: subject?.type, subject_id: subject?.id };
      chain.append({
        type: 'capture.erased',
        resource: { type: 'capture_erasure', id },
        payload: { ...what, ...actor },
      });
      return db.captureErasure.create({
        data: { project_id, id, created_at: chain.now, finished: false, ...scope },
      });
    });
    return { erased_calls: await this.carryOut(erasure) };
  }

  private async carryOut(erasure: CaptureErasure): Promise<number> {
    const { project_id, id } = erasure;
    // Waits for the writers that began before the erasure was committed.
    await this.database.tenant(
      project_id,
      (db) => db.$executeRaw`SELECT pg_advisory_xact_lock(${lockOf(project_id)})`,
    );
    const deleted = await this.deleteAll(project_id, erasedBy(erasure));
    await this.database.tenant(project_id, (db) =>
      db.captureErasure.updateMany({ where: { project_id, id }, data: { finished: true } }),
    );
    return deleted;
  }

  private async deleteAll(projectId: string, condition: Prisma.Sql): Promise<number> {
    for (let total = 0; ;) {
      const deleted = await this.database.tenant(
        projectId,
        (db) => db.$executeRaw`
          DELETE FROM captures WHERE project_id = ${projectId}::uuid AND permit_id = ANY(ARRAY(
            SELECT permit_id FROM captures WHERE project_id = ${projectId}::uuid AND ${condition}
            LIMIT ${DELETED_AT_ONCE}))`,
      );
      if (deleted === 0) return total;
      total += deleted;
    }
  }

  private async sweep(): Promise<void> {
    const { system } = this.database;
    const now = Date.now();
    const interrupted = { finished: false, created_at: { lt: new Date(now - SWEEP_PAUSE_MS) } };
    for (const erasure of await system.captureErasure.findMany({ where: interrupted }))
      await this.carryOut(erasure);
    await system.captureErasure.deleteMany({
      where: { finished: true, created_at: { lt: new Date(now - ERASURE_KEPT_MS) } },
    });
    const due = await system.$queryRaw<{ project_id: string; expired_by: Date }[]>`
      SELECT project_id, expired_by
      FROM capture_settings, LATERAL (SELECT ${new Date(now)}::timestamptz - retention_days * interval '1 day') t (expired_by)
      WHERE (SELECT min(created_at) FROM captures WHERE project_id = capture_settings.project_id) <= expired_by`;
    for (const { project_id, expired_by } of due)
      await this.deleteAll(project_id, Prisma.sql`created_at <= ${expired_by}`);
  }
}
