import type { Prompt, Tool } from '@modelcontextprotocol/client';
import { LRUCache } from 'lru-cache';
import type { ConfigView } from '../../ledger/config.js';
import type { TenantDb } from '../../platform/database/database.js';
import type { McpDefinition, McpServer } from '../../platform/database/generated/client.js';
import type { Vault } from '../../platform/secrets/vault.js';
import { upstreamOf } from './address.js';
import { offeredPins, statusOf } from './pins.js';
import type { Pinned, PinnedTool, ServerInForce } from './server-in-force.js';
import { capabilitiesOf } from './server-row.js';
import { pricesOf, storedServers } from './stored-servers.js';

const CACHED_DEFINITIONS = 100_000;

function pinned<Definition>(pin: McpDefinition): Pinned<Definition> {
  const status = statusOf(pin);
  return {
    definition: JSON.parse(pin.accepted ?? pin.offered ?? 'null') as Definition,
    digest: pin.accepted_digest ?? pin.offered_digest ?? '',
    ...((status === 'changed' || status === 'new') && { withheld: status }),
  };
}

async function load(db: TenantDb, vault: Vault, server: McpServer): Promise<ServerInForce> {
  const prices = new Map(Object.entries(pricesOf(server)));
  const [tools, prompts] = [new Map<string, PinnedTool>(), new Map<string, Pinned<Prompt>>()];
  let instructions;
  for (const pin of await offeredPins(db, server)) {
    const { kind, name } = pin;
    if (kind === 'tool') tools.set(name, { ...pinned<Tool>(pin), priceMicros: prices.get(name) ?? 0 });
    else if (kind === 'prompt') prompts.set(name, pinned<Prompt>(pin));
    else if (statusOf(pin) === 'active') instructions = pinned<string>(pin).definition;
  }
  return {
    ...upstreamOf(vault, server),
    id: server.id,
    addressSetAt: server.address_set_at.getTime(),
    capabilities: capabilitiesOf(server),
    instructions,
    tools,
    prompts,
  };
}

/** Makes the view of a project's enabled servers. One that has not changed stays the same object, and is not read again. */
export function serversInForce(vault: Vault): ConfigView<ReadonlyMap<string, ServerInForce>> {
  const loaded = new LRUCache<string, { revision: number; server: ServerInForce }>({
    maxSize: CACHED_DEFINITIONS,
    sizeCalculation: ({ server }) => 1 + server.tools.size + server.prompts.size,
  });
  return async (db, projectId) => {
    const servers = new Map<string, ServerInForce>();
    for (const row of await storedServers(db, projectId)) {
      if (!row.enabled) continue;
      let entry = loaded.get(row.id);
      if (entry?.revision !== row.revision)
        loaded.set(row.id, (entry = { revision: row.revision, server: await load(db, vault, row) }));
      servers.set(row.slug, entry.server);
    }
    return servers;
  };
}
