// The one entry that takes the place of all that were imported, in the form that the client reads.
import { basename, dirname, resolve } from 'node:path';
import type { ClientFile } from './listed.js';

const KEY = '<your Keel key>';

function entryFor(path: string, listName: string, baseUrl: string): object {
  const [file, folder] = [basename(path), basename(dirname(resolve(path)))];
  const [url, headers] = [`${baseUrl}/mcp`, { Authorization: `Bearer ${KEY}` }];
  if (listName === 'servers' || file === '.mcp.json' || file === '.claude.json')
    return { type: 'http', url, headers };
  if (folder === '.cursor') return { url, headers };
  if (folder === '.gemini') return { httpUrl: url, headers };
  if (folder === 'windsurf') return { serverUrl: url, headers };
  // Every client can run a command. One that was started from a desktop has neither keel nor node on its PATH.
  return {
    command: process.execPath,
    args: [process.argv[1], 'mcp'],
    env: { KEEL_BASE_URL: baseUrl, KEEL_API_KEY: KEY },
  };
}

export function replacementFor(path: string, { listName }: ClientFile, baseUrl: string): string {
  if (listName !== 'mcp_servers')
    return JSON.stringify({ [listName]: { keel: entryFor(path, listName, baseUrl) } }, null, 2);
  return `[mcp_servers.keel]\nurl = "${baseUrl}/mcp"\nhttp_headers = { Authorization = "Bearer ${KEY}" }`;
}
