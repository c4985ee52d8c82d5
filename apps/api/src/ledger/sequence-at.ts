import type { TenantDb } from '../platform/database/database.js';

/**
 * The sequence number of a project's first entry at or after `time`, or one past the head if there is none.
 * Sequence numbers have no gaps and the chain's time never goes back, so bisecting the primary key does the
 * work of an index that every write would have to keep.
 */
export async function sequenceAt(db: TenantDb, projectId: string, time: Date): Promise<number> {
  const [found] = await db.$queryRaw<{ low: bigint }[]>`
    WITH RECURSIVE bisection (low, high) AS (
      SELECT 1::bigint, sequence_number + 1 FROM chain_heads WHERE project_id = ${projectId}::uuid
      UNION ALL
      SELECT CASE WHEN is_early THEN middle + 1 ELSE low END, CASE WHEN is_early THEN high ELSE middle END
      FROM bisection, LATERAL (
        SELECT sequence_number AS middle, created_at < ${time} AS is_early FROM chain_entries
        WHERE project_id = ${projectId}::uuid AND sequence_number = (low + high) / 2 LIMIT 1
      ) probe
      WHERE low < high
    )
    SELECT max(low) AS low FROM bisection`;
  return Number(found?.low ?? 1);
}

/** The sequence numbers of the entries of one millisecond. */
export async function writtenAt(db: TenantDb, projectId: string, time: Date) {
  return {
    gte: await sequenceAt(db, projectId, time),
    lt: await sequenceAt(db, projectId, new Date(time.getTime() + 1)),
  };
}
