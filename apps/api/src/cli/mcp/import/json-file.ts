// The JSON files of Claude Desktop, Claude Code, Cursor, VS Code, Windsurf and Gemini CLI.
import { parseTree, type Node, type ParseError } from 'jsonc-parser';
import { parseClientConfig } from '../../../tools/upstreams/client-config.js';
import { listedAs, type ClientFile, type Listed } from './listed.js';

const ADDRESSES = ['command', 'url', 'serverUrl', 'httpUrl'];

function membersOf(node: Node | undefined): [name: string, value: Node][] {
  const properties = node?.type === 'object' ? (node.children ?? []) : [];
  return properties.flatMap(({ children: [key, value] = [] }) =>
    value ? [[String(key?.value), value]] : [],
  );
}

/** All that a path leads to, since pasting a second snippet leaves two members of one name. */
function at(node: Node | undefined, ...[first, ...rest]: string[]): Node[] {
  if (first === undefined) return node ? [node] : [];
  return membersOf(node).flatMap(([name, value]) => (name === first ? at(value, ...rest) : []));
}

const itemsOf = (lists: Node[]) =>
  lists.flatMap((list) => (list.type === 'array' ? (list.children ?? []) : []));
const textsOf = (lists: Node[]) => itemsOf(lists).map(({ value }) => String(value));
const textAt = (node: Node, name: string) => at(node, name)[0]?.value as string | undefined;

const isServer = (node: Node) => ADDRESSES.some((name) => at(node, name)[0]?.type === 'string');
const isRemark = ([name, { type }]: [string, Node]) => type !== 'object' && /^(_|\/\/|\$|#)/.test(name);

export function readJsonFile(text: string, source: string): ClientFile {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true });
  // It throws, with the line and the fix.
  if (errors.length > 0) parseClientConfig(text, source);

  const read = (lists: Node[], isOff: (name: string) => boolean): Listed[] =>
    lists
      .flatMap(membersOf)
      .filter((member) => !isRemark(member))
      .flatMap(([name, { offset, length }]) => {
        // Keeps the entry where it was, for a message that gives a line and a column.
        const before = text.slice(0, offset).split('\n');
        const padding = '\n'.repeat(before.length - 1) + ' '.repeat(before.at(-1)?.length ?? 0);
        return listedAs(name, padding + text.slice(offset, offset + length), source);
      })
      .map((listed) =>
        isOff(listed.name) && !(listed.entry instanceof Error)
          ? { ...listed, entry: { ...listed.entry, disabled: true } }
          : listed,
      );

  const [allowed, excluded] = [at(root, 'mcp', 'allowed'), textsOf(at(root, 'mcp', 'excluded'))];
  const isExcluded = (name: string) =>
    excluded.includes(name) || (allowed.length > 0 && !textsOf(allowed).includes(name));
  const vsCode = [...at(root, 'servers'), ...at(root, 'mcp', 'servers')];
  // A plugin's .mcp.json has its servers at the top.
  const isBare = membersOf(root).every(([, value]) => isServer(value));
  const lists = isBare ? at(root) : [...at(root, 'mcpServers'), ...vsCode];
  const ofProjects = at(root, 'projects')
    .flatMap(membersOf)
    .flatMap(([workspace, project]) => {
      const disabled = textsOf(at(project, 'disabledMcpServers'));
      return read(at(project, 'mcpServers'), (name) => disabled.includes(name)).map((each) => ({
        ...each,
        workspace,
      }));
    });
  const inputs = itemsOf([...at(root, 'inputs'), ...at(root, 'mcp', 'inputs')]);
  return {
    listed: [...read(lists, isExcluded), ...ofProjects],
    listName: !isBare && vsCode.length > 0 ? 'servers' : 'mcpServers',
    inputs: new Map(inputs.map((input) => [textAt(input, 'id') ?? '', textAt(input, 'default')])),
  };
}
