import { LRUCache } from 'lru-cache';
import type { LedgerConnection } from './connection.js';
import { keyOf, type RowRef, type Table, type TenantRow } from './table.js';

const CACHED_ROWS_PER_TABLE = 4096;

/** Committed rows of one project, and the absence of rows. Current for as long as the head is ours. */
export class RowCache {
  private readonly tables = new Map<Table, LRUCache<string, TenantRow | false>>();

  get(
    connection: LedgerConnection,
    table: Table,
    key: string,
  ): TenantRow | undefined | Promise<TenantRow | undefined> {
    const cached = this.rowsOf(table).get(key);
    return cached === undefined ? this.read(connection, table, key) : cached || undefined;
  }

  /** Loads whichever of these rows are not cached, with one query for each table. */
  async prefetch(connection: LedgerConnection, lists: (readonly RowRef[])[]): Promise<void> {
    const missing = new Map<Table, Set<string>>();
    for (const refs of lists) {
      for (const [table, key] of refs)
        if (!this.rowsOf(table).has(key)) missing.set(table, (missing.get(table) ?? new Set()).add(key));
    }
    for (const [table, keys] of missing) {
      const found = await connection.readRows(table, [...keys]);
      const cached = this.rowsOf(table);
      for (const key of keys) cached.set(key, false);
      for (const row of found) cached.set(keyOf(table, row), row);
    }
  }

  store(table: Table, rows: TenantRow[]): void {
    const cached = this.rowsOf(table);
    for (const row of rows) {
      if (table.appendOnly || table.isFinished?.(row)) cached.delete(keyOf(table, row));
      else cached.set(keyOf(table, row), row);
    }
  }

  clear(): void {
    this.tables.clear();
  }

  private async read(connection: LedgerConnection, table: Table, key: string) {
    const [row] = await connection.readRows(table, [key]);
    if (!table.appendOnly) this.rowsOf(table).set(key, row ?? false);
    return row;
  }

  private rowsOf(table: Table) {
    let rows = this.tables.get(table);
    if (!rows) {
      rows = new LRUCache({ maxSize: CACHED_ROWS_PER_TABLE, sizeCalculation: () => 1 });
      this.tables.set(table, rows);
    }
    return rows;
  }
}
