import type { TenantDb } from '../platform/database/database.js';

/**
 * The sequence number of a project's first entry at or after `time`, or one past the head if there is none.
 * Sequence numbers have no gaps and the chain's time never goes back, so bisecting the primary key does the
 * work of an index that every write would have to keep.
 */
export async function sequenceAt(db: TenantDb, projectId: string, time: Date): Promise<number> {
  // `middle` is a column because row-level security keeps arithmetic on columns out of an index condition.
  const [found] = await db.$queryRaw<{ low: bigint }[]>`
    WITH RECURSIVE bisection (low, high, middle) AS (
      SELECT 1::bigint, sequence_number + 1, sequence_number / 2 + 1
      FROM chain_heads WHERE project_id = ${projectId}::uuid
      UNION ALL
      SELECT half.low, half.high, (half.low + half.high) / 2
      FROM bisection, LATERAL (
        SELECT CASE WHEN created_at < ${time} THEN middle + 1 ELSE low END AS low,
          CASE WHEN created_at < ${time} THEN high ELSE middle END AS high
        FROM chain_entries WHERE project_id = ${projectId}::uuid AND sequence_number = middle LIMIT 1
      ) half
      WHERE bisection.low < bisection.high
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
