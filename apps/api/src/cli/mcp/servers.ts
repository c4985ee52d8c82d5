import { Option, type Command } from 'commander';
import type { Schemas } from '#sdk';
import { StartupError } from '../../platform/errors.js';
import { remoteCommand, remotely, type Session } from '../session.js';
import { aligned, dollars, table, toSecond } from '../terminal.js';
import { assertUrl, settingsFrom, withServerOptions, type ServerOptions } from './server-options.js';
import { addressOf, findingsText, standingLines, stateOf } from './server-text.js';

const DESCRIPTION_LENGTH = 70;

interface UpdateOptions extends ServerOptions {
  upstreamUrl?: string;
  headers: boolean;
  enable?: true;
  disable?: true;
}

const serversIn = async (session: Session) => (await session.inProject()).mcp.servers;

async function list(session: Session): Promise<void> {
  const items = await (await serversIn(session)).list();
  const lines = table(items, 'The project has no MCP server. See `keel mcp add --help`.', (server) => ({
    SERVER: server.slug,
    STATE: stateOf(server),
    TOOLS: server.tool_count,
    CHANGES: server.pending_changes,
    ADDRESS: addressOf(server),
  }));
  session.print({ items }, lines);
}

function noteOn({ description, findings }: Schemas['McpPrompt']): string | undefined {
  if (findings.length > 0) return `FLAGGED: ${findingsText(findings)}`;
  const text = description?.trim().replace(/\s+/g, ' ');
  return text && text.length > DESCRIPTION_LENGTH ? `${text.slice(0, DESCRIPTION_LENGTH - 1)}…` : text;
}

const statusOf = ({ status }: Schemas['McpPrompt']) =>
  status === 'active' ? 'served' : `withheld (${status})`;

async function show(session: Session, slug: string): Promise<void> {
  const servers = await serversIn(session);
  const server = await servers.get(slug);
  const [tools, prompts] = await Promise.all([servers.tools(slug), servers.prompts(slug)]);
  const { server_name, server_version, protocol_version, checked_at } = server.health;
  const facts = {
    Server: server.slug + (server.display_name ? ` (${server.display_name})` : ''),
    Address: addressOf(server),
    Transport: server.transport,
    Headers: server.header_names.join(', ') || undefined,
    State: stateOf(server),
    Tested: toSecond(checked_at),
    Software: server_name && `${server_name} ${server_version}`,
    Protocol: protocol_version,
    Changes: server.trust_changes ? 'trusted' : 'withheld until accepted',
  };
  session.print({ ...server, tools, prompts }, [
    ...aligned(Object.entries(facts)),
    '',
    ...standingLines(server),
    '',
    ...table(tools, 'It has no tools.', (tool) => ({
      TOOL: tool.prefixed_name,
      STATUS: statusOf(tool),
      PRICE: tool.price_micros > 0 ? dollars(tool.price_micros) : 'free',
      DESCRIPTION: noteOn(tool),
    })),
    '',
    ...table(prompts, 'It has no prompts.', (prompt) => ({
      PROMPT: prompt.prefixed_name,
      STATUS: statusOf(prompt),
      DESCRIPTION: noteOn(prompt),
    })),
  ]);
}

async function add(session: Session, slug: string, url: string | undefined, options: ServerOptions) {
  if (url !== undefined) assertUrl(url, options);
  if ((url === undefined) === (options.local === undefined))
    throw new StartupError(
      `Give the server's URL after its slug, or --local <name>${url ? ', and not both' : ''}.`,
    );
  const servers = await serversIn(session);
  const server = await servers.create({ slug, ...(await settingsFrom(slug, url, options)) });
  session.print(server, [`Added ${server.slug}.`, ...standingLines(server)]);
}

async function update(session: Session, slug: string, options: UpdateOptions): Promise<void> {
  const servers = await serversIn(session);
  const before = await servers.get(slug);
  const patch = {
    ...(await settingsFrom(before.slug, options.upstreamUrl, options, before)),
    ...(!options.headers && { headers: {} }),
    enabled: options.disable ? false : options.enable,
  };
  if (JSON.stringify(patch) === '{}')
    throw new StartupError('Say what to change. See `keel mcp update --help`.');
  const server = await servers.update(slug, patch);
  session.print(server, [`Saved ${server.slug}.`, ...standingLines(server)]);
}

async function refresh(session: Session, slug: string): Promise<void> {
  const server = await (await serversIn(session)).refresh(slug);
  session.print(server, standingLines(server));
  if (server.health.status !== 'reachable') process.exitCode = 1;
}

async function archive(session: Session, slug: string): Promise<void> {
  const reply = await (await serversIn(session)).archive(slug);
  session.print(reply, `Archived ${slug}, and deleted its credentials. Its calls stay on the chain.`);
}

export const serverCommands = (): Command[] => [
  remoteCommand('list', 'list the servers').action(remotely(list)),
  remoteCommand('show <slug>', "show a server's health, tools and prices").action(remotely(show)),
  withServerOptions(
    remoteCommand('add <slug> [upstream-url]', 'add a server, whose tools are then <slug>__<tool>'),
  ).action(remotely(add)),
  withServerOptions(
    remoteCommand('update <slug>', 'change a server; any header that is given replaces them all'),
  )
    .option('--no-trust-changes', 'withhold them until they are accepted')
    .option('--upstream-url <url>', 'its new address; give its headers again')
    .addOption(new Option('--no-headers', 'remove its headers').conflicts(['header', 'token']))
    .option('--disable', 'hide it from agents')
    .addOption(new Option('--enable', 'serve it again').conflicts('disable'))
    .action(remotely(update)),
  remoteCommand('refresh <slug>', 'test a server now, and look for changed definitions').action(
    remotely(refresh),
  ),
  remoteCommand('archive <slug>', 'remove a server')
    .aliases(['remove', 'rm', 'delete'])
    .action(remotely(archive)),
];
