import { createReadStream } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { z } from 'zod';
import { StartupError, describeError, errorCode } from '../../../platform/errors.js';
import { log } from '../../../platform/log.js';
import { readUpTo } from '../../../platform/read-up-to.js';
import { parseClientConfig, type CommandEntry } from '../client-config.js';

const MAX_FILE_BYTES = 1024 * 1024;
/** What some clients replace with a variable, or ask their user for. */
const PLACEHOLDER = /\$\{[\w:.-]+\}/;

/** A command that the operator lets projects run. */
export interface LocalServer {
  name: string;
  command: string;
  args: string[];
  env: Record<string, string>;
  cwd: string;
  /** The ids of the projects that may use it. Undefined if all may. */
  projects: string[] | undefined;
}

export type LocalServers = ReadonlyMap<string, LocalServer>;

export const isOpenTo = ({ projects }: LocalServer, projectId: string) =>
  projects?.includes(projectId) ?? true;

/** Reads the file that `KEEL_MCP_SERVERS_FILE` names. Throws a `StartupError`. */
export async function readLocalServers(path: string): Promise<LocalServers> {
  const servers = new Map<string, LocalServer>();
  const source = `KEEL_MCP_SERVERS_FILE (${path})`;
  const file = await readUpTo(createReadStream(path), MAX_FILE_BYTES).catch((error: unknown) => {
    const problem = errorCode(error) === 'ENOENT' ? 'there is no such file' : describeError(error);
    throw new StartupError(`Cannot read ${source}: ${problem}.`);
  });
  for (const entry of parseClientConfig(file, source)) {
    const { name } = entry;
    if (entry.disabled) continue;
    if ('command' in entry) servers.set(name, toServer(entry, dirname(path), `${source}: ${name}`));
    else log.warn(`${source}: ${name} has a URL, so it is left out. Add it to a project by that URL.`);
  }
  return servers;
}

function toServer(entry: CommandEntry, folder: string, place: string): LocalServer {
  const { name, command, args, env, cwd = '.' } = entry;
  const { projects: listed, ...unread } = entry.others;
  const projects = z.array(z.string()).optional().safeParse(listed);
  // Left unread, a misspelling would open the server to every project.
  if (projects.error || Object.keys(unread).some((key) => /proj/i.test(key)))
    throw new StartupError(`${place}: to limit who may use it, write "projects": ["<project id>", …].`);
  for (const key of Object.keys(unread)) log.warn(`${place}.${key} means nothing to Keel, and is ignored.`);

  const [unfilled] = Object.entries(env).find(([, value]) => PLACEHOLDER.test(value)) ?? [];
  if (unfilled)
    throw new StartupError(`${place}.env.${unfilled}: Keel does not fill in \${…}. Write the value itself.`);
  if ([command, cwd, ...args, ...Object.entries(env).flat()].some((text) => text.includes('\0')))
    throw new StartupError(`${place}: a command cannot be given the character \\u0000.`);
  return { name, command, args, env, cwd: resolve(folder, cwd), projects: projects.data };
}
