// Servers and their definitions, as the routes show them.
import type { JsonObject } from '#evidence';
import { prefixed } from '#policy';
import type { TenantDb } from '../../platform/database/database.js';
import type { McpDefinition, McpServer } from '../../platform/database/generated/client.js';
import { notFound } from '../../platform/errors.js';
import { healthIn } from './checks.js';
import {
  definitionKind,
  findings,
  type ChangeRecord,
  type PromptRecord,
  type ToolRecord,
} from './definition.schemas.js';
import { offeredPins, statusOf } from './pins.js';
import { within } from './server-row.js';
import { serverRecord, type ServerRecord } from './server.schemas.js';
import { findServer, pricesOf, storedServers } from './stored-servers.js';

interface Counts extends Pick<
  ServerRecord,
  'tool_count' | 'prompt_count' | 'pending_changes' | 'flagged_count'
> {
  id: string;
  /** The names in its prices that are not those of its tools. */
  strays: string[];
}

function countsOf(db: TenantDb, projectId: string, ids: string[]): Promise<Counts[]> {
  return db.$queryRaw`
    SELECT s.id::text, counts.*, ARRAY(
      SELECT jsonb_object_keys(s.tool_prices) EXCEPT SELECT name FROM mcp_definitions
      WHERE project_id = s.project_id AND server_id = s.id AND kind = 'tool' AND offered_digest IS NOT NULL
      ORDER BY 1 LIMIT 20) AS strays
    FROM mcp_servers s, LATERAL (
      SELECT count(*) FILTER (WHERE kind = 'tool' AND offered IS NULL)::int AS tool_count,
        count(*) FILTER (WHERE kind = 'prompt' AND offered IS NULL)::int AS prompt_count,
        count(offered)::int AS pending_changes,
        count(*) FILTER (WHERE findings <> '[]')::int AS flagged_count
      FROM mcp_definitions WHERE project_id = s.project_id AND server_id = s.id AND offered_digest IS NOT NULL) counts
    WHERE s.project_id = ${projectId}::uuid AND s.id = ANY(${ids}::uuid[])`;
}

async function recordsOf(db: TenantDb, project_id: string, servers: McpServer[]): Promise<ServerRecord[]> {
  const ids = servers.map(({ id }) => id);
  const counts = await countsOf(db, project_id, ids);
  const checks = await db.mcpCheck.findMany({ where: { project_id, server_id: { in: ids } } });
  return servers.flatMap((server) => {
    const counted = counts.find(({ id }) => id === server.id);
    if (!counted) return [];
    const { health, warnings } = healthIn(checks.find(({ server_id }) => server_id === server.id));
    const strays = server.pinned_at ? counted.strays : [];
    // The schema drops every column that it does not name.
    return serverRecord.parse({
      ...server,
      ...counted,
      transport: server.local === null ? (server.transport ?? 'auto') : 'stdio',
      auth_mode: server.header_names.length > 0 ? 'headers' : 'none',
      streaming_enabled: true,
      health,
      warnings: [
        ...warnings,
        ...strays.map((name) => `tool_prices names "${name}", which is not one of its tools.`),
      ],
      pinned_at: server.pinned_at?.toISOString() ?? null,
      created_at: server.created_at.toISOString(),
      updated_at: server.updated_at.toISOString(),
    });
  });
}

export async function listServers(db: TenantDb, projectId: string): Promise<ServerRecord[]> {
  return recordsOf(db, projectId, await storedServers(db, projectId));
}

export async function showServer(db: TenantDb, projectId: string, ref: string): Promise<ServerRecord> {
  const [record] = await recordsOf(db, projectId, [await findServer(db, projectId, ref)]);
  if (!record) throw notFound('MCP server');
  return record;
}

const offeredIn = (pin: McpDefinition) => ({
  name: pin.name,
  digest: pin.offered_digest ?? '',
  findings: findings.parse(pin.findings),
  changed_at: pin.changed_at.toISOString(),
});

function toRecord({ slug }: McpServer, pin: McpDefinition): PromptRecord {
  const definition = JSON.parse(pin.offered ?? pin.accepted ?? '{}') as JsonObject;
  return {
    ...offeredIn(pin),
    prefixed_name: prefixed(slug, pin.name),
    description: typeof definition.description === 'string' ? definition.description : null,
    status: statusOf(pin) as PromptRecord['status'],
    definition,
  };
}

export async function listTools(
  db: TenantDb,
  projectId: string,
  ref: string,
): Promise<{ items: ToolRecord[] }> {
  const server = await findServer(db, projectId, ref);
  const prices = new Map(Object.entries(pricesOf(server)));
  const pins = await offeredPins(db, server, 'tool');
  return {
    items: pins.map((pin) => ({ ...toRecord(server, pin), price_micros: prices.get(pin.name) ?? 0 })),
  };
}

export async function listPrompts(
  db: TenantDb,
  projectId: string,
  ref: string,
): Promise<{ items: PromptRecord[] }> {
  const server = await findServer(db, projectId, ref);
  return { items: (await offeredPins(db, server, 'prompt')).map((pin) => toRecord(server, pin)) };
}

export async function listChanges(
  db: TenantDb,
  projectId: string,
  ref: string,
): Promise<{ items: ChangeRecord[] }> {
  const pins = await db.mcpDefinition.findMany({
    where: { ...within(await findServer(db, projectId, ref)), offered: { not: null } },
    orderBy: [{ kind: 'desc' }, { name: 'asc' }],
  });
  const content = (json: string | null) => JSON.parse(json ?? 'null') as JsonObject | string;
  return {
    items: pins.map((pin) => ({
      ...offeredIn(pin),
      kind: definitionKind.parse(pin.kind),
      status: pin.accepted === null ? 'new' : 'changed',
      before: content(pin.accepted),
      before_digest: pin.accepted_digest,
      after: content(pin.offered),
    })),
  };
}
