import { nodePrimitives } from '#evidence/node';
import {
  bucketExpiry,
  current,
  move,
  scopeDigest,
  scopeOf,
  totals,
  type Counter,
  type Counters,
  type Facts,
  type Meter,
  type Movement,
  type Posting,
} from '#policy';
import type { LedgerTx } from '../ledger/batch.js';
import type { RowRef, Table } from '../ledger/table.js';
import type { Counter as StoredCounter } from '../platform/database/generated/client.js';
import type { Plain } from '../platform/database/rows.js';

const SHOWN_SCOPE_LENGTH = 600;

export type CounterRow = Omit<Plain<StoredCounter>, 'buckets'> & { buckets: Counter };

const COUNTERS: Table<CounterRow> = { name: 'counters', key: 'key', hot: true };

/** Where one scope's count on one meter is kept. */
export interface Account {
  meter: Meter;
  scope: string;
  digest: string;
  key: string;
}

export function account(meter: Meter, scope: string): Account {
  const digest = scopeDigest(nodePrimitives, scope);
  return { meter, scope, digest, key: `${meter.id}#${digest}` };
}

export function accountsOf(meters: readonly Meter[], facts: Facts): Account[] {
  return meters.map((meter) => account(meter, scopeOf(meter, facts)));
}

export const rowsOf = (accounts: Account[]): RowRef[] => accounts.map(({ key }) => [COUNTERS, key]);

export function toCounterRow(
  project_id: string,
  { meter, scope, key }: Account,
  buckets: Counter,
): CounterRow {
  const { spent, held } = totals(buckets);
  const expiry = bucketExpiry(meter.window, buckets.at(-1)?.[0] ?? 0);
  return {
    project_id,
    key,
    meter: meter.id,
    scope: scope.slice(0, SHOWN_SCOPE_LENGTH).toWellFormed(),
    buckets,
    used: spent + held,
    expires_at: expiry === Infinity ? null : new Date(expiry),
  };
}

/** What a decision reads: one row for each meter, and never any history. Undefined if all are empty. */
export async function readCounters(tx: LedgerTx, accounts: Account[]): Promise<Counters | undefined> {
  let counters: Counters | undefined;
  for (const { meter, key } of accounts) {
    const live = current(meter, (await tx.get(COUNTERS, key))?.buckets ?? [], tx.now.getTime());
    if (live.length > 0) (counters ??= {})[meter.id] = live;
  }
  return counters;
}

/** Moves counters, and gives what the chain event must carry for a verifier to move them too. */
export async function post(
  tx: LedgerTx,
  accounts: Account[],
  movement: Movement,
): Promise<{ posting?: Posting }> {
  if (accounts.length === 0) return {};
  const counters: Posting['counters'] = {};
  for (const each of accounts) {
    const before = (await tx.get(COUNTERS, each.key))?.buckets ?? [];
    tx.put(COUNTERS, toCounterRow(tx.projectId, each, move(each.meter, before, movement, tx.now.getTime())));
    counters[each.meter.id] = each.digest;
  }
  return { posting: { ...movement, counters } };
}
