import { expect, inject, onTestFinished, test } from 'vitest';
import { searchChain } from '../../dist/apps/api/src/compliance/events/chain-search.js';
import { entriesAbout } from '../../dist/apps/api/src/compliance/events/entries-about.js';
import { findEntry } from '../../dist/apps/api/src/ledger/find-entry.js';
import { sequenceAt } from '../../dist/apps/api/src/ledger/sequence-at.js';
import { Database } from '../../dist/apps/api/src/platform/database/database.js';
import { newId } from '../../dist/apps/api/src/platform/ids.js';

const LENGTH = 30_000;
const START = Date.UTC(2026, 0, 1);

class Undo extends Error {}

// Row-level security changes which conditions an index may serve, so the plans are checked under it.
test("under the application's role, a lookup reads a few rows of a long chain and not the chain", async () => {
  const database = new Database(inject('keel').env.DATABASE_URL);
  onTestFinished(() => database.close());
  const id = newId();
  const check = async (db) => {
    await db.chainHead.create({
      data: {
        project_id: id,
        sequence_number: LENGTH,
        record_hash: '',
        created_at: new Date(),
        config_version: 0,
      },
    });
    await db.$executeRaw`
      INSERT INTO chain_entries (project_id, sequence_number, event_id, event_type, resource_type, resource_id,
        outcome, severity, created_at, prev_hash, record_hash, payload_json)
      SELECT ${id}::uuid, n, '', 'permit.evaluated', 'permit', '', 'allow', 'info',
        ${new Date(START)}::timestamptz + n * interval '1 ms', '', '', '{}'
      FROM generate_series(1, ${LENGTH}::int) n`;
    await db.$executeRaw`RESET ROLE`;
    await db.$executeRaw`ANALYZE chain_entries`;
    await db.$executeRaw`SET LOCAL ROLE keel_app`;

    for (const position of [1, 2, 12_345, LENGTH, LENGTH + 1])
      expect(await sequenceAt(db, id, new Date(START + position))).toBe(position);
    await findEntry(
      db,
      id,
      `evt_${(START + 777).toString(16).padStart(12, '0')}${'0'.repeat(20)}_${'0'.repeat(64)}`,
    );
    await entriesAbout(db, id, [newId()]);
    for (const filter of [
      {},
      { categories: ['policy'] },
      { severity: 'critical' },
      { sequence_numbers: [5] },
    ])
      await searchChain(db, id, filter, { first: 1, last: LENGTH, limit: 50, order: 'DESC' });

    const [{ rows }] = await db.$queryRaw`
      SELECT (seq_tup_read + idx_tup_fetch)::int AS rows FROM pg_stat_xact_user_tables WHERE relname = 'chain_entries'`;
    expect(rows).toBeGreaterThan(50);
    expect(rows).toBeLessThan(1000);
    throw new Undo();
  };
  await expect(database.tenant(id, check)).rejects.toThrow(Undo);
});
