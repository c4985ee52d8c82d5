import { z } from 'zod';
import { closedObject } from '#policy';
import { shortText } from '../platform/http/validation.js';
import { serverPatch, type ServerPatch } from '../tools/servers/server.schemas.js';
import { dollars } from './dollars.js';

const { tool_prices, ...settings } = serverPatch.shape;

export const mcpServerFields = {
  ...settings,
  prices: z
    .record(shortText, dollars().pipe(tool_prices.unwrap().valueType))
    .nullish()
    .describe('In dollars, for one call of each tool. Any other tool is free.'),
};

/** Says the same as the registry would, so that a file is checked without a server. */
export function checkAddress(
  entry: Partial<Record<keyof ServerPatch, unknown>>,
  context: z.RefinementCtx,
): void {
  const refuse = (field: string, message: string) =>
    context.addIssue({ code: 'custom', path: [field], message });
  if (entry.local === undefined) {
    if (entry.upstream_url === undefined) refuse('upstream_url', 'is required, unless local is given');
    return;
  }
  for (const field of ['upstream_url', 'headers', 'transport'] as const)
    if (entry[field] != null) refuse(field, 'is not a setting of a local server');
}

export const mcpServerEntry = closedObject(mcpServerFields)
  .superRefine(checkAddress)
  .meta({ id: 'ConfigMcpServer' });
export type McpServerEntry = z.infer<typeof mcpServerEntry>;

export type Terms = Required<Pick<ServerPatch, 'display_name' | 'enabled' | 'trust_changes' | 'tool_prices'>>;

/** Every setting, so that one which leaves the file goes back to its default. */
export function settingsOf(entry: McpServerEntry): ServerPatch & Terms {
  const { local, upstream_url, headers = {}, transport = null } = entry;
  return {
    ...(local === undefined ? { upstream_url, headers, transport } : { local }),
    display_name: entry.display_name ?? null,
    enabled: entry.enabled ?? true,
    trust_changes: entry.trust_changes ?? false,
    tool_prices: entry.prices ?? {},
  };
}
