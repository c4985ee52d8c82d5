// An MCP server's record in words.
import { KeelError, type KeelClient, type Schemas } from '#sdk';
import { counted, shellWord } from '../terminal.js';

export type Server = Schemas['McpServer'];

export const addressOf = ({ upstream_url, local }: Server) => upstream_url ?? `local: ${local}`;

export const stateOf = ({ enabled, health }: Server) => (enabled ? health.status : 'disabled');

function outcomeOf({ slug, enabled, health, tool_count, prompt_count }: Server): string {
  if (health.status === 'failing') return health.message ?? `${slug} failed its test.`;
  if (!enabled) return `${slug} is disabled, so no agent can use it.`;
  if (health.status === 'unchecked') return `${slug} has not been tested.`;
  const prompts = prompt_count > 0 ? ` and ${counted(prompt_count, 'prompt')}` : '';
  return `${slug} answers, and serves ${counted(tool_count, 'tool')}${prompts}.`;
}

/** Whatever needs a person, other than a failed test. */
function notesOn(server: Server): string[] {
  const { slug, pending_changes: pending, flagged_count: flagged, warnings } = server;
  const notes = [
    pending > 0 &&
      `Withheld until accepted: ${counted(pending, 'change')}. See \`keel mcp changes ${shellWord(slug)}\`.`,
    flagged > 0 &&
      `The firewall found something in ${counted(flagged, 'definition')}. See \`keel mcp show ${shellWord(slug)}\`.`,
    ...warnings,
  ];
  return notes.filter((note) => note !== false);
}

/** How its last test went, and whatever needs a person. */
export const standingLines = (server: Server) => [
  outcomeOf(server),
  ...notesOn(server).map((note) => `- ${note}`),
];

/** Each line names the server, for a list that has those of several. */
export const problemLines = (server: Server) => [
  ...(server.health.status === 'reachable' ? [] : [outcomeOf(server)]),
  ...notesOn(server).map((note) => `${server.slug}: ${note}`),
];

/** The server's own name for a tool or a prompt, given that or the `<slug>__<name>` that agents see. */
export const ownName = (slug: string, name: string) =>
  name.startsWith(`${slug}__`) ? name.slice(`${slug}__`.length) : name;

/** Someone who may only read is given the last test. */
export const retested = (keel: KeelClient, server: Server) =>
  keel.mcp.servers.refresh(server.slug).catch((error: unknown) => {
    if (error instanceof KeelError && error.status === 403) return server;
    throw error;
  });

export const findingsText = (findings: Schemas['McpFinding'][]) =>
  findings.map(({ rule_id, field }) => `${rule_id} in ${field}`).join(', ');

/** The save has succeeded, so nothing that goes wrong here may fail the command. */
export async function testSavedServer(keel: KeelClient, slug: string) {
  try {
    const server = await keel.mcp.servers.refresh(slug);
    return {
      slug,
      ok: server.health.status === 'reachable',
      message: [outcomeOf(server), ...notesOn(server)].join(' '),
    };
  } catch (error) {
    if (!(error instanceof KeelError)) throw error;
    return { slug, ok: false, message: `${slug} could not be tested. ${error.message}` };
  }
}
