// A project's MCP servers as authors of rules need them. The gateway reads the same tables for itself.
import type { KnownServer, Micros, McpTarget } from '#policy';
import type { TenantDb } from '../platform/database/database.js';

const priceOf = (prices: unknown, tool: string): Micros =>
  new Map(Object.entries(prices as Record<string, Micros>)).get(tool) ?? 0;

/** A withheld tool is among them, since a rule is best written before the tool is accepted. */
export async function readKnownServers(db: TenantDb, project_id: string) {
  const servers = new Map<string, KnownServer | undefined>();
  for (const { slug, pinned_at, tool_prices, definitions } of await db.mcpServer.findMany({
    where: { project_id },
    select: {
      slug: true,
      pinned_at: true,
      tool_prices: true,
      definitions: {
        select: { kind: true, name: true, accepted: true, offered: true },
        orderBy: { position: 'asc' },
      },
    },
  })) {
    const ofKind = (wanted: string) => definitions.filter(({ kind }) => kind === wanted);
    const tools = ofKind('tool').map(({ name, accepted, offered }) => {
      const { inputSchema } = JSON.parse(accepted ?? offered ?? '{}') as { inputSchema?: unknown };
      return [name, { inputSchema, priceMicros: priceOf(tool_prices, name) }] as const;
    });
    const prompts = new Set(ofKind('prompt').map(({ name }) => name));
    servers.set(slug, pinned_at ? { tools: new Map(tools), prompts } : undefined);
  }
  return servers;
}

/** What a trial takes from the registry. A tool that is not there is free, so that rules can be tried before it is added. */
export async function readKnownTool(
  db: TenantDb,
  project_id: string,
  { operation, server, name: tool }: McpTarget,
) {
  if (operation !== 'mcp.tool.call') return { priceMicros: 0 };
  const pin = await db.mcpDefinition.findFirst({
    where: { project_id, kind: 'tool', name: tool, server: { slug: server } },
    select: { accepted_digest: true, server: { select: { tool_prices: true } } },
  });
  return {
    priceMicros: pin ? priceOf(pin.server.tool_prices, tool) : 0,
    digest: pin?.accepted_digest ?? undefined,
  };
}
