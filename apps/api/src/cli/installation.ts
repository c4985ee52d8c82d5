import { Database } from '../platform/database/database.js';
import { reachEmbeddedPostgres } from '../platform/database/embedded-postgres.js';
import { migrate } from '../platform/database/migrate.js';
import { Keyring } from '../platform/secrets/keyring.js';
import { openVault } from '../platform/secrets/master-key.js';
import { readSettings, type Settings } from '../platform/settings.js';

export interface Installation {
  settings: Settings;
  database: Database;
  keyring: Keyring;
}

/** Lends the Postgres that the server's settings name, whether or not the server is running. */
export async function withPostgres(
  settings: Settings,
  work: (url: string) => Promise<void>,
  openEmbedded = reachEmbeddedPostgres,
): Promise<void> {
  if (settings.DATABASE_URL) return work(settings.DATABASE_URL);
  const postgres = await openEmbedded(settings.KEEL_DATA_DIR);
  try {
    await work(postgres.url);
  } finally {
    await postgres.stop();
  }
}

/** Brings that database up to date, and opens it and its keys. */
export function withInstallation(work: (installation: Installation) => Promise<void>): Promise<void> {
  const settings = readSettings(process.env);
  return withPostgres(settings, async (url) => {
    await migrate(url);
    const database = new Database(url);
    try {
      const keyring = await Keyring.open(database, await openVault(database, settings));
      await work({ settings, database, keyring });
    } finally {
      await database.close();
    }
  });
}
