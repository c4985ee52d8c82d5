import { hash, randomUUID } from 'node:crypto';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { StartupError, describeError } from '../errors.js';
import { PACKAGE_ROOT } from '../version.js';

const MIGRATIONS = join(PACKAGE_ROOT, 'prisma', 'migrations');
const MINIMUM_POSTGRES = 15;

/** Prisma's own lock and history table, so that its tools read this history as theirs. */
const LOCK_AND_HISTORY = `
  SELECT pg_advisory_lock(72707369);
  CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id varchar(36) PRIMARY KEY, checksum varchar(64) NOT NULL, finished_at timestamptz,
    migration_name varchar(255) NOT NULL, logs text, rolled_back_at timestamptz,
    started_at timestamptz NOT NULL DEFAULT now(), applied_steps_count integer NOT NULL DEFAULT 0)`;

/** Roles belong to the cluster, not the database, so a restored database may find this one missing. */
const APPLICATION_ROLE = `
  DO $$ BEGIN
    IF NOT EXISTS (SELECT FROM pg_roles WHERE rolname = 'keel_app') THEN
      CREATE ROLE keel_app NOLOGIN NOSUPERUSER NOBYPASSRLS;
    END IF;
  EXCEPTION WHEN duplicate_object OR unique_violation THEN NULL;
  END $$;
  DO $$ BEGIN
    SET LOCAL ROLE keel_app;
    RESET ROLE;
  EXCEPTION WHEN insufficient_privilege THEN GRANT keel_app TO CURRENT_USER;
  END $$`;

export const knownMigrations = () => readdirSync(MIGRATIONS).sort();

export async function appliedMigrations(client: pg.Client): Promise<string[]> {
  const { rows } = await client.query<{ name: string }>(
    'SELECT migration_name AS name FROM _prisma_migrations',
  );
  return rows.map(({ name }) => name).sort();
}

/** Keeps other processes from migrating until this connection ends. */
export async function prepareToMigrate(client: pg.Client): Promise<void> {
  const { rows: versions } = await client.query<{ server_version_num: string }>('SHOW server_version_num');
  if (Number(versions[0]?.server_version_num) < MINIMUM_POSTGRES * 10_000) {
    throw new StartupError(`DATABASE_URL must name a Postgres ${MINIMUM_POSTGRES} or later. Upgrade it.`);
  }
  await client.query(LOCK_AND_HISTORY);
  await client.query(APPLICATION_ROLE);
}

/** Runs and records one migration, within the caller's transaction. */
export async function applyMigration(client: pg.Client, name: string): Promise<void> {
  const sql = readFileSync(join(MIGRATIONS, name, 'migration.sql'), 'utf8');
  await client.query(sql);
  await client.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, now(), 1)`,
    [randomUUID(), hash('sha256', sql), name],
  );
}

async function applyPending(client: pg.Client): Promise<void> {
  await prepareToMigrate(client);
  const [applied, known] = [await appliedMigrations(client), knownMigrations()];
  const unknown = applied.find((name) => !known.includes(name));
  if (unknown)
    throw new StartupError(`A newer Keel has migrated this database (${unknown}). Upgrade this one.`);

  for (const name of known.filter((each) => !applied.includes(each))) {
    await client.query('BEGIN');
    await applyMigration(client, name);
    await client.query('COMMIT');
  }
}

/** A connection of its own, as the schema's owner. */
export async function connect(url: string): Promise<pg.Client> {
  try {
    const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 10_000 });
    await client.on('error', () => {}).connect();
    return client;
  } catch (error) {
    throw new StartupError(
      `Cannot connect to Postgres (${describeError(error)}). Check DATABASE_URL, or unset it to use the embedded one.`,
    );
  }
}

/** Brings a database up to date. Safe to run from several processes at once. */
export async function migrate(url: string): Promise<void> {
  const client = await connect(url);
  try {
    await applyPending(client);
  } catch (error) {
    if (error instanceof StartupError) throw error;
    throw new StartupError(
      `Cannot migrate the database (${describeError(error)}). The user in DATABASE_URL must own it and be allowed to create roles.`,
    );
  } finally {
    await client.end();
  }
}
