import { LRUCache } from 'lru-cache';
import type { LedgerConnection } from './connection.js';
import { keyOf, type RowRef, type Table, type TenantRow } from './table.js';

const CACHED_ROWS_PER_PROJECT = 8192;

const cacheKey = (table: Table, key: string) => `${table.name}:${key}`;

/** Committed rows of one project, and the absence of rows. Current for as long as the head is ours. */
export class RowCache {
  private readonly rows = new LRUCache<string, TenantRow | false>({
    maxSize: CACHED_ROWS_PER_PROJECT,
    sizeCalculation: () => 1,
  });

  async get(connection: LedgerConnection, table: Table, key: string): Promise<TenantRow | undefined> {
    const cached = this.rows.get(cacheKey(table, key));
    if (cached !== undefined) return cached || undefined;
    const [row] = await connection.readRows(table, [key]);
    if (!table.appendOnly) this.rows.set(cacheKey(table, key), row ?? false);
    return row;
  }

  /** Loads whichever of these rows are not cached, with one query for each table. */
  async prefetch(connection: LedgerConnection, refs: RowRef[]): Promise<void> {
    const missing = new Map<Table, Set<string>>();
    for (const [table, key] of refs) {
      if (!this.rows.has(cacheKey(table, key)))
        missing.set(table, (missing.get(table) ?? new Set()).add(key));
    }
    for (const [table, keys] of missing) {
      const found = await connection.readRows(table, [...keys]);
      for (const key of keys) this.rows.set(cacheKey(table, key), false);
      for (const row of found) this.rows.set(cacheKey(table, keyOf(table, row)), row);
    }
  }

  store(table: Table, rows: TenantRow[]): void {
    for (const row of rows) {
      if (table.appendOnly) this.rows.delete(cacheKey(table, keyOf(table, row)));
      else this.rows.set(cacheKey(table, keyOf(table, row)), row);
    }
  }

  clear(): void {
    this.rows.clear();
  }
}
