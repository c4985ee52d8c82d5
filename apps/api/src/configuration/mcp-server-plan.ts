import { z } from 'zod';
import type { McpServer } from '../platform/database/generated/client.js';
import { ApiError, invalidRequest } from '../platform/errors.js';
import { addressFrom, openAddress } from '../tools/servers/address.js';
import type { ServerPatch } from '../tools/servers/server.schemas.js';
import {
  archiveServer,
  createServer,
  pricesOf,
  storedServers,
  updateServer,
  type Installation,
} from '../tools/servers/stored-servers.js';
import type { Address } from '../tools/upstreams/upstream.js';
import type { Difference } from './differences.js';
import { settingsOf, type Terms } from './mcp-server-entry.js';
import { masking, reconcile, type Planning } from './plan.js';

const unlessEmpty = (record: object) => (Object.keys(record).length > 0 ? record : undefined);

/** Defaults are left out, so that a new server shows only what the file says of it. */
function comparable(address: Address, { display_name, enabled, trust_changes, tool_prices }: Terms) {
  return {
    ...('local' in address
      ? address
      : { upstream_url: address.url, headers: unlessEmpty(address.headers), transport: address.transport }),
    display_name: display_name ?? undefined,
    enabled: enabled ? undefined : false,
    trust_changes: trust_changes || undefined,
    price_micros: unlessEmpty(tool_prices),
  };
}

/** A URL's path may hold a token too, and this is often printed into the log of a build. */
function masked({ path, before, after }: Difference): Difference {
  const mask = (value: unknown) => {
    if (typeof value !== 'string') return value;
    if (path === 'upstream_url') return `${new URL(value).origin}/***`;
    return path.startsWith('headers') ? '(secret)' : value;
  };
  return { path, before: mask(before), after: mask(after) };
}

/** Points the registry's complaint at the entry in the file. */
function addressOf(slug: string, settings: ServerPatch, localNames: string[]): Address {
  const entry = z.core.toDotPath(['config', 'mcp_servers', slug]);
  if (settings.local !== undefined && !localNames.includes(settings.local))
    throw invalidRequest(`${entry}.local`, "is not a server in the operator's KEEL_MCP_SERVERS_FILE");
  try {
    return addressFrom(settings);
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    const { field = '' } = error.extras;
    throw invalidRequest(`${entry}.${field}`, error.message.slice(field.length + 2));
  }
}

/** `retired` gains each server whose connection or process is to be ended once the edits have committed. */
export async function planMcpServers({ db, projectId, config, prune }: Planning, installation: Installation) {
  const stored = await storedServers(db, projectId);
  const localNames = installation.upstreams.localNamesFor(projectId);
  const retired: McpServer[] = [];
  const plan = reconcile(
    'mcp_server',
    stored.map((server) => ({
      name: server.slug,
      value: comparable(openAddress(installation.vault, server), {
        ...server,
        tool_prices: pricesOf(server),
      }),
      prunable: prune && Boolean(config.mcp_servers),
      remove: async (chain, author) => retired.push(await archiveServer(db, chain, author, server.id)),
    })),
    Object.entries(config.mcp_servers ?? {}).map(([slug, entry]) => {
      const settings = settingsOf(entry);
      const before = stored.find((server) => server.slug === slug);
      return {
        name: slug,
        value: comparable(addressOf(slug, settings, localNames), settings),
        async set(chain, author) {
          if (!before) return createServer(db, chain, author, installation, { slug, ...settings });
          if (!settings.enabled) retired.push(before);
          return updateServer(db, chain, author, installation, before.id, settings);
        },
      };
    }),
  );
  return { ...masking(plan, masked), retired };
}
