// Names of MCP servers, tools and prompts that a project does not have.
import { nearest } from '../authoring.js';
import { prefixed, splitPrefixed } from '../kinds.js';
import { isListed } from '../patterns.js';
import { quoted, type KnownServer, type Surroundings } from './surroundings.js';

function offer(name: string, names: Iterable<string>): string {
  // A policy may hold a thousand names, and a project thousands of tools, so only likely ones are measured.
  const isLikely = (each: string) =>
    Math.abs(each.length - name.length) <= 3 && each[0]?.toLowerCase() === name[0]?.toLowerCase();
  const meant = nearest(name, [...names].filter(isLikely));
  return meant ? ` Did you mean ${quoted(meant)}?` : '';
}

function serverProblem(slug: string, { servers }: Surroundings): string | undefined {
  if (!servers || servers.has(slug)) return undefined;
  return `This project has no MCP server called ${quoted(slug)}.${offer(slug, servers.keys())}`;
}

/** For `attrs.tool` or `attrs.prompt`, which hold the server's own name for it. */
const ownNameProblem =
  (what: 'tool' | 'prompt') =>
  (name: string, { servers }: Surroundings): string | undefined => {
    const lists = [...(servers?.values() ?? [])].map((server) => server?.[`${what}s`]);
    if (lists.some((list) => list?.has(name))) return undefined;
    const { slug, name: rest } = splitPrefixed(name) ?? {};
    if (slug && (!servers || servers.has(slug)))
      return `attrs.${what} holds the name without its server. Test attrs.server for ${quoted(slug)} and attrs.${what} for ${quoted(rest)}.`;
    if (!servers || lists.includes(undefined)) return undefined;
    const names = lists.flatMap((list) => [...(list?.keys() ?? [])]);
    return `No MCP server of this project has a ${what} called ${quoted(name)}.${offer(name, names)}`;
  };

export const MCP_NAME_PROBLEMS = new Map([
  ['attrs.server', serverProblem],
  ['attrs.tool', ownNameProblem('tool')],
  ['attrs.prompt', ownNameProblem('prompt')],
]);

function toolProblem(slug: string, name: string, server: KnownServer | undefined): string | undefined {
  const names = [...(server?.tools.keys() ?? [])];
  if (!server || name === '*' || names.some((each) => isListed(each, [name]))) return undefined;
  return `The MCP server ${quoted(slug)} has no tool called ${quoted(name)}.${offer(name, names)}`;
}

/**
 * For an entry of a list of tools, which may end in `*`.
 *
 * @param onlyMcp otherwise it may also be meant for a tool that a request offers to a model
 */
export function prefixedNameProblem(
  entry: string,
  known: Surroundings,
  onlyMcp: boolean,
): string | undefined {
  const { servers, project } = known;
  if (!servers || (servers.size === 0 && !onlyMcp)) return undefined;
  const offered = onlyMcp ? [] : [...(project?.traffic.ofModels.valuesOf('tools').items ?? [])];
  if (offered.some((name) => isListed(String(name), [entry]))) return undefined;
  const { slug, name = '' } = splitPrefixed(entry) ?? {};
  if (slug && servers.has(slug)) return toolProblem(slug, name, servers.get(slug));
  // Agents offer a server's tools to their model as mcp__<server>__<tool>.
  if (slug) return onlyMcp || slug !== 'mcp' ? serverProblem(slug, known) : undefined;
  if ([...servers.keys()].some((each) => isListed(prefixed(each, ''), [entry]))) return undefined;
  const [owner] = [...servers].find(([, server]) => server?.tools.has(entry)) ?? [];
  if (owner)
    return `An MCP call names its tool with the server. For that, write ${quoted(prefixed(owner, entry))}.`;
  return onlyMcp ? `No MCP tool is called ${quoted(entry)}. Write <server>__<tool>.` : undefined;
}

/** For a tool's name where a model's is needed. */
export function toolAsModelProblem(name: string, { servers }: Surroundings): string | undefined {
  const slug = splitPrefixed(name)?.slug;
  return slug && servers?.has(slug)
    ? `${quoted(name)} is an MCP tool, and rules about models do not apply to tools. Test attrs.server and attrs.tool.`
    : undefined;
}
