// Finds the session of a call that goes on from another.
import type { TenantDb } from '../../platform/database/database.js';
import type { Capture } from '../../platform/database/generated/client.js';

/** How far back a tool call looks for the model that asked for it. */
const ASKED_WITHIN_MS = 3_600_000;
const MAX_ASKERS = 1000;

type Placed = Pick<Capture, 'session_id' | 'session_named_by' | 'history_mark' | 'reply_mark' | 'call_marks'>;

interface Unplaced<Row> {
  row: Row;
  /** The marks of the calls that it may go on from, the likeliest first. */
  follows: string[];
  /** The mark of the tool call that it carries out. */
  askedFor: string | undefined;
}

async function continuing<Row extends Placed>(
  db: TenantDb,
  project_id: string,
  batch: Unplaced<Row>[],
): Promise<Row[]> {
  const wanted = batch.flatMap(({ follows }) => follows);
  // Adding nothing to the time keeps the planner from walking the index on it, through every capture.
  const found = await db.$queryRaw<{ mark: string; session_id: string }[]>`
    SELECT mark, session_id FROM unnest(${wanted}::text[]) mark, LATERAL (
      SELECT session_id FROM captures
      WHERE project_id = ${project_id}::uuid AND (history_mark = mark OR reply_mark = mark)
      ORDER BY created_at + interval '0' DESC LIMIT 1) latest`;
  const sessions = new Map<string | null, string>(found.map(({ mark, session_id }) => [mark, session_id]));
  return batch.map(({ row, follows }) => {
    const session_id = follows.map((mark) => sessions.get(mark)).find(Boolean) ?? row.session_id;
    sessions.set(row.history_mark, session_id).set(row.reply_mark, session_id);
    return { ...row, session_id };
  });
}

/** Puts each call into the session of the one that it goes on from, and each tool call into its model's. */
export async function inSessions<Row extends Placed>(
  db: TenantDb,
  project_id: string,
  batch: Unplaced<Row>[],
): Promise<Row[]> {
  const rows = await continuing(db, project_id, batch);
  if (!batch.some(({ askedFor }) => askedFor)) return rows;
  const stored = await db.capture.findMany({
    where: {
      project_id,
      created_at: { gt: new Date(Date.now() - ASKED_WITHIN_MS) },
      call_marks: { isEmpty: false },
    },
    select: { session_id: true, session_named_by: true, call_marks: true },
    orderBy: { created_at: 'desc' },
    take: MAX_ASKERS,
  });
  const newestLast = [...stored.reverse(), ...rows];
  const askers = new Map(
    newestLast.flatMap((asker) => asker.call_marks.map((mark) => [mark, asker] as const)),
  );
  return rows.map((row, index) => {
    const { session_id, session_named_by } = askers.get(batch[index]?.askedFor ?? '') ?? row;
    return { ...row, session_id, session_named_by };
  });
}
