// Sessions as they are listed: who, when and at what cost, and none of their text.
import { FAILED_CLOSURES } from '../../permits/call-record.js';
import type { TenantDb } from '../../platform/database/database.js';
import { Prisma } from '../../platform/database/generated/client.js';
import { toPage } from '../../platform/http/paging.js';
import type { CaptureSession, SessionQuery } from './capture.schemas.js';
import { expiredBy, readSetting } from './settings.js';

interface Row extends Omit<CaptureSession, 'started_at' | 'last_call_at'> {
  last_permit_id: string;
  started_at: Date;
  last_call_at: Date;
}

const toRecord = ({ last_permit_id, started_at, last_call_at, ...row }: Row): CaptureSession => ({
  ...row,
  started_at: started_at.toISOString(),
  last_call_at: last_call_at.toISOString(),
});

/** The session with the latest call comes first. A session is found by that call, so no query reads them all. */
export async function listSessions(
  db: TenantDb,
  projectId: string,
  { limit, cursor, permit_id, id }: SessionQuery & { id?: string },
) {
  const project = Prisma.sql`${projectId}::uuid`;
  const expired = expiredBy(await readSetting(db, projectId));
  const only = (given: unknown, condition: Prisma.Sql) =>
    given ? Prisma.sql`AND ${condition}` : Prisma.empty;
  const sessionOfPermit = Prisma.sql`
    SELECT session_id FROM captures
    WHERE project_id = ${project} AND permit_id = ${permit_id}::uuid AND created_at > ${expired}`;
  const rows = await db.$queryRaw<Row[]>`
    SELECT latest.session_id AS id, session_named_by AS named_by, latest.subject_type, latest.subject_id,
      latest.permit_id AS last_permit_id, totals.*
    FROM (
      SELECT permit_id, session_id, session_named_by, subject_type, subject_id FROM captures own
      WHERE project_id = ${project} AND created_at > ${expired}
        AND permit_id = (
          SELECT permit_id FROM captures WHERE project_id = ${project} AND session_id = own.session_id
          ORDER BY permit_id DESC LIMIT 1)
        ${only(cursor, Prisma.sql`permit_id < ${cursor}::uuid`)}
        ${only(id, Prisma.sql`session_id = ${id}`)}
        ${only(permit_id, Prisma.sql`session_id = (${sessionOfPermit})`)}
      ORDER BY permit_id DESC LIMIT ${limit + 1}
    ) latest, LATERAL (
      SELECT min(captures.created_at) AS started_at, max(captures.created_at) AS last_call_at,
        array_agg(DISTINCT model) AS models, count(*)::int AS calls,
        count(*) FILTER (WHERE decision = 'deny' OR closure_status = ANY(${FAILED_CLOSURES}::text[]))::int AS failed_calls,
        coalesce(sum(actual_cost_micros), 0)::float8 AS cost_usd_micros
      FROM captures JOIN permit_states USING (project_id, permit_id)
        JOIN permits ON permits.project_id = ${project} AND permits.id = captures.permit_id
      WHERE captures.project_id = ${project} AND session_id = latest.session_id AND captures.created_at > ${expired}
    ) totals
    ORDER BY latest.permit_id DESC`;
  return toPage(rows, limit, toRecord, (row) => row.last_permit_id);
}
