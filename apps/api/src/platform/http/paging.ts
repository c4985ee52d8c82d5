import { z } from 'zod';

export const pageLimit = z.coerce.number().int().min(1).max(200).default(50);

export function listOf<Item extends z.ZodType>(item: Item) {
  return z.object({ items: z.array(item) });
}

export function pageOf<Item extends z.ZodType>(item: Item) {
  return z.object({ items: z.array(item), next_cursor: z.string().nullable() });
}

/** A page from a query that asked for one row more than `limit`, which shows whether another page follows. */
export function toPage<Row, Item>(
  rows: Row[],
  limit: number,
  render: (row: Row) => Item,
  cursorOf: (row: Row) => string,
) {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return { items: rows.slice(0, limit).map((row) => render(row)), next_cursor: last ? cursorOf(last) : null };
}
