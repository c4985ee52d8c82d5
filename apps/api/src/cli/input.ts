import { createReadStream } from 'node:fs';
import { asPlainUtf8 } from '#evidence';
import { StartupError, describeError, errorCode } from '../platform/errors.js';
import { readUpTo } from '../platform/read-up-to.js';

const MAX_INPUT_BYTES = 1024 * 1024;

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

export const nameOf = (path: string) => (path === '-' ? 'standard input' : path);

async function readBytes(path: string, maxBytes: number): Promise<Buffer> {
  try {
    return await readUpTo(path === '-' ? process.stdin : createReadStream(path), maxBytes);
  } catch (error) {
    throw new StartupError(
      `Cannot read ${nameOf(path)}: ${FILE_PROBLEMS[errorCode(error) ?? ''] ?? describeError(error)}.`,
    );
  }
}

/** A text file, or standard input for `-`. */
export async function readText(path: string, maxBytes = MAX_INPUT_BYTES): Promise<string> {
  return decodeText(await readBytes(path, maxBytes), nameOf(path));
}

/** Text in UTF-8 or UTF-16, with any line ending. */
export function decodeText(bytes: Buffer, name: string): string {
  const text = new TextDecoder().decode(asPlainUtf8(bytes)).replace(/\r\n?/g, '\n');
  // Which legacy code page it is cannot be known, and a guess would change a rule's meaning silently.
  const bad = text.search(/[\ufffd\0]/);
  if (bad < 0) return text;
  const place = `line ${text.slice(0, bad).split('\n').length}, column ${bad - text.lastIndexOf('\n', bad)}`;
  throw new StartupError(`${name}, ${place}: this is not UTF-8. Save the file as UTF-8.`);
}

/** What a JSON or YAML file holds. A key given twice is refused in both. */
export async function readDocument(path: string): Promise<unknown> {
  const [text, { parseDocument }] = await Promise.all([readText(path), import('yaml')]);
  // YAML's JSON schema refuses a bare word, so a value in curly quotes cannot pass for a string.
  const isJson = /\.json$/i.test(path) || (!/\.ya?ml$/i.test(path) && /^\s*[{[]/.test(text));
  const document = parseDocument(text, { schema: isJson ? 'json' : 'core', stringKeys: true });
  try {
    const [opening] = /^\s*(```|\/\/)/.exec(text) ?? [];
    if (opening) throw new Error(`it begins with ${opening.trim()}, so remove that line`);
    const [problem] = [...document.errors, ...document.warnings];
    if (problem) throw problem;
    if (document.contents === null) throw new Error('it is empty');
    return document.toJS();
  } catch (error) {
    const problem = (error as Error).message.split('\n')[0]?.replace(/:$/, '');
    throw new StartupError(`${nameOf(path)} is not valid ${isJson ? 'JSON' : 'YAML'}: ${problem}.`);
  }
}

/**
 * A secret from an environment variable, from standard input if that is a pipe, or from a prompt. Never from an
 * argument, which other users can read and the shell remembers.
 */
export async function readSecret(what: string, variable?: string): Promise<string> {
  const stored = variable && process.env[variable];
  const secret = stored || (process.stdin.isTTY ? await prompt(what) : await readText('-'));
  const line = secret.replace(/[\r\n]+$/, '');
  if (line === '')
    throw new StartupError(
      `${what} is empty. Type it at the prompt, or pipe it in${variable ? `, or set ${variable}` : ''}.`,
    );
  return line;
}

async function prompt(message: string): Promise<string> {
  const { default: password } = await import('@inquirer/password');
  return password({ message: `${message}:` }, { output: process.stderr }).catch(() => {
    throw new StartupError('Cancelled.');
  });
}
