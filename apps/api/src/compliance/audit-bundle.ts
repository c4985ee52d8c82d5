import { canonicalHash, formatTime } from '#evidence';
import { nodePrimitives } from '#evidence/node';
import { EMPTY_SNAPSHOT } from '#policy';
import { toChainEntry } from '../ledger/chain.js';
import { toAuditRecord } from '../permits/audit-record.js';
import { fromStored } from '../permits/permit.js';
import type { Database, TenantDb } from '../platform/database/database.js';
import type { Export } from '../platform/database/generated/client.js';

const PAGE_ROWS = 500;

interface PageQuery {
  where: { project_id: string; sequence_number: { gt: bigint; lte: bigint } };
  orderBy: { sequence_number: 'asc' };
  take: number;
}

/** The text of an audit bundle, in pieces, so that memory stays bounded. It returns the record count. */
export async function* writeAuditBundle(database: Database, job: Export): AsyncGenerator<string, number> {
  const { project_id, sequence_number: last } = job;

  async function* list<Row extends { sequence_number: bigint }>(
    read: (db: TenantDb, page: PageQuery) => Promise<Row[]>,
    render: (row: Row) => object,
  ) {
    let count = 0;
    for (let after: bigint | undefined = 0n; after !== undefined;) {
      const page: PageQuery = {
        where: { project_id, sequence_number: { gt: after, lte: last } },
        orderBy: { sequence_number: 'asc' },
        take: PAGE_ROWS,
      };
      const rows = await database.tenant(project_id, (db) => read(db, page));
      yield rows.map((row) => `${count++ > 0 ? ',' : ''}\n${JSON.stringify(render(row))}`).join('');
      after = rows.at(-1)?.sequence_number;
    }
    return count;
  }

  const stored = await database.tenant(project_id, (db) =>
    db.policySnapshot.findMany({ where: { project_id } }),
  );
  const header = {
    bundle_type: 'audit_export_bundle',
    schema_version: job.include_chain_entries ? 2 : 1,
    include_chain_entries: job.include_chain_entries,
    format: 'json',
    export_id: job.id,
    export_type: job.export_type,
    project_id,
    time_range_basis: 'permit.created_at',
    from: null,
    to: formatTime(job.created_at),
    generated_at: formatTime(new Date()),
    policy_snapshots: {
      [canonicalHash(nodePrimitives, EMPTY_SNAPSHOT)]: EMPTY_SNAPSHOT,
      ...Object.fromEntries(stored.map(({ hash, snapshot }) => [hash, snapshot])),
    },
  };
  yield `${JSON.stringify(header).slice(0, -1)},"records":[`;
  const recordCount = yield* list(
    async (db, page) => db.permit.findMany({ ...page, include: { state: true } }),
    (row) => ({ permit: toAuditRecord(fromStored(row)), permit_decision: row.signed }),
  );
  if (job.include_chain_entries) {
    yield '\n],"chain_entries":[';
    yield* list(
      (db, page) => db.chainEntry.findMany(page),
      (row) => toChainEntry(row),
    );
  }
  yield `\n],"record_count":${recordCount}}\n`;
  return recordCount;
}
