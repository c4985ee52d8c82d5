import type { TenantDb } from '../../platform/database/database.js';

/**
 * Settings for one transaction over the rollups. Each of its reads is a range of a primary key, which
 * stale statistics must not turn into a scan, and compiling a query would take longer than running it.
 */
export async function tunePlanner(db: TenantDb): Promise<void> {
  await db.$executeRaw`SELECT set_config('enable_seqscan', 'off', true), set_config('jit', 'off', true),
    set_config('work_mem', '32MB', true)`;
}
