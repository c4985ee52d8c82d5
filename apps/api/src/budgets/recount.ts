import {
  bucketStart,
  current,
  grainOf,
  isHeld,
  scopeFields,
  scopeOfValues,
  windowStart,
  type Bucket,
  type Counter,
  type Meter,
} from '#policy';
import type { TenantDb } from '../platform/database/database.js';
import { Prisma } from '../platform/database/generated/client.js';
import { account, toCounterRow } from './counters.js';

/** Facts that permits also keep in a column, which is much quicker to read than their JSON. */
const COLUMNS = new Map([
  ['subject.type', 'subject_type'],
  ['subject.id', 'subject_id'],
  ['action.name', 'action_name'],
  ['key_id', 'key_id'],
  ['provider', 'provider'],
  ['model', 'model'],
]);

const AMOUNTS = {
  usd_micros: { spent: 'actual_cost_micros', held: 'hold_micros' },
  tokens: { spent: 'actual_input_tokens + actual_output_tokens', held: 'hold_tokens' },
};

interface Group {
  scope: string;
  latest: number;
  spent: number;
  held: number;
}

function valueOf(path: string): Prisma.Sql {
  const column = COLUMNS.get(path);
  if (column) return Prisma.raw(`p.${column}`);
  return Prisma.sql`p.signed #> ${['resource_attributes_json', 'facts', ...path.split('.')]}::text[]`;
}

/**
 * A meter's counters at `now`, by scope, summed from the permits. For a limit that is new or only a
 * draft: a decision never calls it.
 *
 * @param until counts only holds taken before this time
 */
export async function recount(db: TenantDb, projectId: string, meter: Meter, now: number, until = now + 1) {
  const fields = scopeFields(meter);
  const { spent, held } = isHeld(meter.unit) ? AMOUNTS[meter.unit] : { spent: '1', held: '0' };
  const groups = await db.$queryRaw<Group[]>`
    SELECT json_build_array(${fields.length > 0 ? Prisma.join(fields.map(valueOf)) : Prisma.empty})::text AS scope,
           (extract(epoch FROM max(s.held_at)) * 1000)::float8 AS latest,
           coalesce(sum(${Prisma.raw(spent)}), 0)::float8 AS spent,
           coalesce(sum(${Prisma.raw(held)}) FILTER (WHERE s.hold_expires_at IS NOT NULL), 0)::float8 AS held
    FROM permit_states s LEFT JOIN permits p ON p.project_id = s.project_id AND p.id = s.permit_id
    WHERE s.project_id = ${projectId}::uuid
      AND s.held_at >= ${new Date(windowStart(meter.window, now))} AND s.held_at < ${new Date(until)}
    GROUP BY 1, date_bin(${grainOf(meter.window)}::float8 * interval '1 millisecond', s.held_at, 'epoch')
    ORDER BY latest`;

  const counters = new Map<string, Bucket[]>();
  for (const group of groups) {
    const values = JSON.parse(group.scope) as unknown[];
    if (meter.unit === 'repeats' && values.at(-1) === null) continue;
    const scope = scopeOfValues(values);
    const buckets = counters.get(scope) ?? [];
    const last = buckets.at(-1);
    const joins = last && bucketStart(meter.window, last[0]) === bucketStart(meter.window, group.latest);
    const [, spentBefore = 0, heldBefore = 0] = (joins && buckets.pop()) || [];
    buckets.push([group.latest, spentBefore + group.spent, heldBefore + group.held]);
    counters.set(scope, buckets);
  }
  return new Map<string, Counter>(
    [...counters].map(([scope, buckets]) => [scope, current(meter, buckets, now)]),
  );
}

/** Starts the meters that have come into force from what their windows already hold, and drops the rest. */
export async function switchMeters(
  db: TenantDb,
  project_id: string,
  before: Meter[],
  after: Meter[],
  now: Date,
) {
  const without = (some: Meter[], others: Meter[]) =>
    some.filter(({ id }) => !others.some((each) => each.id === id));
  const dropped = without(before, after).map(({ id }) => id);
  if (dropped.length > 0) await db.counter.deleteMany({ where: { project_id, meter: { in: dropped } } });
  for (const meter of without(after, before)) {
    const counters = await recount(db, project_id, meter, now.getTime());
    const rows = [...counters].map(([scope, buckets]) =>
      toCounterRow(project_id, account(meter, scope), buckets),
    );
    await db.$executeRaw`INSERT INTO counters
      SELECT * FROM json_populate_recordset(null::counters, ${JSON.stringify(rows)}::json)`;
  }
}
