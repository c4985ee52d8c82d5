import type pg from 'pg';

/** The project that each pooled connection is confined to, so that a busy project sets it once. */
const tenantOf = new WeakMap<pg.PoolClient, string>();

/**
 * Lends a connection that row-level security confines to one project, for SQL on the path of a call.
 * If `work` fails the connection is discarded, which also rolls back and unlocks.
 */
export async function withProjectClient<Result>(
  pool: pg.Pool,
  projectId: string,
  work: (client: pg.PoolClient) => Promise<Result>,
): Promise<Result> {
  const client = await pool.connect();
  try {
    if (tenantOf.get(client) !== projectId) {
      await client.query("SELECT set_config('keel.project_id', $1, false)", [projectId]);
      tenantOf.set(client, projectId);
    }
    const result = await work(client);
    client.release();
    return result;
  } catch (error) {
    client.release(true);
    throw error;
  }
}
