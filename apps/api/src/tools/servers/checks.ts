// What the last contact with each server showed.
import { z } from 'zod';
import type { TenantDb } from '../../platform/database/database.js';
import type { McpCheck, McpServer } from '../../platform/database/generated/client.js';
import type { NoAnswer } from '../upstreams/upstream.js';
import { serverHealth, type ServerRecord } from './server.schemas.js';

const MAX_WARNINGS = 50;

const report = serverHealth.omit({ checked_at: true }).extend({ warnings: z.array(z.string()) });
export type Report = z.infer<typeof report>;

export const UNCHECKED: Report = {
  status: 'unchecked',
  cause: null,
  message: null,
  protocol_version: null,
  server_name: null,
  server_version: null,
  warnings: [],
};

export function failureReport({ slug }: McpServer, { failure, message }: NoAnswer): Report {
  return { ...UNCHECKED, status: 'failing', cause: failure, message: `The MCP server ${slug} ${message}.` };
}

/** Does nothing if the server has since been archived, given another address or checked again. */
export async function saveCheck(db: TenantDb, server: McpServer, found: Report, at: Date): Promise<void> {
  const more = found.warnings.length - MAX_WARNINGS;
  const warnings = [...found.warnings.slice(0, MAX_WARNINGS), ...(more > 0 ? [`And ${more} more.`] : [])];
  await db.$executeRaw`
    INSERT INTO mcp_checks (project_id, server_id, checked_at, report)
    SELECT project_id, id, ${at}::timestamptz, ${JSON.stringify({ ...found, warnings })}::jsonb FROM mcp_servers
    WHERE project_id = ${server.project_id}::uuid AND id = ${server.id}::uuid
      AND address_set_at = ${server.address_set_at}
    FOR KEY SHARE
    ON CONFLICT (project_id, server_id) DO UPDATE SET checked_at = excluded.checked_at, report = excluded.report
    WHERE mcp_checks.checked_at <= excluded.checked_at`;
}

export function healthIn(check: McpCheck | undefined): Pick<ServerRecord, 'health' | 'warnings'> {
  const { warnings, ...health } = check ? report.parse(check.report) : UNCHECKED;
  return { health: { ...health, checked_at: check?.checked_at.toISOString() ?? null }, warnings };
}
