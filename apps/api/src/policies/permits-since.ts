import type { TenantDb } from '../platform/database/database.js';

/** The lowest sequence number that a permit made at or after `time` can have. */
export async function permitsSince(db: TenantDb, project_id: string, time: Date): Promise<number> {
  const head = await db.chainHead.findUniqueOrThrow({ where: { project_id } });
  let [low, high] = [1, Number(head.sequence_number) + 1];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    const entry = await db.chainEntry.findFirst({
      where: { project_id, sequence_number: middle },
      select: { created_at: true },
    });
    [low, high] = entry && entry.created_at < time ? [middle + 1, high] : [low, middle];
  }
  return low;
}
