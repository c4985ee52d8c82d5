import type { FailureCause } from '../../permits/failures.js';
import { digestOf } from '../../permits/permit-sql.js';
import type { TenantDb } from '../../platform/database/database.js';
import { Prisma } from '../../platform/database/generated/client.js';
import { tunePlanner } from './planner.js';
import type { REQUEST_STATUSES } from './rollup-statement.js';
import type { UsageFigure } from './costs.schemas.js';
import { GRAINS, spansOf, type Interval, type Span, type Window } from './window.js';

export type Figure = UsageFigure | (typeof REQUEST_STATUSES)[number];

/** Every other figure is a column of the same name. */
const DERIVED: Partial<Record<Figure, string>> = {
  error_count: 'errored',
  failure_count: 'errored + denied',
  permit_count: 'allow_count + deny_count + challenge_count',
};

interface Dimensions {
  project_id: string;
  /** The start of the interval, in milliseconds since 1970. */
  start: number;
  subject_type: string;
  subject_id: string;
  provider: string;
  model: string;
  reason: string;
  cause: FailureCause;
  team: string | null;
  milliseconds: number;
}

export interface Scope {
  projectIds: string[];
  window: Window;
  subject?: { type: string; id: string };
  /** How `start` divides the window. */
  interval?: Interval;
}

export interface Grouping {
  by: readonly (keyof Dimensions)[];
  /** Rows come largest first by these, and a row in which they are all zero is left out. */
  figures: readonly Figure[];
  limit?: number;
  /** Counts calls by how long they took, which is not kept for each subject. */
  times?: 'duration' | 'first_token';
}

export type Row<Of extends Grouping> = Pick<Dimensions, Of['by'][number]> &
  Record<Of['figures'][number], number>;

/** Chooses the smallest slice that can answer. `subjects` is not kept by the minute, where it would save little. */
function cellsIn({ grain, from, to }: Span, { subject }: Scope, { by, times }: Grouping): Prisma.Sql {
  if (subject && times) return Prisma.sql`false`;
  if (subject) {
    // Naming each bucket lets the index go straight to the subject within it.
    return Prisma.sql`slice = 'detail' AND grain = ${grain}
      AND bucket = ANY(ARRAY(SELECT generate_series(${from}::timestamptz, ${to}::timestamptz - '1 s'::interval, make_interval(secs => ${grain}))))
      AND subject_digest = (SELECT ${digestOf(Prisma.sql`${subject.type}, ${subject.id}`)})`;
  }
  const perSubject = by.includes('model') || grain === GRAINS.minute ? 'detail' : 'subjects';
  const slice = times ?? (by.includes('subject_id') || by.includes('team') ? perSubject : 'models');
  return Prisma.sql`slice = ${slice} AND grain = ${grain} AND bucket >= ${from} AND bucket < ${to}`;
}

function rowsAsJson(scope: Scope, grouping: Grouping): Prisma.Sql {
  const { projectIds, window, interval = 'day' } = scope;
  const { by, figures, limit } = grouping;
  const cells = spansOf(window, by.includes('start') ? interval : 'day').map(
    (span) => Prisma.sql`
      SELECT *, floor(date_part('epoch', bucket) / ${GRAINS[interval]}) * ${GRAINS[interval] * 1000} AS start
      FROM rollup_cells WHERE project_id = ANY(${projectIds}::uuid[]) AND ${cellsIn(span, scope, grouping)}`,
  );
  const sum = (name: Figure) => `sum(${DERIVED[name] ?? name})`;
  const columns = [...by, ...figures.map((name) => `${sum(name)} AS ${name}`)];
  const clauses = `GROUP BY (${by.join()}) HAVING ${figures.map((name) => `${sum(name)} > 0`).join(' OR ')}
    ORDER BY ${[...figures.map((name) => `${name} DESC`), ...by].join()}`;
  return Prisma.sql`SELECT coalesce(json_agg(grouped), '[]') FROM (
    SELECT ${Prisma.raw(columns.join())} FROM (${Prisma.join(cells, ' UNION ALL ')}) cells
    ${Prisma.raw(clauses)} LIMIT ${limit ?? null}
  ) grouped`;
}

/** Adds up the rollups in several ways. It is one statement, so the parts always agree with the whole. */
export async function tally<Groupings extends Record<string, Grouping>>(
  db: TenantDb,
  scope: Scope,
  groupings: Groupings,
) {
  const columns = Object.entries(groupings).map(
    ([name, grouping]) => Prisma.sql`(${rowsAsJson(scope, grouping)}) AS ${Prisma.raw(`"${name}"`)}`,
  );
  await tunePlanner(db);
  const [rows] = await db.$queryRaw<[{ [Name in keyof Groupings]: Row<Groupings[Name]>[] }]>`
    SELECT ${Prisma.join(columns)}`;
  return rows;
}
