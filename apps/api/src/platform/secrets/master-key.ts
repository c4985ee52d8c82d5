import { randomBytes } from 'node:crypto';
import { closeSync, fsyncSync, openSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { storedSecret } from '../data-dir.js';
import type { Database } from '../database/database.js';
import { StartupError } from '../errors.js';
import type { Settings } from '../settings.js';
import { Vault } from './vault.js';

/** The data key, sealed by the master key. */
const DATA_KEY = 'data_key';
/** The same key, sealed by the next master key. While it exists, either master key opens the database. */
const STAGED_DATA_KEY = 'data_key_staged';

export const masterKeyFile = (settings: Settings) => join(settings.KEEL_DATA_DIR, 'master.key');
export const masterKeyOf = (settings: Settings) =>
  settings.KEEL_MASTER_KEY ?? storedSecret(masterKeyFile(settings));
const masterVault = (masterKey: string) => new Vault(Buffer.from(masterKey, 'base64'));

export interface SealedSecret {
  name: string;
  sealed: Uint8Array;
}

/** The data key among an installation's secrets, if this master key opens it. */
export function unsealDataKey(secrets: SealedSecret[], masterKey: string): Buffer | undefined {
  for (const { sealed } of secrets.filter(({ name }) => name === DATA_KEY || name === STAGED_DATA_KEY)) {
    try {
      return masterVault(masterKey).open(sealed, DATA_KEY);
    } catch {
      continue;
    }
  }
  return undefined;
}

async function openDataKey(database: Database, masterKey: string): Promise<Buffer> {
  const dataKey = unsealDataKey(await database.system.installationSecret.findMany(), masterKey);
  if (dataKey) return dataKey;
  throw new StartupError(
    'The master key does not open this database. Set KEEL_MASTER_KEY to the key that seals it, or restore master.key in the data folder.',
  );
}

/** Opens the installation's data key with the master key, creating it on first start. */
export async function openVault(database: Database, settings: Settings): Promise<Vault> {
  const masterKey = masterKeyOf(settings);
  await database.system.installationSecret.createMany({
    data: { name: DATA_KEY, sealed: masterVault(masterKey).seal(randomBytes(32), DATA_KEY) },
    skipDuplicates: true,
  });
  return new Vault(await openDataKey(database, masterKey));
}

/** Lets `next` open the database as well as the present master key. */
export async function stageMasterKey(database: Database, settings: Settings, next: string): Promise<void> {
  const dataKey = await openDataKey(database, masterKeyOf(settings));
  const copies = [
    // Sealed afresh, since the present key may itself be the staged one of an unfinished rotation.
    { name: DATA_KEY, sealed: masterVault(masterKeyOf(settings)).seal(dataKey, DATA_KEY) },
    { name: STAGED_DATA_KEY, sealed: masterVault(next).seal(dataKey, DATA_KEY) },
  ];
  const secrets = database.system.installationSecret;
  await database.system.$transaction(
    copies.map((copy) => secrets.upsert({ where: { name: copy.name }, create: copy, update: copy })),
  );
}

/** Leaves `next`, which must have been staged, as the only key that opens the database. */
export async function finishMasterKey(database: Database, next: string): Promise<void> {
  const sealed = masterVault(next).seal(await openDataKey(database, next), DATA_KEY);
  const secrets = database.system.installationSecret;
  await database.system.$transaction([
    secrets.update({ where: { name: DATA_KEY }, data: { sealed } }),
    secrets.deleteMany({ where: { name: STAGED_DATA_KEY } }),
  ]);
}

/** Replaces the generated master key, and gives its path. At every step the file opens the database. */
export async function replaceMasterKeyFile(database: Database, settings: Settings): Promise<string> {
  const path = masterKeyFile(settings);
  const next = storedSecret(`${path}.next`);
  await stageMasterKey(database, settings, next);
  renameSync(`${path}.next`, path);
  const folder = openSync(settings.KEEL_DATA_DIR, 'r');
  fsyncSync(folder);
  closeSync(folder);
  await finishMasterKey(database, next);
  return path;
}
