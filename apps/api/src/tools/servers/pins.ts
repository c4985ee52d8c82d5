// A pin is what was accepted of one definition, beside what the server now offers under that name.
import type { JsonObject } from '#evidence';
import type { Chain } from '../../budgets/administration.js';
import type { LedgerEvent } from '../../ledger/chain.js';
import type { TenantDb } from '../../platform/database/database.js';
import type { McpDefinition, McpServer } from '../../platform/database/generated/client.js';
import type { DefinitionKind } from './definition.schemas.js';
import { resourceOf, within } from './server-row.js';

const DEFINITIONS_PER_EVENT = 250;

/** Enough of a pin to compare it. */
export type PinDigests = Pick<McpDefinition, 'kind' | 'name' | 'accepted_digest' | 'offered_digest'>;

export function statusOf({ accepted_digest, offered_digest }: PinDigests) {
  if (offered_digest === null) return 'removed';
  if (accepted_digest === null) return 'new';
  return accepted_digest === offered_digest ? 'active' : 'changed';
}

export const isPending = (pin: PinDigests) => ['changed', 'new'].includes(statusOf(pin));

export function pinDigests(db: TenantDb, server: McpServer): Promise<PinDigests[]> {
  return db.mcpDefinition.findMany({
    where: within(server),
    select: { kind: true, name: true, accepted_digest: true, offered_digest: true },
  });
}

/** Those that the server offers, in its own order. */
export function offeredPins(
  db: TenantDb,
  server: McpServer,
  kind?: DefinitionKind,
): Promise<McpDefinition[]> {
  return db.mcpDefinition.findMany({
    where: { ...within(server), kind, offered_digest: { not: null } },
    orderBy: [{ kind: 'desc' }, { position: 'asc' }, { name: 'asc' }],
  });
}

/** Appends an event that lists definitions, or several if they are many, so that no entry grows large. */
export function appendListing(
  chain: Chain,
  server: McpServer,
  { payload, ...event }: Omit<LedgerEvent, 'resource'>,
  definitions: JsonObject[],
): void {
  const rest = [...definitions];
  do {
    chain.append({
      ...event,
      resource: resourceOf(server),
      payload: { mcp_server_id: server.id, definitions: rest.splice(0, DEFINITIONS_PER_EVENT), ...payload },
    });
  } while (rest.length > 0);
}
