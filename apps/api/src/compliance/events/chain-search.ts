import type { TenantDb } from '../../platform/database/database.js';
import { Prisma, type ChainEntry } from '../../platform/database/generated/client.js';
import { CATEGORY_OF_SUBJECT, categoryOf, type Category } from './category.js';
import { IS_OCCASIONAL, ROUTINE_TYPES } from '../../ledger/routine-entries.js';

/** No query reads more entries than this, so that a filter which matches nothing is as quick as any other. */
const MAX_SCANNED = 50_000;

export interface EntryFilter {
  event_types?: readonly string[];
  categories?: readonly Category[];
  severity?: string;
  actor_id?: string;
  actor_type?: string;
  resource_type?: string;
  sequence_numbers?: readonly number[];
  permit_id?: string;
}

/** Sequence numbers, both included. */
export interface Range {
  first: number;
  last: number;
}

/** A condition that an index holds exactly, and that every match meets. */
function narrowest(filter: EntryFilter): Prisma.Sql {
  if (filter.sequence_numbers) return Prisma.sql`sequence_number = ANY(${filter.sequence_numbers}::bigint[])`;
  const mayBeRoutine =
    (filter.resource_type ?? 'permit') === 'permit' &&
    filter.actor_type !== 'user' &&
    ROUTINE_TYPES.some(
      (type) =>
        (filter.event_types?.includes(type) ?? true) &&
        (filter.categories?.includes(categoryOf(type)) ?? true),
    );
  if (!mayBeRoutine) return IS_OCCASIONAL;
  if (filter.severity && filter.severity !== 'info')
    return Prisma.sql`severity <> 'info' AND severity = ${filter.severity}`;
  return Prisma.sql`true`;
}

const CATEGORY = Prisma.sql`coalesce(
  ${JSON.stringify(Object.fromEntries(CATEGORY_OF_SUBJECT))}::jsonb ->> split_part(event_type, '.', 1), 'operations')`;

function matching({
  event_types,
  categories,
  severity,
  actor_id,
  actor_type,
  resource_type,
  permit_id,
}: EntryFilter) {
  const conditions = [
    event_types && Prisma.sql`event_type = ANY(${event_types}::text[])`,
    categories && Prisma.sql`${CATEGORY} = ANY(${categories}::text[])`,
    severity && Prisma.sql`severity = ${severity}`,
    resource_type && Prisma.sql`resource_type = ${resource_type}`,
    actor_id && Prisma.sql`payload_json ->> 'actor_id' = ${actor_id}`,
    actor_type && Prisma.sql`payload_json ->> 'actor_type' = ${actor_type}`,
    permit_id && Prisma.sql`${permit_id} IN (resource_id, payload_json ->> 'permit_id')`,
  ];
  return Prisma.join([Prisma.sql`true`, ...conditions.filter((each) => !!each)], ' AND ');
}

export interface Found {
  entries: ChainEntry[];
  /** Where the search stopped, if some of the range is left: everything up to and including it was read. */
  stoppedAt: number | undefined;
}

/** Up to `limit` matching entries from one end of a range. */
export async function searchChain(
  db: TenantDb,
  projectId: string,
  filter: EntryFilter,
  { first, last, limit, order }: Range & { limit: number; order: 'ASC' | 'DESC' },
): Promise<Found> {
  const direction = Prisma.raw(order);
  const candidates = Prisma.sql`FROM chain_entries
    WHERE project_id = ${projectId}::uuid AND sequence_number BETWEEN ${first}::bigint AND ${last}::bigint
      AND ${narrowest(filter)}
    ORDER BY sequence_number ${direction}`;
  const entries = await db.$queryRaw<ChainEntry[]>`
    SELECT * FROM (SELECT * ${candidates} LIMIT ${MAX_SCANNED}) candidates
    WHERE ${matching(filter)} ORDER BY sequence_number ${direction} LIMIT ${limit + 1}`;
  if (entries.length > limit) {
    entries.pop();
    return { entries, stoppedAt: Number(entries.at(-1)?.sequence_number) };
  }
  if (last - first < MAX_SCANNED) return { entries, stoppedAt: undefined };
  const [lastRead, unread] = await db.$queryRaw<{ sequence_number: bigint }[]>`
    SELECT sequence_number ${candidates} OFFSET ${MAX_SCANNED - 1} LIMIT 2`;
  return { entries, stoppedAt: unread && Number(lastRead?.sequence_number) };
}

export async function headOf(db: TenantDb, project_id: string): Promise<number> {
  return Number((await db.chainHead.findUniqueOrThrow({ where: { project_id } })).sequence_number);
}
