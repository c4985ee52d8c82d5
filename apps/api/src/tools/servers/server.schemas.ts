import { z } from 'zod';
import { microsSchema } from '#policy';
import { failureCause } from '../../permits/failures.js';
import { shortText, timestamp } from '../../platform/http/validation.js';
import { isUuid } from '../../platform/ids.js';
import { settableHeaders } from '../../platform/outbound/settable-headers.js';
import { MAX_DEFINITIONS } from './limits.js';

const MAX_PRICE_MICROS = 1e12;
/** The transport writes these for each request. */
const PROTOCOL_HEADER = /^(accept|last-event-id|mcp-(session-id|protocol-version|method|name|param-.*))$/;

export const serverSlug = z
  .string()
  .regex(/^[a-z0-9][a-z0-9_-]{0,63}$/, { error: 'expected up to 64 lower-case letters, digits, - and _' })
  .refine((slug) => !/__|_$/.test(slug), {
    error: 'must not hold __ or end in _, since tools are named <slug>__<tool>',
  })
  .refine((slug): boolean => !isUuid(slug), { error: 'must not be a UUID' });

const transport = z.enum(['streamable_http', 'sse']);

const settings = z.strictObject({
  display_name: shortText.nullable(),
  upstream_url: z
    .url({ protocol: /^https?$/, error: 'expected an http or https URL', abort: true })
    .max(2048)
    .describe('Stored encrypted. Its user, password and query, and a token in its path, are shown as `***`.'),
  headers: settableHeaders
    .refine((headers) => !Object.keys(headers).some((name) => PROTOCOL_HEADER.test(name)), {
      error: "must not set Accept, Last-Event-ID or the protocol's own Mcp- headers",
    })
    .describe('Sent with every request. The values are stored encrypted, and never shown again.'),
  transport: z
    .enum([...transport.options, 'streamable-http'])
    .nullable()
    .describe('Without it, streamable HTTP is tried and then SSE.'),
  local: shortText.describe("In place of `upstream_url`: a name in the operator's KEEL_MCP_SERVERS_FILE."),
  enabled: z.boolean().describe('Agents cannot see or call a server that is not enabled.'),
  trust_changes: z.boolean().describe('Serve changed and new definitions without a review.'),
  tool_prices: z
    .record(shortText, microsSchema.max(MAX_PRICE_MICROS))
    .refine((prices) => Object.keys(prices).length <= MAX_DEFINITIONS, {
      error: `may name at most ${MAX_DEFINITIONS} tools`,
    })
    .describe('The price of one call of each tool, in micro-dollars. Any other tool is free.'),
});

export const serverPatch = settings
  .partial()
  .meta({ id: 'McpServerPatch', description: 'Each field that is given replaces the stored one whole.' });
export type ServerPatch = z.infer<typeof serverPatch>;

export const newServer = z
  .strictObject({
    slug: serverSlug,
    ...serverPatch.shape,
    auth_mode: z.literal('none', { error: 'must be "none"; give credentials in headers' }).optional(),
    streaming_enabled: z.literal(true, { error: 'must be true; streaming is always on' }).optional(),
  })
  .meta({ id: 'NewMcpServer' });
export type NewServer = z.infer<typeof newServer>;

export const serverHealth = z
  .object({
    status: z.enum(['reachable', 'failing', 'unchecked']),
    cause: failureCause.nullable(),
    message: z.string().nullable(),
    protocol_version: z.string().nullable(),
    server_name: z.string().nullable(),
    server_version: z.string().nullable(),
    checked_at: timestamp.nullable(),
  })
  .meta({ id: 'McpServerHealth' });

export const serverRecord = z
  .object({
    id: z.uuid(),
    project_id: z.uuid(),
    slug: z.string(),
    display_name: z.string().nullable(),
    upstream_url: z.string().nullable(),
    local: z.string().nullable(),
    transport: z.enum([...transport.options, 'auto', 'stdio']),
    auth_mode: z.enum(['none', 'headers']),
    header_names: z.array(z.string()),
    streaming_enabled: z.literal(true),
    enabled: z.boolean(),
    trust_changes: z.boolean(),
    tool_prices: z.record(z.string(), z.int()),
    tool_count: z.int().describe('Those that are served.'),
    prompt_count: z.int().describe('Those that are served.'),
    pending_changes: z.int().describe('Definitions that are withheld until someone accepts them.'),
    flagged_count: z.int().describe('Definitions in which the firewall found something.'),
    health: serverHealth,
    warnings: z.array(z.string()).describe('Such as a tool that is left out, and why.'),
    pinned_at: timestamp.nullable().describe('Null until the server has first answered.'),
    created_at: timestamp,
    updated_at: timestamp,
  })
  .meta({ id: 'McpServer' });
export type ServerRecord = z.infer<typeof serverRecord>;

export const archivedServer = z.object({ mcp_server_id: z.uuid(), status: z.literal('archived') });

export const localServer = z.object({ name: z.string() });
