export interface TenantRow {
  project_id: string;
}

/** A table that batched commands read and write. Its primary key is `project_id` and one more column. */
export interface Table<Row extends TenantRow = TenantRow> {
  readonly name: string;
  readonly key: string;
  /** Rows are only ever inserted, so they are not kept in memory either. */
  readonly appendOnly?: boolean;
  /** A row that is unlikely to be read again, and so is not worth keeping in memory. */
  isFinished?(row: Row): boolean;
  /** Most batches read the same few rows, so after another replica's write they are reloaded together. */
  readonly hot?: boolean;
  /** Never set: it only carries the type. */
  readonly row?: Row;
}

/** Names a row that a command will read, so that a batch can fetch all of them in one query. */
export type RowRef = readonly [table: Table, key: string];

export function keyOf(table: Table, row: TenantRow): string {
  return String((row as unknown as Record<string, unknown>)[table.key]);
}
