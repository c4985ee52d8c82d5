import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { applyEdits, findNodeAtLocation, modify, parseTree } from 'jsonc-parser';
import { StartupError, describeError } from '../../../platform/errors.js';
import { parseClientConfig, type ClientConfigEntry } from '../../../tools/upstreams/client-config.js';
import { readText } from '../../input.js';
import { writePrivateFile } from '../../private-file.js';
import { firstName } from './names.js';
import type { Local } from './wanted.js';

const EMPTY = '{\n  "mcpServers": {}\n}\n';
const FORMATTING = { formattingOptions: { insertSpaces: true, tabSize: 2 } };

const realPath = (path: string) => (existsSync(path) ? realpathSync(path) : resolve(path));

function runsTheSame(entry: ClientConfigEntry, { command, args, cwd }: Local): boolean {
  return (
    'command' in entry && isDeepStrictEqual([entry.command, entry.args, entry.cwd], [command, args, cwd])
  );
}

/** The operator's file of commands. Entries are only ever added, and its comments and layout stay. */
export class ServersFile {
  private readonly entries: Map<string, ClientConfigEntry>;
  private readonly claimed = new Set<string>();

  private constructor(
    readonly path: string,
    private text: string,
    private readonly source: string,
  ) {
    this.entries = new Map(parseClientConfig(text, path).map((entry) => [entry.name, entry]));
  }

  /** @param source the file that is being imported */
  static async open(path: string, source: string): Promise<ServersFile> {
    const text = existsSync(path) ? await readText(path) : '';
    return new ServersFile(realPath(path), /^\s*(\{\s*\}\s*)?$/.test(text) ? EMPTY : text, realPath(source));
  }

  /** The name that a command has in the file, or is to have. */
  placeFor(wanted: string, local: Local): { name: string; isNew: boolean; envDiffers: boolean } {
    const name = firstName(wanted, (each) => {
      const entry = this.entries.get(each);
      return !this.claimed.has(each) && (!entry || runsTheSame(entry, local));
    });
    this.claimed.add(name);
    const entry = this.entries.get(name);
    if (!entry && this.path === this.source)
      throw new StartupError(
        'The servers file is the file being imported, which is never changed. Pass --servers-file.',
      );
    return {
      name,
      isNew: !entry,
      envDiffers: entry !== undefined && 'env' in entry && !isDeepStrictEqual(entry.env, local.env),
    };
  }

  add(name: string, { command, args, env, cwd }: Local): void {
    const tree = parseTree(this.text);
    const list = [['mcpServers'], ['servers']].find((path) => tree && findNodeAtLocation(tree, path)) ?? [
      'mcp',
      'servers',
    ];
    const entry = { command, args, ...(Object.keys(env).length > 0 && { env }), cwd };
    const text = applyEdits(this.text, modify(this.text, [...list, name], entry, FORMATTING));
    try {
      writePrivateFile(this.path, text);
    } catch (error) {
      throw new StartupError(`Cannot write ${this.path} (${describeError(error)}). Pass --servers-file.`);
    }
    this.text = text;
  }
}
