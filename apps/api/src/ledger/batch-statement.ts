import { hash } from 'node:crypto';
import type pg from 'pg';
import { toBinaryArrays, toColumn, type Column } from '../platform/database/binary-arrays.js';
import type { ChainDraft } from './chain.js';
import type { Table, TenantRow } from './table.js';

const CHAIN_ENTRIES: Table = { name: 'chain_entries', key: 'sequence_number', appendOnly: true };

const SWAP = `UPDATE chain_heads SET sequence_number = $3, record_hash = $4, created_at = $5
  WHERE project_id = $1 AND record_hash = $2 RETURNING 1`;
const SWAP_PARAMETERS = 5;

interface Insertion {
  table: Table;
  columns: Column[];
  rows: TenantRow[];
}

const columnsOf = new Map<Table, Column[]>();
const statements = new Map<string, { name: string; text: string }>();

/** Only the columns that rows have, so that one which a later version adds takes its default. */
async function readColumns(client: pg.ClientBase, table: Table, [sample = {}]: object[]): Promise<Column[]> {
  const { fields } = await client.query(`SELECT * FROM ${table.name} LIMIT 0`);
  const columns = fields.filter(({ name }) => name in sample).map(toColumn);
  columnsOf.set(table, columns);
  return columns;
}

function insertSql({ table, columns }: Insertion, nextParameter: () => number): string {
  const names = columns.map(({ name }) => `"${name}"`);
  const arrays = columns.map(({ sql }) => `unnest($${nextParameter()}::${sql}[])`);
  const insert = `INSERT INTO ${table.name} (${names.join(', ')}) SELECT ${arrays.join(', ')} FROM swapped`;
  if (table.appendOnly) return insert;
  const changed = columns.filter(({ name }) => name !== 'project_id' && name !== table.key);
  const assignments = changed.map(({ name }) => `"${name}" = EXCLUDED."${name}"`);
  return `${insert} ON CONFLICT (project_id, ${table.key}) DO UPDATE SET ${assignments.join(', ')}`;
}

function statementFor(insertions: Insertion[]) {
  const shape = insertions.map(({ table }) => table.name).join();
  let statement = statements.get(shape);
  if (!statement) {
    let parameters = SWAP_PARAMETERS;
    const inserts = insertions.map((each, index) => `w${index} AS (${insertSql(each, () => ++parameters)})`);
    const text = `WITH swapped AS (${SWAP}), ${inserts.join(', ')} SELECT FROM swapped`;
    statements.set(shape, (statement = { name: `batch_${hash('sha256', text).slice(0, 16)}`, text }));
  }
  return statement;
}

/**
 * A batch as one statement, and so one atomic round trip. It compares and swaps the head, and every insert
 * selects from that swap, so it gives one row and writes everything, or gives none and writes nothing.
 */
export async function batchStatement(
  client: pg.ClientBase,
  { base, head, entries }: ChainDraft,
  written: [Table, TenantRow[]][],
): Promise<pg.QueryConfig> {
  const inOrder: typeof written = [
    [CHAIN_ENTRIES, entries],
    ...written.toSorted(([a], [b]) => (a.name < b.name ? -1 : 1)),
  ];
  const insertions: Insertion[] = [];
  for (const [table, rows] of inOrder)
    insertions.push({
      table,
      rows,
      columns: columnsOf.get(table) ?? (await readColumns(client, table, rows)),
    });
  const { name, text } = statementFor(insertions);
  const swap = [base.project_id, base.record_hash, head.sequence_number, head.record_hash, head.created_at];
  return { name, text, values: [...swap, ...toBinaryArrays(insertions)] };
}
