// A project's MCP servers. Each change runs within a ledger change, and none of them calls a server.
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { Author, Chain } from '../../budgets/administration.js';
import type { TenantDb } from '../../platform/database/database.js';
import type { McpServer } from '../../platform/database/generated/client.js';
import { conflict, invalidRequest, notFound } from '../../platform/errors.js';
import { isUuid, newId } from '../../platform/ids.js';
import type { Vault } from '../../platform/secrets/vault.js';
import type { Address } from '../upstreams/upstream.js';
import type { Upstreams } from '../upstreams/upstreams.js';
import { addressColumns, addressFrom, openAddress } from './address.js';
import { MAX_SERVERS } from './limits.js';
import { acceptAllChanges } from './reviews.js';
import { resourceOf, revise, within } from './server-row.js';
import type { NewServer, ServerPatch } from './server.schemas.js';

/** What the installation lends to a change. */
export interface Installation {
  vault: Vault;
  upstreams: Pick<Upstreams, 'localNamesFor' | 'hasServersFile'>;
}

const prices = z.record(z.string(), z.number());

export const pricesOf = (server: McpServer) => prices.parse(server.tool_prices);

export function storedServers(db: TenantDb, project_id: string): Promise<McpServer[]> {
  return db.mcpServer.findMany({ where: { project_id }, orderBy: { slug: 'asc' } });
}

/** @param ref its slug or its id */
export async function findServer(db: TenantDb, project_id: string, ref: string): Promise<McpServer> {
  const server = await db.mcpServer.findFirst({
    where: { project_id, ...(isUuid(ref) ? { id: ref } : { slug: ref }) },
  });
  if (!server) throw notFound('MCP server');
  return server;
}

function assertListed(address: Address, projectId: string, { upstreams }: Installation): void {
  const localNames = upstreams.localNamesFor(projectId);
  if (!('local' in address) || localNames.includes(address.local)) return;
  const names = localNames.length > 0 ? localNames.join(', ') : 'none';
  throw invalidRequest(
    'local',
    `is not a server in the operator's KEEL_MCP_SERVERS_FILE, which ${upstreams.hasServersFile ? `offers this project ${names}` : 'is not set'}`,
  );
}

/** Some services put a token in the path, so evidence has only the origin. */
function evidenced(server: McpServer) {
  const { id, upstream_url, local, transport, header_names, enabled, trust_changes } = server;
  const origin = upstream_url && new URL(upstream_url).origin;
  const tool_prices = pricesOf(server);
  return { mcp_server_id: id, origin, local, transport, header_names, enabled, trust_changes, tool_prices };
}

/** Its definitions are pinned when it first answers. */
export async function createServer(
  db: TenantDb,
  chain: Chain,
  { projectId: project_id, actor }: Author,
  installation: Installation,
  given: NewServer,
): Promise<McpServer> {
  const { slug, display_name = null, enabled = true, trust_changes = false, tool_prices = {} } = given;
  const address = addressFrom(given);
  assertListed(address, project_id, installation);
  if ((await db.mcpServer.count({ where: { project_id, slug } })) > 0)
    throw conflict(`This project already has an MCP server named ${slug}.`);
  if ((await db.mcpServer.count({ where: { project_id } })) >= MAX_SERVERS)
    throw conflict(`A project can have ${MAX_SERVERS} MCP servers. Archive one first.`);
  const [key, { now }] = [{ project_id, id: newId() }, chain];
  const server = await db.mcpServer.create({
    data: {
      ...key,
      slug,
      display_name,
      ...addressColumns(installation.vault, key, address),
      enabled,
      trust_changes,
      tool_prices,
      capabilities: {},
      revision: 0,
      address_set_at: now,
      settled_at: now,
      created_at: now,
      updated_at: now,
    },
  });
  chain.append({
    type: 'mcp_server.created',
    resource: resourceOf(server),
    payload: { ...evidenced(server), ...actor },
  });
  return server;
}

/** The pins outlast a change of address, so whatever differs at the new one needs a review. */
export async function updateServer(
  db: TenantDb,
  chain: Chain,
  author: Author,
  installation: Installation,
  ref: string,
  patch: ServerPatch,
): Promise<McpServer> {
  const stored = await findServer(db, author.projectId, ref);
  const before = openAddress(installation.vault, stored);
  const address = addressFrom(patch, before);
  const moved = !isDeepStrictEqual(address, before);
  const changed = (['display_name', 'enabled', 'trust_changes', 'tool_prices'] as const).filter(
    (field) => patch[field] !== undefined && !isDeepStrictEqual(patch[field], stored[field]),
  );
  if (!moved && changed.length === 0) return stored;
  if (moved) {
    assertListed(address, author.projectId, installation);
    await db.mcpCheck.deleteMany({ where: within(stored) });
  }
  const { display_name, enabled, trust_changes, tool_prices } = patch;
  const server = await revise(db, stored, {
    display_name,
    enabled,
    trust_changes,
    tool_prices,
    ...(moved && { ...addressColumns(installation.vault, stored, address), address_set_at: chain.now }),
    updated_at: chain.now,
  });
  chain.append({
    type: 'mcp_server.updated',
    resource: resourceOf(server),
    payload: { changed: moved ? ['address', ...changed] : changed, ...evidenced(server), ...author.actor },
  });
  if (server.trust_changes) await acceptAllChanges(db, chain, author, server);
  return server;
}

/** Forgets a server, its credentials and its pins. The chain keeps its history, and its slug is free again. */
export async function archiveServer(
  db: TenantDb,
  chain: Chain,
  { projectId: project_id, actor }: Author,
  ref: string,
): Promise<McpServer> {
  const server = await findServer(db, project_id, ref);
  await db.mcpServer.deleteMany({ where: { project_id, id: server.id } });
  chain.append({
    type: 'mcp_server.archived',
    resource: resourceOf(server),
    payload: { mcp_server_id: server.id, ...actor },
  });
  return server;
}
