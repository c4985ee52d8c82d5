import { existsSync } from 'node:fs';
import { checkBackupFile } from '../platform/backup/backup-file.js';
import { backUp } from '../platform/backup/backup.js';
import { assertRestorable, restore } from '../platform/backup/restore.js';
import { startEmbeddedPostgres } from '../platform/database/embedded-postgres.js';
import { StartupError } from '../platform/errors.js';
import { masterKeyFile, masterKeyOf } from '../platform/secrets/master-key.js';
import { readSettings } from '../platform/settings.js';
import { withPostgres } from './installation.js';

export async function backUpTo(file: string): Promise<void> {
  const settings = readSettings(process.env);
  await withPostgres(settings, (url) => backUp(url, file));
  const key = settings.KEEL_MASTER_KEY ? 'KEEL_MASTER_KEY' : masterKeyFile(settings);
  console.log(`Saved ${file}. It cannot be restored without the master key, so keep ${key} too, elsewhere.`);
}

export async function check(file: string): Promise<void> {
  const header = await checkBackupFile(file);
  assertRestorable(header);
  console.log(`${file} is a whole backup, made at ${header.created_at}.`);
}

export async function restoreFrom(file: string): Promise<void> {
  const settings = readSettings(process.env);
  const header = await checkBackupFile(file);
  assertRestorable(header);
  if (!settings.KEEL_MASTER_KEY && !existsSync(masterKeyFile(settings))) {
    throw new StartupError(
      `A backup needs its master key. Copy master.key to ${masterKeyFile(settings)}, or set KEEL_MASTER_KEY.`,
    );
  }
  await withPostgres(
    settings,
    (url) => restore(url, file, header, masterKeyOf(settings)),
    startEmbeddedPostgres,
  );
  console.log(
    `Restored the database as it was at ${header.created_at}. Start the server with these settings.`,
  );
}
