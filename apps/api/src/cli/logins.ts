import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { StartupError, describeError, errorCode } from '../platform/errors.js';
import { writePrivateFile } from './private-file.js';

export interface Login {
  token: string;
  email: string;
  projectId?: string;
}

/** Logins are kept by server, so that a token is only ever sent to the server that issued it. */
interface Logins {
  last?: string;
  servers: Record<string, Login | undefined>;
}

export const loginsPath = () =>
  join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'keel', 'logins.json');

export function readLogins(): Logins {
  try {
    const { last, servers } = JSON.parse(readFileSync(loginsPath(), 'utf8')) as Logins;
    return { last, servers: { ...servers } };
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return { servers: {} };
    // A parser's message may quote the file, which holds tokens.
    const why = errorCode(error) ?? 'it is damaged';
    throw new StartupError(`Cannot read ${loginsPath()} (${why}). Delete it, and run \`keel login\`.`);
  }
}

/** Stores a server's login, for its owner's eyes alone, or forgets it. */
export function saveLogin(url: string, login: Login | undefined): void {
  const { last, servers } = readLogins();
  const logins = { last: login ? url : last, servers: { ...servers, [url]: login } };
  try {
    writePrivateFile(loginsPath(), `${JSON.stringify(logins, null, 2)}\n`);
  } catch (error) {
    throw new StartupError(
      `Cannot store the login (${describeError(error)}). Set XDG_CONFIG_HOME to a folder you can write.`,
    );
  }
}
