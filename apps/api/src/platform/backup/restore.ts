import { pipeline } from 'node:stream/promises';
import type pg from 'pg';
import copy from 'pg-copy-streams';
import { applyMigration, connect, knownMigrations, migrate, prepareToMigrate } from '../database/migrate.js';
import { StartupError, describeError } from '../errors.js';
import { unsealDataKey, type SealedSecret } from '../secrets/master-key.js';
import { readBackupFile, type Header } from './backup-file.js';
import { COPY_SESSION, copyTarget, listTables, tableNames } from './tables.js';

export function assertRestorable({ migrations, keel_version }: Header): void {
  const known = knownMigrations();
  if (!migrations.every((name) => known.includes(name)))
    throw new StartupError(`A newer Keel (${keel_version}) made this backup. Upgrade this one.`);
}

async function load(client: pg.Client, path: string): Promise<void> {
  const records = readBackupFile(path);
  let next = await records.next();
  async function* pieces() {
    while (!(next = await records.next()).done && 'copy' in next.value) yield next.value.copy;
  }
  while (!next.done) {
    if ('table' in next.value)
      await pipeline(pieces(), client.query(copy.from(`COPY ${copyTarget(next.value)} FROM STDIN`)));
    else next = await records.next();
  }
}

async function rebuild(client: pg.Client, path: string, header: Header, masterKey: string): Promise<void> {
  await client.query(COPY_SESSION);
  await client.query('BEGIN');
  await prepareToMigrate(client);
  if ((await listTables(client)).length > 0) {
    throw new StartupError(
      'This database is not empty. Restore into a new KEEL_DATA_DIR, or a new database at DATABASE_URL, before any server starts on it.',
    );
  }
  for (const name of header.migrations) await applyMigration(client, name);
  const tables = tableNames(await listTables(client));
  await client.query(`TRUNCATE ${tables}`); // whatever rows a migration made are in the backup too
  await load(client, path);
  const secrets = await client.query<SealedSecret>('SELECT name, sealed FROM installation_secrets');
  if (!unsealDataKey(secrets.rows, masterKey)) {
    throw new StartupError(
      'The master key does not open this backup. Give the one that was in use when it was made. Nothing was restored.',
    );
  }
  await client.query(`ANALYZE ${tables}`);
  await client.query('COMMIT');
}

/**
 * Fills an empty database in one transaction, under the schema that the backup was made with. The later
 * migrations then run as in any upgrade.
 */
export async function restore(url: string, path: string, header: Header, masterKey: string): Promise<void> {
  const client = await connect(url);
  try {
    await rebuild(client, path, header, masterKey);
  } catch (error) {
    if (error instanceof StartupError) throw error;
    throw new StartupError(`Cannot restore ${path} (${describeError(error)}). Nothing was restored.`);
  } finally {
    await client.end();
  }
  await migrate(url);
}
