import type { ServerCapabilities } from '@modelcontextprotocol/client';
import type { TenantDb } from '../../platform/database/database.js';
import type { McpServer, Prisma } from '../../platform/database/generated/client.js';

/** Selects a server's definitions, or its check. */
export const within = ({ project_id, id }: McpServer) => ({ project_id, server_id: id });

export const capabilitiesOf = (server: McpServer) => server.capabilities as ServerCapabilities;

/** What a server's chain events are about. */
export const resourceOf = ({ slug }: McpServer) => ({ type: 'mcp_server', id: slug });

/** Every change to a server or its definitions passes here, since caches and comparisons go by the revision. */
export function revise(
  db: TenantDb,
  { project_id, id }: McpServer,
  data: Prisma.McpServerUpdateInput,
): Promise<McpServer> {
  return db.mcpServer.update({
    where: { project_id_id: { project_id, id } },
    data: { ...data, revision: { increment: 1 } },
  });
}
