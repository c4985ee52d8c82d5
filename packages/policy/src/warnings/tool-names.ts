// Names of MCP servers, tools and prompts that a project does not have.
import { MCP_OPERATIONS, prefixed, splitPrefixed } from '../kinds.js';
import { isListed } from '../patterns.js';
import { quoted, type KnownServer, type Surroundings } from './surroundings.js';
import { despiteUnlisted, nearMiss } from './unlisted-servers.js';

function offer(name: string, names: Iterable<string>): string {
  const meant = nearMiss(name, names);
  return meant ? ` Did you mean ${quoted(meant)}?` : '';
}

function serverProblem(slug: string, { servers }: Surroundings): string | undefined {
  if (!servers || servers.has(slug)) return undefined;
  return `This project has no MCP server called ${quoted(slug)}.${offer(slug, servers.keys())}`;
}

/** For `attrs.tool` or `attrs.prompt`, which hold the server's own name for it. */
const ownNameProblem =
  (what: 'tool' | 'prompt') =>
  (name: string, known: Surroundings): string | undefined => {
    const { servers } = known;
    const lists = [...(servers?.values() ?? [])].map((server) => server?.[`${what}s`]);
    if (lists.some((list) => list?.has(name))) return undefined;
    const { slug, name: rest } = splitPrefixed(name) ?? {};
    if (slug && (!servers || servers.has(slug)))
      return `attrs.${what} holds the name without its server. Test attrs.server for ${quoted(slug)} and attrs.${what} for ${quoted(rest)}.`;
    if (!servers) return undefined;
    const names = lists.flatMap((list) => [...(list?.keys() ?? [])]);
    const offered = offer(name, names);
    const problem = `No MCP server of this project has a ${what} called ${quoted(name)}.${offered}`;
    return despiteUnlisted(problem, { what, isNearMiss: offered !== '' }, known);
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

/** For the name of a tool or a prompt where that of an action or an operation is needed. */
export function toolAsActionProblem(name: string, { servers }: Surroundings): string | undefined {
  const [callTool, getPrompt] = MCP_OPERATIONS;
  const parts = splitPrefixed(name);
  const owner = parts && servers?.has(parts.slug) ? parts : undefined;
  const among = owner ? [servers?.get(owner.slug)] : [...(servers?.values() ?? [])];
  const own = owner?.name ?? name;
  const isTool = among.some((server) => server?.tools.has(own));
  const isPrompt = !isTool && among.some((server) => server?.prompts.has(own));
  if (!isTool && !isPrompt && !owner) return undefined;
  const [what, operation] = isPrompt ? ['prompt', getPrompt] : ['tool', callTool];
  const server = owner ? `attrs.server for ${quoted(owner.slug)} and ` : '';
  return `${quoted(name)} names an MCP ${what}, and for every ${what} this field is ${quoted(operation)}. Test ${server}attrs.${what} for ${quoted(own)}.`;
}
