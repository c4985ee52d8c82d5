import type pg from 'pg';
import copy from 'pg-copy-streams';
import { appliedMigrations, connect } from '../database/migrate.js';
import { StartupError } from '../errors.js';
import { VERSION } from '../version.js';
import { FORMAT, writeBackupFile, type BackupRecord } from './backup-file.js';
import { COPY_SESSION, copyTarget, listTables, tableNames } from './tables.js';

async function* snapshot(client: pg.Client): AsyncGenerator<BackupRecord> {
  await client.query(COPY_SESSION);
  await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
  const tables = await listTables(client);
  if (!tables.some(({ table }) => table === 'chain_entries'))
    throw new StartupError("This database holds no installation. Give this command the server's settings.");
  // Writers go on, but a migration waits: a table that it rewrote would look empty to this snapshot.
  await client.query(`LOCK ${tableNames(tables)} IN ACCESS SHARE MODE`);
  const migrations = await appliedMigrations(client);
  yield { format: FORMAT, keel_version: VERSION, created_at: new Date().toISOString(), migrations };
  for (const table of tables) {
    yield table;
    const text = client.query(copy.to(`COPY ${copyTarget(table)} TO STDOUT`)).setEncoding('utf8');
    for await (const piece of text as AsyncIterable<string>) yield { copy: piece };
  }
}

/** Saves the database as of one instant, while servers go on writing. It changes nothing, and migrates nothing. */
export async function backUp(url: string, path: string): Promise<void> {
  const client = await connect(url);
  try {
    await writeBackupFile(path, snapshot(client));
  } finally {
    await client.end();
  }
}
