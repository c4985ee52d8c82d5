import { keepPreviousData, queryOptions, useQueries, useQuery } from '@tanstack/react-query';
import type { Schemas } from '#sdk';
import { useGet } from '../../api/queries.js';
import { useWorkspace, type Workspace } from '../../api/workspace.js';

export type Server = Schemas['McpServer'];
export type Tool = Schemas['McpTool'];

const FRESH_MS = 30_000;
const MOST_SERVERS_OFFERED = 20;

export const useServers = () => useGet('/v1/mcp/servers', {}, { live: true });

/** A list of tools can be megabytes long, so it is read again when its server's record changes, and not at every event. */
function toolsQuery({ keel, project }: Workspace, server: Server) {
  const { id, slug, updated_at, tool_count, pending_changes, flagged_count } = server;
  return queryOptions({
    queryKey: [project.id, 'tools', id, updated_at, tool_count, pending_changes, flagged_count],
    queryFn: async ({ signal }) =>
      (await keel.request('get', '/v1/mcp/servers/{slug}/tools', { params: { slug }, signal })).items,
    staleTime: FRESH_MS,
  });
}

export const useTools = (server: Server) =>
  useQuery({ ...toolsQuery(useWorkspace(), server), placeholderData: keepPreviousData });

/** The servers and tools that a form has named so far. */
export interface Named {
  servers: string[];
  tools: string[];
}

/** What a form can offer: every server, and the tools of those that it has named. Nothing is read until `named` is given. */
export function useCatalogue(named?: Named): { slugs: string[]; tools: Tool[] } {
  const workspace = useWorkspace();
  const servers = useGet('/v1/mcp/servers', {}, { enabled: named !== undefined }).data ?? [];
  const chosen = servers.filter(({ slug }) => named?.servers.includes(slug));
  const read = named ? (chosen.length > 0 ? chosen : servers).slice(0, MOST_SERVERS_OFFERED) : [];
  const lists = useQueries({ queries: read.map((server) => toolsQuery(workspace, server)) });
  return { slugs: servers.map(({ slug }) => slug), tools: lists.flatMap(({ data }) => data ?? []) };
}
