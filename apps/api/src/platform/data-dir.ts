import { randomBytes } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fsyncSync,
  linkSync,
  mkdirSync,
  openSync,
  readFileSync,
  rmSync,
  writeSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { StartupError, describeError, errorCode } from './errors.js';

/** The secret kept in `path`, which is generated, durably and for its owner alone, if there is none. */
export function storedSecret(path: string): string {
  try {
    if (!existsSync(path)) createSecret(path);
    return readFileSync(path, 'utf8').trim();
  } catch (error) {
    throw new StartupError(
      `Cannot use the data folder (${describeError(error)}). Set KEEL_DATA_DIR to a folder you can write.`,
    );
  }
}

function createSecret(path: string): void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  // Linked into place once whole, so that neither a crash nor a second process leaves half a secret.
  const draft = `${path}.${process.pid}`;
  const file = openSync(draft, 'w', 0o600);
  writeSync(file, `${randomBytes(32).toString('base64')}\n`);
  fsyncSync(file);
  closeSync(file);
  try {
    linkSync(draft, path);
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
  } finally {
    rmSync(draft);
  }
  const folder = openSync(dirname(path), 'r');
  fsyncSync(folder);
  closeSync(folder);
}
