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

/** Opens the database that the server's settings name, whether or not the server is running. */
export async function withInstallation(work: (installation: Installation) => Promise<void>): Promise<void> {
  const settings = readSettings(process.env);
  const postgres = settings.DATABASE_URL
    ? { url: settings.DATABASE_URL, stop: () => Promise.resolve() }
    : await reachEmbeddedPostgres(settings.KEEL_DATA_DIR);
  const database = new Database(postgres.url);
  try {
    await migrate(postgres.url);
    const keyring = await Keyring.open(database, await openVault(database, settings));
    await work({ settings, database, keyring });
  } finally {
    await database.close();
    await postgres.stop();
  }
}
