// Accepting what a server has changed. Both run within a ledger change.
import type { Author, Chain } from '../../budgets/administration.js';
import type { TenantDb } from '../../platform/database/database.js';
import type { McpServer } from '../../platform/database/generated/client.js';
import { conflict } from '../../platform/errors.js';
import { appendListing, isPending, pinDigests, type PinDigests } from './pins.js';
import { revise } from './server-row.js';

async function accept(db: TenantDb, chain: Chain, { actor }: Author, server: McpServer, pins: PinDigests[]) {
  if (pins.length === 0) return;
  await db.$executeRaw`
    UPDATE mcp_definitions SET accepted = offered, accepted_digest = offered_digest, offered = NULL
    WHERE project_id = ${server.project_id}::uuid AND server_id = ${server.id}::uuid AND offered IS NOT NULL
      AND offered_digest = ANY(${pins.map((pin) => pin.offered_digest)})`;
  await revise(db, server, { settled_at: chain.now });
  appendListing(
    chain,
    server,
    { type: 'mcp_server.changes_accepted', payload: { ...actor } },
    pins.map(({ kind, name, accepted_digest, offered_digest }) => ({
      kind,
      name,
      digest: offered_digest,
      accepted_digest,
    })),
  );
}

/** Accepts exactly the definitions that a reviewer saw, or none if the server no longer offers one of them. */
export async function acceptChanges(
  db: TenantDb,
  chain: Chain,
  author: Author,
  server: McpServer,
  digests: readonly string[],
): Promise<void> {
  const pins = await pinDigests(db, server);
  const offered = new Set(pins.map((pin) => pin.offered_digest));
  const gone = digests.find((digest) => !offered.has(digest));
  if (gone) {
    throw conflict(
      `${server.slug} does not offer the definition ${gone}, so nothing was accepted. It may have changed again: review its changes afresh.`,
    );
  }
  const reviewed = new Set<string | null>(digests);
  const chosen = pins.filter((pin) => isPending(pin) && reviewed.has(pin.offered_digest));
  await accept(db, chain, author, server, chosen);
}

export async function acceptAllChanges(db: TenantDb, chain: Chain, author: Author, server: McpServer) {
  await accept(db, chain, author, server, (await pinDigests(db, server)).filter(isPending));
}
