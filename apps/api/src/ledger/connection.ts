import type pg from 'pg';
import { notFound } from '../platform/errors.js';
import { batchStatement } from './batch-statement.js';
import type { ChainDraft, Head } from './chain.js';
import { withProjectClient } from './project-client.js';
import type { Table, TenantRow } from './table.js';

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
    const { rowCount } = await this.client.query(await batchStatement(this.client, draft, rows));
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
