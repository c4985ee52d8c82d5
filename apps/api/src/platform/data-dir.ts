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
import { asPlainUtf8 } from '#evidence';
import { StartupError, describeError, errorCode } from './errors.js';

/** 32 bytes in base64. */
export const SECRET_PATTERN = /^[A-Za-z0-9+/]{43}=$/;

/** The secret kept in `path`, which is generated, durably and for its owner alone, if there is none. */
export function storedSecret(path: string): string {
  const secret = new TextDecoder().decode(asPlainUtf8(readOrCreate(path))).trim();
  if (SECRET_PATTERN.test(secret)) return secret;
  throw new StartupError(
    `${path} is damaged: it should hold 32 bytes in base64, and nothing else. Put back your copy of it.`,
  );
}

function readOrCreate(path: string): Buffer {
  try {
    if (!existsSync(path)) createSecret(path);
    return readFileSync(path);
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
