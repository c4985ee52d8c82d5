// The options with which `keel mcp add` and `keel mcp update` describe a server.
import { Option, type Command } from 'commander';
import type { Schemas } from '#sdk';
import { StartupError } from '../../platform/errors.js';
import { readSecret } from '../input.js';
import { ownName } from './server-text.js';

type Patch = Schemas['McpServerPatch'];

export interface ServerOptions {
  local?: string;
  token?: true;
  header?: string[];
  transport?: Patch['transport'] | 'auto';
  price?: string[];
  trustChanges?: boolean;
  name?: string;
}

const repeated = (text: string, earlier: string[] = []) => [...earlier, text];

const SECRETS = `
Keep secrets out of your shell's history. In single quotes, \${NAME} is filled in from the environment:
  --header 'Authorization: Bearer \${GITHUB_TOKEN}'`;

const TOKEN_IS_NO_ARGUMENT =
  "--token takes no value, so that no token is left in your shell's history. It asks for the token, or reads it from a pipe: printenv TOKEN | keel mcp … --token";
const COMMAND_IS_NO_URL =
  "A server's URL begins with https:// or http://. To add a command, list it in KEEL_MCP_SERVERS_FILE and pass --local <name>, or run `keel mcp import` on your client's config file.";

const mayBeUrl = (text: string) => /:\/\/|\$\{/.test(text);

/** It does not repeat the text, in case that is the token. */
export function assertUrl(text: string, { token }: ServerOptions): void {
  if (!mayBeUrl(text))
    throw new StartupError(token ? `That is not a URL. ${TOKEN_IS_NO_ARGUMENT}` : COMMAND_IS_NO_URL);
}

/** Commander's complaint, or better advice for what other tools' `mcp add` would have taken. */
function explainMisuse(complaint: string, command: Command): string {
  const hasExtra = complaint.includes('too many arguments');
  if (complaint.includes("'--token=") || (hasExtra && command.opts<ServerOptions>().token))
    return `error: ${TOKEN_IS_NO_ARGUMENT}\n`;
  const [, address = '-'] = command.args;
  const isCommand = command.name() === 'add' && !address.startsWith('-') && !mayBeUrl(address);
  return isCommand && (hasExtra || complaint.includes('unknown option'))
    ? `error: ${COMMAND_IS_NO_URL}\n`
    : complaint;
}

export const withServerOptions = (command: Command) =>
  command
    .configureOutput({ outputError: (complaint, write) => write(explainMisuse(complaint, command)) })
    .option('--local <name>', "in place of a URL: a server in the operator's KEEL_MCP_SERVERS_FILE")
    .option('--token', 'send a bearer token, read from a prompt or standard input')
    .option(
      '--header <name: value>',
      'may be repeated; with only a name, the value is read as a token is',
      repeated,
    )
    .addOption(
      new Option('--transport <transport>', 'auto tries each in turn').choices([
        'auto',
        'streamable-http',
        'sse',
      ]),
    )
    .option('--price <tool=dollars>', 'what one call of a tool costs; may be repeated', repeated)
    .option('--trust-changes', 'serve changed and new definitions without a review')
    .option('--name <name>', 'what the console calls it')
    .addHelpText('after', SECRETS);

function filled(text: string): string {
  return text.replace(/\$\{(\w+)\}/g, (_, name: string) => {
    const value = Object.hasOwn(process.env, name) && process.env[name]?.trim();
    if (!value) throw new StartupError(`The environment variable ${name} is not set, or is empty.`);
    return value;
  });
}

async function headersFrom({ header = [], token }: ServerOptions): Promise<Patch['headers']> {
  const headers = new Map<string, string>();
  if (token)
    headers.set(
      'authorization',
      `Bearer ${(await readSecret('The token')).trim().replace(/^bearer +/i, '')}`,
    );
  for (const text of header) {
    const [, name, value] = /^\s*([\w-]+)\s*(?:[:=](.*))?$/s.exec(text) ?? [];
    // The text is not repeated, in case it was the secret itself.
    if (!name) throw new StartupError("--header: expected '<name>: <value>', or only a name.");
    // In double quotes, the shell has put nothing in the place of a variable that is not set.
    if (value !== undefined && /^\s*(bearer|basic)?\s*$/i.test(value))
      throw new StartupError(`--header ${name}: its value is missing. Is the variable that you used set?`);
    if (headers.has(name.toLowerCase())) throw new StartupError(`The header ${name} is given twice.`);
    headers.set(
      name.toLowerCase(),
      (value === undefined ? await readSecret("The header's value") : filled(value)).trim(),
    );
  }
  return headers.size > 0 ? Object.fromEntries(headers) : undefined;
}

/** The given prices on top of those that it had. A tool that is free needs none. */
async function pricesFrom(
  slug: string,
  texts: string[],
  before: Patch['tool_prices'],
): Promise<Patch['tool_prices']> {
  const { dollars } = await import('../../configuration/dollars.js');
  const given = texts.map((text) => {
    const [, tool, amount] = /^(.+)=(.*)$/s.exec(text) ?? [];
    if (!tool) throw new StartupError(`--price ${text}: expected <tool>=<dollars>, such as search=0.01.`);
    const { data, error } = dollars().safeParse(amount);
    if (error) throw new StartupError(`--price ${text}: ${error.issues[0]?.message}.`);
    return [tool.trim(), data] as const;
  });
  const prices = new Map(Object.entries(before ?? {}));
  for (const [tool, micros] of given) {
    prices.delete(tool);
    prices.set(ownName(slug, tool), micros);
  }
  return Object.fromEntries([...prices].filter(([, micros]) => micros > 0));
}

export async function settingsFrom(
  slug: string,
  url: string | undefined,
  options: ServerOptions,
  before?: Schemas['McpServer'],
): Promise<Patch> {
  const { local, transport, price, trustChanges, name } = options;
  return {
    upstream_url: url && filled(url),
    local,
    transport: transport === 'auto' ? null : transport,
    tool_prices: price && (await pricesFrom(slug, price, before?.tool_prices)),
    headers: await headersFrom(options),
    trust_changes: trustChanges,
    display_name: name,
  };
}
