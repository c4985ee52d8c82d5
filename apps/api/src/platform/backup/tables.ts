import pg from 'pg';
import type { TableStart } from './backup-file.js';

/** Makes COPY's text mean the same on any server, and fail where row-level security would hide a row. */
export const COPY_SESSION = `SET TimeZone = 'UTC'; SET DateStyle = 'ISO'; SET extra_float_digits = 3;
  SET client_encoding = 'UTF8'; SET row_security = off; SET statement_timeout = 0;
  SET idle_in_transaction_session_timeout = 0`;

/** BullMQ's tables lie in a schema of their own, and hold only what can be queued again. */
const TABLES = `
  SELECT relname::text AS table,
    ARRAY(SELECT attname::text FROM pg_attribute
      WHERE attrelid = t.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum) AS columns,
    ARRAY(SELECT parent.relname::text FROM pg_constraint JOIN pg_class parent ON parent.oid = confrelid
      WHERE conrelid = t.oid) AS parents
  FROM pg_class t
  WHERE relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())
    AND relkind = 'r' AND relname <> '_prisma_migrations'
  ORDER BY relname`;

/** The installation's tables, each after those that it refers to. */
export async function listTables(client: pg.Client): Promise<TableStart[]> {
  const { rows } = await client.query<TableStart & { parents: string[] }>(TABLES);
  const unplaced = new Map(rows.map((row) => [row.table, row]));
  const place = (name: string): TableStart[] => {
    const row = unplaced.get(name);
    if (!row) return [];
    unplaced.delete(name);
    return [...row.parents.flatMap(place), { table: name, columns: row.columns }];
  };
  return rows.flatMap(({ table }) => place(table));
}

export function copyTarget({ table, columns }: TableStart): string {
  return `${pg.escapeIdentifier(table)} (${columns.map(pg.escapeIdentifier).join(', ')})`;
}

export function tableNames(tables: TableStart[]): string {
  return tables.map(({ table }) => pg.escapeIdentifier(table)).join(', ');
}
