// Records what a server offers.
import type { Chain } from '../../budgets/administration.js';
import type { Firewall } from '../../firewall/firewall.js';
import { SYSTEM_ACTOR } from '../../identity/caller.js';
import type { TenantDb } from '../../platform/database/database.js';
import type { McpDefinition, McpServer, Prisma } from '../../platform/database/generated/client.js';
import type { Definition } from './definition.js';
import { definitionKind, type Findings } from './definition.schemas.js';
import { keyOf, settledAfterChange, type Difference } from './differences.js';
import type { Offer } from './offer.js';
import { appendListing, statusOf } from './pins.js';
import { revise, within } from './server-row.js';

const MAX_FINDINGS = 20;

export interface ScreenedDifference extends Difference {
  findings: Findings;
}

type Pin = Omit<McpDefinition, 'findings'> & { findings: Findings };

/**
 * A model reads a definition as it reads a tool's result, so the rules for either apply. Those against prompt
 * attacks would otherwise pass over it, outside the strict profile.
 */
export function findingsIn({ json }: Definition, firewall: Firewall): Findings {
  const value: unknown = JSON.parse(json);
  const definition = typeof value === 'string' ? { instructions: value } : value;
  const found = new Map<string, Findings[number]>();
  for (const { rule_id, field } of firewall.matchesIn({
    as: { toolResult: definition },
    tools: { toolResult: definition },
  })) {
    const inner = field.replace(/^\w+\.toolResult\.?/, '');
    found.set(`${rule_id} ${inner}`, { rule_id, field: inner });
  }
  return [...found.values()].slice(0, MAX_FINDINGS);
}

/** Undefined if nothing is worth keeping. An accepted definition outlasts its removal, so that it can come back. */
function pinAfter(
  server: McpServer,
  { kind, name, offered, findings }: ScreenedDifference,
  before: McpDefinition | undefined,
  changed_at: Date,
): Pin | undefined {
  const trusted = server.trust_changes || !server.pinned_at;
  const pin = { ...within(server), kind, name, findings, changed_at, offered: null };
  const { accepted = null, accepted_digest = null } = before ?? {};
  if (!offered) {
    if (trusted || accepted === null) return undefined;
    return { ...pin, position: 0, accepted, accepted_digest, offered_digest: null };
  }
  const { position, json, digest } = offered;
  return trusted || digest === accepted_digest
    ? { ...pin, position, accepted: json, accepted_digest: digest, offered_digest: digest }
    : { ...pin, position, accepted, accepted_digest, offered: json, offered_digest: digest };
}

/** Within a ledger change. The first that a server offers is accepted as it is. */
export async function recordDifferences(
  db: TenantDb,
  chain: Chain,
  server: McpServer,
  { capabilities }: Offer,
  differences: ScreenedDifference[],
): Promise<void> {
  const OR = definitionKind.options.map((kind) => ({
    kind,
    name: { in: differences.filter((each) => each.pin?.kind === kind).map(({ name }) => name) },
  }));
  const where = { ...within(server), OR };
  const before = new Map((await db.mcpDefinition.findMany({ where })).map((pin) => [keyOf(pin), pin]));
  const pins = differences.map((each) => pinAfter(server, each, before.get(keyOf(each)), chain.now));
  await db.mcpDefinition.deleteMany({ where });
  await db.mcpDefinition.createMany({ data: pins.filter((pin) => pin !== undefined) });
  await revise(db, server, {
    capabilities: capabilities as Prisma.InputJsonObject,
    pinned_at: server.pinned_at ?? chain.now,
    settled_at: settledAfterChange(server, chain.now),
  });

  const listed = differences.map(({ kind, name, pin, offered, findings }, index) => ({
    kind,
    name,
    status: pins[index] ? statusOf(pins[index]) : 'removed',
    digest: offered?.digest ?? null,
    accepted_digest: pin?.accepted_digest ?? null,
    firewall_rules: [...new Set(findings.map(({ rule_id }) => rule_id))],
  }));
  const needsAttention = listed.some(
    ({ status, firewall_rules }) => status === 'changed' || status === 'new' || firewall_rules.length > 0,
  );
  appendListing(
    chain,
    server,
    {
      type: server.pinned_at ? 'mcp_server.definitions_changed' : 'mcp_server.pinned',
      severity: needsAttention ? 'warning' : 'info',
      payload: { capabilities: Object.keys(capabilities), ...SYSTEM_ACTOR },
    },
    listed,
  );
}
