import { toChainEntry, type EntryRow } from '../../ledger/chain.js';
import type { PermitRow } from '../../permits/permit.js';
import type { TenantDb } from '../../platform/database/database.js';
import type { ChainEntry } from '../../platform/database/generated/client.js';
import type { Prisma } from '../../platform/database/generated/client.js';
import { plain } from '../../platform/database/rows.js';
import { isUuid } from '../../platform/ids.js';
import { categoryOf } from './category.js';
import type { GovernanceEvent } from './events.schemas.js';

const textOf = (value: unknown) => (typeof value === 'string' ? value : null);

const STAGES = new Map([
  ['permit.closed', 'settle'],
  ['execution.completed', 'settle'],
  ['usage.reported', 'settle'],
  ['permit.evaluated', 'decide'],
]);

function permitIdOf(entry: ChainEntry | EntryRow): string | null {
  return entry.resource_type === 'permit'
    ? entry.resource_id
    : textOf(toChainEntry(entry).payload_json.permit_id);
}

/** What the entry does not repeat, such as the model, is read from the permit that it is about. */
export function toEvent(stored: ChainEntry | EntryRow, permit: PermitRow | undefined): GovernanceEvent {
  const { payload_json: payload, chain_format_version, ...entry } = toChainEntry(stored);
  return {
    ...entry,
    category: categoryOf(entry.event_type),
    schema_version: 1,
    project_id: stored.project_id,
    occurred_at: entry.created_at,
    payload,
    outcome: stored.outcome,
    resource_type: stored.resource_type,
    resource_id: stored.resource_id,
    request_id: permit?.request_id ?? textOf(payload.request_id),
    permit_id: permitIdOf(stored),
    decision: textOf(payload.decision),
    provider: permit?.provider ?? textOf(payload.provider),
    model: permit?.model ?? textOf(payload.model),
    operation: permit?.signed.canonical_payload.operation ?? null,
    surface: permit?.surface ?? null,
    source_stage: STAGES.get(entry.event_type) ?? null,
    lineage_type: permit ? (permit.parent_permit_id ? 'child' : 'root') : null,
    trace_id: textOf(payload.trace_id),
    span_id: textOf(payload.span_id),
    actor_id: textOf(payload.actor_id),
    actor_type: textOf(payload.actor_type),
  };
}

export async function findPermits(db: TenantDb, where: Prisma.PermitWhereInput): Promise<PermitRow[]> {
  const stored = await db.permit.findMany({ where });
  return stored.map((permit) => plain(permit) as unknown as PermitRow);
}

export async function toEvents(
  db: TenantDb,
  project_id: string,
  entries: ChainEntry[],
): Promise<GovernanceEvent[]> {
  const ids = [...new Set(entries.map(permitIdOf).filter(isUuid))];
  const permits = ids.length > 0 ? await findPermits(db, { project_id, id: { in: ids } }) : [];
  const byId = new Map<string | null, PermitRow>(permits.map((permit) => [permit.id, permit]));
  return entries.map((entry) => toEvent(entry, byId.get(permitIdOf(entry))));
}
