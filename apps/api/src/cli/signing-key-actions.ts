import type { KeyPurpose } from '#evidence';
import { KeyChanges, type Rotation } from '../compliance/keys/key-changes.js';
import { PublicKeys } from '../compliance/keys/public-keys.js';
import { StartupError } from '../platform/errors.js';
import { finishMasterKey, replaceMasterKeyFile, stageMasterKey } from '../platform/secrets/master-key.js';
import { readSettings } from '../platform/settings.js';
import { withInstallation } from './installation.js';

function announce({ previousKeyId, keyId, validFrom }: Rotation): void {
  console.log(`${keyId} replaces ${previousKeyId} from ${validFrom.toISOString()}.`);
}

export function list(asJson: boolean): Promise<void> {
  return withInstallation(async ({ keyring }) => {
    const manifest = await new PublicKeys(keyring).manifest();
    if (asJson) return console.log(JSON.stringify(manifest, null, 2));
    for (const { purpose, key_id, status, valid_from, valid_to } of manifest.keys) {
      const window = `from ${valid_from}${valid_to ? ` to ${valid_to}` : ''}`;
      console.log(`${purpose.padEnd(22)}  ${key_id.padEnd(39)}  ${status.padEnd(7)}  ${window}`);
    }
  });
}

export function rotate(purposes: readonly KeyPurpose[]): Promise<void> {
  return withInstallation(async ({ database, keyring }) => {
    const changes = new KeyChanges(database, keyring);
    for (const purpose of purposes) announce(await changes.rotate(purpose));
    console.log('Auditors need a fresh key manifest for evidence made from now on.');
  });
}

export function revoke(keyId: string, confirmed: boolean): Promise<void> {
  if (!confirmed) {
    throw new StartupError(
      `Nothing that ${keyId} ever signed will verify again. Add --yes if it has leaked; if not, use \`keel keys rotate\`.`,
    );
  }
  return withInstallation(async ({ database, keyring }) => {
    const rotation = await new KeyChanges(database, keyring).revoke(keyId);
    if (rotation) announce(rotation);
    console.log(`${keyId} is revoked. Send auditors a fresh key manifest.`);
  });
}

/** Held to the same rules as the setting that it will become. */
function newMasterKey(): string | undefined {
  try {
    return readSettings({ KEEL_MASTER_KEY: process.env.KEEL_NEW_MASTER_KEY }).KEEL_MASTER_KEY;
  } catch (error) {
    throw new StartupError((error as StartupError).message.replace('KEEL_MASTER_KEY', 'KEEL_NEW_MASTER_KEY'));
  }
}

export function rotateMaster(keepOld: boolean): Promise<void> {
  const next = newMasterKey();
  return withInstallation(async ({ database, settings }) => {
    if (!next) {
      if (settings.KEEL_MASTER_KEY ?? keepOld)
        throw new StartupError(
          'Put the new key in KEEL_NEW_MASTER_KEY; make one with `openssl rand -base64 32`.',
        );
      const path = await replaceMasterKeyFile(database, settings);
      return console.log(
        `${path} holds a new master key. Back it up: the old one no longer opens the database.`,
      );
    }
    await stageMasterKey(database, settings, next);
    if (!keepOld) await finishMasterKey(database, next);
    console.log(
      keepOld
        ? 'Both keys open the database. Move every replica to the new one, then run this again without --keep-old.'
        : 'Only the new key opens the database. Set KEEL_MASTER_KEY to it before any replica restarts.',
    );
  });
}
