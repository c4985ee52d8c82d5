// What an entry of a client's file comes to in Keel.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { StartupError } from '../../../platform/errors.js';
import type { ClientConfigEntry, CommandEntry, UrlEntry } from '../../../tools/upstreams/client-config.js';
import { readDotEnv } from '../../config-file/dot-env.js';
import { Variables, type Surroundings } from './variables.js';

export type Remote = Pick<UrlEntry, 'url' | 'headers' | 'transport'>;
export type Local = Pick<CommandEntry, 'command' | 'args' | 'env' | 'cwd'>;

export interface Wanted {
  server: Remote | Local;
  notes: string[];
}

const MCP_REMOTE = /(^|[\\/])mcp-remote(@\S+|\.cmd)?$/;
const KEEL_COMMAND = /(^|[\\/])keel(-control-plane)?(@\S+|\.cmd)?$/;
const KEEL_KEY = /keel_sk_|KEEL_API_KEY/;
const SHELL = /(^|\/)(ba|z|da)?sh$/;

/** Settings that have no counterpart on a server in Keel. */
const NOT_CARRIED: [settings: string[], note: string][] = [
  [
    ['includeTools', 'excludeTools', 'disabledTools', 'enabled_tools', 'disabled_tools'],
    'Your client hid some of its tools, and Keel serves them all. Limit the key with `keel api-keys update --tools`.',
  ],
  [
    ['oauth', 'auth', 'authProviderType', 'headersHelper'],
    'Your client signs in to it, which Keel cannot do. Give Keel a token with `keel mcp update --token`.',
  ],
];

const mapValues = (record: Record<string, string>, map: (text: string) => string) =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [name, map(value)]));

const onLoopback = (url: string) => url.replace('//localhost', '//127.0.0.1');

/** Cursor takes a whole command line for a command. */
function wordsOf({ command, args }: Pick<Local, 'command' | 'args'>): string[] {
  const isLine = args.length === 0 && /^[\w.-]+ [^"']+$/.test(command) && !existsSync(command);
  return isLine ? command.trim().split(/ +/) : [command, ...args];
}

/** Importing Keel's own entry would have Keel call itself. */
export function isKeel(entry: ClientConfigEntry, baseUrl: string): boolean {
  const words = 'url' in entry ? [entry.url] : wordsOf(entry);
  if (words.some((word) => `${onLoopback(word)}/`.startsWith(`${onLoopback(baseUrl)}/mcp/`))) return true;
  if ('url' in entry) return KEEL_KEY.test(JSON.stringify(entry.headers));
  if (words.some((word) => MCP_REMOTE.test(word))) return KEEL_KEY.test(JSON.stringify([words, entry.env]));
  return (
    words.includes('mcp') && (words.some((word) => KEEL_COMMAND.test(word)) || 'KEEL_API_KEY' in entry.env)
  );
}

/** `mcp-remote` is a bridge to a URL, which Keel can reach itself. */
function behindMcpRemote(words: string[]): Remote | undefined {
  const bridge = words.findIndex((word) => MCP_REMOTE.test(word));
  const args = bridge < 0 ? [] : words.slice(bridge + 1);
  const valuesOf = (flag: string) => args.filter((_, index) => args[index - 1] === flag);
  const url = args.find((word, index) => /^https?:\/\//i.test(word) && args[index - 1] !== '--resource');
  if (!url) return undefined;
  const headers = valuesOf('--header').map((header) => {
    const [, name, value = ''] = /^([^:]+):(.*)$/s.exec(header) ?? [];
    if (!name) throw new StartupError('A --header of mcp-remote is not of the form <name>:<value>.');
    return [name.trim(), value.trim()] as const;
  });
  const [strategy] = valuesOf('--transport');
  const transport =
    strategy === 'sse-only' ? 'sse' : strategy === 'http-only' ? 'streamable-http' : undefined;
  return { url, headers: Object.fromEntries(headers), transport };
}

async function fromCommand(entry: CommandEntry, variables: Variables, workspace: string | undefined) {
  const pathOf = (path: string) =>
    resolve(workspace ?? '', variables.fill(path).replace(/^~(?=\/|$)/, homedir()));
  const { envFile } = entry.others;
  const inFile = typeof envFile === 'string' ? await readDotEnv(pathOf(envFile)) : {};
  const env = {
    ...mapValues(inFile, (value) => variables.fill(value, { bare: false })),
    ...mapValues(entry.env, (value) => variables.fill(value)),
  };
  const bare = !SHELL.test(entry.command);
  const words = wordsOf(entry).map((word) => variables.fill(word, { own: env, bare }));
  const remote = behindMcpRemote(words);
  if (remote) return remote;
  const [command = '', ...args] = words;
  return { command, args, env, cwd: entry.cwd === undefined ? workspace : pathOf(entry.cwd) };
}

function fromUrl({ url, headers, transport }: UrlEntry, variables: Variables): Remote {
  // A header that was copied from a web page may have a no-break space.
  const filled = (text: string) => variables.fill(text.replaceAll('\u00a0', ' ')).trim();
  return { url: filled(url), headers: mapValues(headers, filled), transport };
}

/** Throws a `StartupError` that says what the entry lacks. */
export async function wantedFor(entry: ClientConfigEntry, surroundings: Surroundings): Promise<Wanted> {
  const variables = new Variables(surroundings);
  const server =
    'url' in entry ? fromUrl(entry, variables) : await fromCommand(entry, variables, surroundings.workspace);
  if ('url' in server && !(/^https?:\/\//i.test(server.url) && URL.canParse(server.url)))
    throw new StartupError('Its address is not an http or https URL.');
  const has = (setting: string) => [entry.others[setting] ?? []].flat().length > 0;
  const notes = NOT_CARRIED.filter(([settings]) => settings.some(has)).map(([, note]) => note);
  if (variables.used.size > 0)
    notes.unshift(`It takes ${[...variables.used].join(', ')} from your environment.`);
  return { server, notes };
}
