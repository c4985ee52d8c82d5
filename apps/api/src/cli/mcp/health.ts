// What `keel doctor` says of MCP servers.
import { statSync } from 'node:fs';
import type { Finding } from '../finding.js';
import type { Session } from '../session.js';
import { counted, shellWord } from '../terminal.js';
import { problemLines, retested } from './server-text.js';

const FOR_OTHERS = 0o077;

export const serversFilePath = () => process.env.KEEL_MCP_SERVERS_FILE?.trim() || undefined;

/** Reads the file as the server would, which refuses to start if it cannot. */
export async function checkServersFile(): Promise<Finding> {
  const path = serversFilePath() ?? '';
  const { readLocalServers } = await import('../../tools/upstreams/local/local-servers.js');
  const servers = [...(await readLocalServers(path)).values()];
  const isExposed = process.platform !== 'win32' && (statSync(path).mode & FOR_OTHERS) !== 0;
  if (isExposed && servers.some(({ env }) => Object.keys(env).length > 0))
    return [
      'warn',
      `Other users can open it, and its env may hold secrets. Run \`chmod 600 ${shellWord(path)}\`.`,
    ];
  return ['ok', `It has ${counted(servers.length, 'command')}. The server reads it when it starts.`];
}

export async function checkServers(session: Session): Promise<Finding> {
  const keel = await session.inProject();
  const enabled = (await keel.mcp.servers.list()).filter(({ enabled }) => enabled);
  if (enabled.length === 0) return ['ok', 'The project has none in use.'];
  const tested = await Promise.all(enabled.map((server) => retested(keel, server)));
  const problems = tested.flatMap(problemLines);
  return problems.length > 0
    ? ['warn', ...problems]
    : ['ok', `Each answers, and no change is waiting: ${tested.map(({ slug }) => slug).join(', ')}.`];
}
