import { hash } from 'node:crypto';
import type pg from 'pg';
import { notFound } from '../platform/errors.js';
import type { ChainDraft, Head } from './chain.js';
import { withProjectClient } from './project-client.js';
import type { Table, TenantRow } from './table.js';

const CHAIN_ENTRIES: Table = { name: 'chain_entries', key: 'sequence_number', appendOnly: true };

const statements = new Map<string, { name: string; text: string }>();

function insertion(table: Table, sample: TenantRow, parameter: number): string {
  const insert = `INSERT INTO ${table.name}
    SELECT r.* FROM swapped, json_populate_recordset(null::${table.name}, $${parameter}) r`;
  if (table.appendOnly) return insert;
  const changed = Object.keys(sample).filter((column) => column !== 'project_id' && column !== table.key);
  const assignments = changed.map((column) => `"${column}" = EXCLUDED."${column}"`);
  return `${insert} ON CONFLICT (project_id, ${table.key}) DO UPDATE SET ${assignments.join(', ')}`;
}

/** One statement, and so one atomic round trip: every insert selects from the swap, or inserts nothing. */
function batchStatement(writes: [Table, TenantRow[]][]) {
  const shape = writes.map(([table]) => table.name).join();
  let statement = statements.get(shape);
  if (!statement) {
    const inserts = writes.flatMap(([table, [sample]], index) =>
      sample ? [`w${index} AS (${insertion(table, sample, index + 6)})`] : [],
    );
    const text = `WITH swapped AS (
        UPDATE chain_heads SET sequence_number = $3, record_hash = $4, created_at = $5
        WHERE project_id = $1 AND record_hash = $2 RETURNING 1
      ), ${inserts.join(', ')} SELECT FROM swapped`;
    statements.set(shape, (statement = { name: `batch_${hash('sha256', shape).slice(0, 16)}`, text }));
  }
  return statement;
}

/** The ledger's SQL, on one connection that row-level security confines to one project. */
export class LedgerConnection {
  private inTransaction = false;

  private constructor(
    private readonly client: pg.PoolClient,
    private readonly projectId: string,
  ) {}

  static use<Result>(
    pool: pg.Pool,
    projectId: string,
    work: (connection: LedgerConnection) => Promise<Result>,
  ) {
    return withProjectClient(pool, projectId, async (client) => {
      const connection = new LedgerConnection(client, projectId);
      const result = await work(connection);
      await connection.finish();
      return result;
    });
  }

  async readHead(lock: '' | 'FOR UPDATE' = ''): Promise<Head> {
    const text = `SELECT * FROM chain_heads WHERE project_id = $1 ${lock}`;
    const { rows } = await this.client.query<Head>({ name: `head ${lock}`, text, values: [this.projectId] });
    if (!rows[0]) throw notFound('project');
    return rows[0];
  }

  /** Keeps every other writer of the project waiting until `finish`. */
  async lockHead(): Promise<Head> {
    this.inTransaction = true;
    await this.client.query('BEGIN');
    return this.readHead('FOR UPDATE');
  }

  async readRows(table: Table, keys: string[]): Promise<TenantRow[]> {
    const text = `SELECT * FROM ${table.name} WHERE project_id = $1 AND ${table.key} = ANY($2)`;
    return (await this.client.query<TenantRow>(text, [this.projectId, keys])).rows;
  }

  /** Commits a batch if the stored head is still the one that it follows, and says whether it was. */
  async commit(draft: ChainDraft, rows: [Table, TenantRow[]][]): Promise<boolean> {
    if (draft.entries.length === 0) return (await this.readHead()).record_hash === draft.base.record_hash;
    const writes: typeof rows = [
      [CHAIN_ENTRIES, draft.entries],
      ...rows.toSorted(([a], [b]) => (a.name < b.name ? -1 : 1)),
    ];
    const { sequence_number, record_hash, created_at } = draft.head;
    const swap = [this.projectId, draft.base.record_hash, sequence_number, record_hash, created_at];
    // As bytes, because `pg` would read each long string twice: once to measure it, and once to encode it.
    const values = [...swap, ...writes.map(([, each]) => Buffer.from(JSON.stringify(each)))];
    const { rowCount } = await this.client.query({ ...batchStatement(writes), values });
    await this.finish();
    return rowCount === 1;
  }

  /** Whether a draft was committed. Taking the lock first waits out a commit that is still under way. */
  async hasCommitted({ head }: ChainDraft): Promise<boolean> {
    await this.lockHead();
    const text =
      'SELECT FROM chain_entries WHERE project_id = $1 AND sequence_number = $2 AND record_hash = $3';
    return (
      (await this.client.query(text, [this.projectId, head.sequence_number, head.record_hash])).rowCount === 1
    );
  }

  private async finish(): Promise<void> {
    if (this.inTransaction) await this.client.query('COMMIT');
    this.inTransaction = false;
  }
}
