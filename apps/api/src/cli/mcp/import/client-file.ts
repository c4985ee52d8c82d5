import { homedir } from 'node:os';
import { basename, dirname, resolve } from 'node:path';
import { StartupError } from '../../../platform/errors.js';
import { nameOf, readText } from '../../input.js';
import { readCodexFile } from './codex-file.js';
import { readJsonFile } from './json-file.js';
import type { ClientFile } from './listed.js';

/** Claude Code keeps its history in the same file. */
const MAX_FILE_BYTES = 64 * 1024 * 1024;

/** The project that a file belongs to, if its place shows that. Its commands run there. */
function workspaceOf(path: string): string | undefined {
  const folder = dirname(resolve(path));
  if (basename(path) === '.mcp.json') return folder;
  const isProjects =
    /^\.(vscode|cursor|gemini|codex)$/.test(basename(folder)) && dirname(folder) !== homedir();
  return isProjects ? dirname(folder) : undefined;
}

function parsed(text: string, source: string): ClientFile {
  const isToml = /\.toml$/i.test(source) || /^[ \t]*\[mcp_servers\b/m.test(text);
  try {
    return (isToml ? readCodexFile : readJsonFile)(text, source);
  } catch (error) {
    throw error instanceof RangeError ? new StartupError(`${source} is nested too deeply.`) : error;
  }
}

export async function readClientFile(path: string): Promise<ClientFile> {
  const [text, source] = [await readText(path, MAX_FILE_BYTES), nameOf(path)];
  const file = parsed(text, source);
  if (file.listed.length === 0)
    throw new StartupError(`${source} lists no MCP server under mcpServers, servers or mcp_servers.`);
  const workspace = workspaceOf(path);
  return { ...file, listed: file.listed.map((listed) => ({ workspace, ...listed })) };
}
