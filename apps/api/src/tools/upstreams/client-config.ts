// The file in which MCP clients list their servers: `{"mcpServers": {name: {command, args, env}}}` and its relatives.
import { parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { z } from 'zod';
import { asPlainUtf8, isJsonObject } from '#evidence';
import { StartupError } from '../../platform/errors.js';

/** Where clients keep the list: most of them, VS Code's mcp.json, and its settings.json. */
const LISTS = [['mcpServers'], ['servers'], ['mcp', 'servers']];

const text = z.string({ error: 'expected text in double quotes' });
const texts = z.record(z.string(), text, { error: 'expected an object of names and values' });

const entrySchema = z.looseObject(
  {
    command: text.trim().min(1, { error: 'is empty' }).optional(),
    args: z.array(text, { error: 'expected a list, such as ["--port", "80"]' }).default([]),
    env: texts.default({}),
    cwd: text.optional(),
    url: text.optional(),
    serverUrl: text.optional(),
    httpUrl: text.optional(),
    headers: texts.default({}),
    type: text.optional(),
    transport: z.unknown().optional(),
    disabled: z.boolean({ error: 'expected true or false' }).default(false),
  },
  { error: 'expected an object with a "command" or a "url"' },
);

interface Listed {
  name: string;
  disabled: boolean;
  /** The members that are not read here, as they were written. */
  others: Record<string, unknown>;
}

export interface CommandEntry extends Listed {
  command: string;
  args: string[];
  env: Record<string, string>;
  cwd: string | undefined;
}

export interface UrlEntry extends Listed {
  url: string;
  headers: Record<string, string>;
  transport: 'streamable-http' | 'sse' | undefined;
}

export type ClientConfigEntry = CommandEntry | UrlEntry;

/**
 * The servers that a file lists, in its order. It may be UTF-8 or UTF-16, and have comments and trailing commas.
 * Throws a `StartupError` that quotes no value, since values are often secrets.
 *
 * @param source the file as a message calls it
 */
export function parseClientConfig(file: Uint8Array | string, source: string): ClientConfigEntry[] {
  let document;
  try {
    document = parseDocument(new TextDecoder().decode(asPlainUtf8(file)), source);
  } catch (error) {
    throw error instanceof RangeError ? new StartupError(`${source} is nested too deeply.`) : error;
  }
  for (const path of LISTS) {
    const list = path.reduce<unknown>(
      (parent, key) => (isJsonObject(parent) ? parent[key] : undefined),
      document,
    );
    if (!isJsonObject(list)) continue;
    return Object.entries(list).map(([name, entry]) =>
      toEntry(name, entry, `${source}: ${path.join('.')}.${name}`),
    );
  }
  throw new StartupError(`${source} lists no servers. It should look like {"mcpServers": {"name": {…}}}.`);
}

function parseDocument(content: string, source: string): unknown {
  const refuse = (offset: number, problem: string) => {
    const lines = content.slice(0, offset).split(/\r\n?|\n/);
    const column = (lines.at(-1)?.length ?? 0) + 1;
    return new StartupError(`${source}, line ${lines.length}, column ${column}: ${problem}.`);
  };
  if (!content.trim()) throw new StartupError(`${source} is empty.`);
  const undecoded = content.search(/[\ufffd\0]/);
  if (undecoded >= 0) throw refuse(undecoded, 'this is not UTF-8. Save the file as UTF-8');

  const errors: ParseError[] = [];
  const tree = parseTree(content, errors, { allowTrailingComma: true });
  const [error] = errors;
  if (error) throw refuse(error.offset, `this is not valid JSON (${inWords(error, content)})`);

  const valueOf = (node: Node): unknown => {
    const children = node.children ?? [];
    if (node.type === 'array') return children.map(valueOf);
    // People leave the quotes off a port or a version, and 1.10 must not become 1.1.
    if (node.type === 'number') return content.slice(node.offset, node.offset + node.length);
    if (node.type !== 'object') return node.value;
    const members = new Map<string, unknown>();
    for (const { children: [key, value] = [], offset } of children) {
      const name = String(key?.value);
      if (members.has(name)) throw refuse(offset, `"${name}" is given twice. Remove one`);
      members.set(name, value && valueOf(value));
    }
    return Object.fromEntries([...members].filter(([, value]) => value !== null));
  };
  return tree && valueOf(tree);
}

function inWords({ error, offset }: ParseError, content: string): string {
  const name = printParseErrorCode(error);
  const found = content.charAt(offset);
  if (name === 'InvalidEscapeCharacter' || name === 'InvalidUnicode') return 'write each backslash twice';
  if (/['‘’“”]/.test(found)) return 'use straight double quotes';
  if (found === '`') return 'remove the lines of backticks';
  if (found === '#') return 'a comment begins with //';
  if (/\s/.test(found)) return 'this is not an ordinary space';
  return name.replace(/\B[A-Z]/g, ' $&').toLowerCase();
}

/** `"DEBUG": true` means the text "true". */
const withFlagsAsText = (values: unknown) =>
  isJsonObject(values)
    ? Object.fromEntries(
        Object.entries(values).map(([name, value]) => [
          name,
          typeof value === 'boolean' ? `${value}` : value,
        ]),
      )
    : values;

function toEntry(name: string, written: unknown, place: string): ClientConfigEntry {
  const { data, error } = entrySchema.safeParse(
    isJsonObject(written) ? { ...written, env: withFlagsAsText(written.env) } : written,
  );
  if (error) {
    const [issue] = error.issues;
    throw new StartupError(`${[place, ...(issue?.path ?? [])].join('.')}: ${issue?.message}.`);
  }
  const { command, args, env, cwd, url, serverUrl, httpUrl, headers, type, transport, disabled, ...others } =
    data;
  const address = url ?? serverUrl ?? httpUrl;
  if (command && !address) return { name, disabled, others, command, args, env, cwd };
  if (command || !address) throw new StartupError(`${place}: give either a "command" or a "url".`);
  const named = type ?? (typeof transport === 'string' ? transport : httpUrl ? 'http' : '');
  const chosen = /http/i.test(named) ? 'streamable-http' : /sse/i.test(named) ? 'sse' : undefined;
  return { name, disabled, others, url: address, headers, transport: chosen };
}
