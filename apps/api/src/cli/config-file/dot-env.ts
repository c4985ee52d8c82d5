import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { StartupError } from '../../platform/errors.js';
import { readText } from '../input.js';

// Node 20's own `parseEnv` loses the variable after a blank or unfinished line.
const ASSIGNMENT = /^(?:export\s+)?(\w+)\s*=\s*(.*)$/;
const VALUE = /^(?:(["'`])(.*?)\1\s*|(?!["'`])(.*?))(?:(?:^|\s)#.*)?$/;

/** The values that the `.env` file beside `path`, if there is one, gives to `names`. */
export async function dotEnvBeside(path: string, names: string[]): Promise<Record<string, string>> {
  const file = join(dirname(path), '.env');
  // A folder of that name is a Python environment.
  if (path === '-' || statSync(file, { throwIfNoEntry: false })?.isDirectory() !== false) return {};
  return readDotEnv(file, names);
}

/** The values of `names` in a file of variables, or all that it has. */
export async function readDotEnv(file: string, names?: string[]): Promise<Record<string, string>> {
  const found = new Map<string, string>();
  for (const [index, line] of (await readText(file)).split('\n').entries()) {
    const [, name = '', written = ''] = ASSIGNMENT.exec(line.trim()) ?? [];
    if (!name || names?.includes(name) === false) continue;
    const [, , quoted, bare] = VALUE.exec(written) ?? [];
    const value = quoted ?? bare;
    if (value === undefined)
      throw new StartupError(
        `${file}:${index + 1}: the quote after ${name} must close at the end of that line.`,
      );
    found.set(name, value);
  }
  return Object.fromEntries(found);
}
