import { nodePrimitives } from '#evidence/node';
import {
  bucketExpiry,
  current,
  move,
  scopeDigest,
  scopeFields,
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

/** Most meters count a whole project, and so have one account whatever the request. */
const onlyAccounts = new WeakMap<Meter, Account>();

export function accountsOf(meters: readonly Meter[], facts: Facts): Account[] {
  return meters.map((meter) => {
    const only = onlyAccounts.get(meter);
    if (only) return only;
    const found = account(meter, scopeOf(meter, facts));
    if (scopeFields(meter).length === 0) onlyAccounts.set(meter, found);
    return found;
  });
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

/** An account, and its counter as it stands. */
export interface Balance {
  account: Account;
  buckets: Counter;
}

/** One row for each meter, and never any history. */
export async function readBalances(tx: LedgerTx, accounts: Account[]): Promise<Balance[]> {
  const balances: Balance[] = [];
  for (const account of accounts) {
    const row = tx.get(COUNTERS, account.key);
    balances.push({ account, buckets: (row instanceof Promise ? await row : row)?.buckets ?? [] });
  }
  return balances;
}

/** What a decision reads. Undefined if all are empty. */
export function liveCounters(balances: Balance[], now: number): Counters | undefined {
  let counters: Counters | undefined;
  for (const { account, buckets } of balances) {
    const live = current(account.meter, buckets, now);
    if (live.length > 0) (counters ??= {})[account.meter.id] = live;
  }
  return counters;
}

/** Moves counters, and gives what the chain event must carry for a verifier to move them too. */
export function post(tx: LedgerTx, balances: Balance[], movement: Movement): { posting?: Posting } {
  if (balances.length === 0) return {};
  const counters: Posting['counters'] = {};
  for (const { account, buckets } of balances) {
    const moved = move(account.meter, buckets, movement, tx.now.getTime());
    tx.put(COUNTERS, toCounterRow(tx.projectId, account, moved));
    counters[account.meter.id] = account.digest;
  }
  const { at, requests, held, spent } = movement;
  return { posting: { at, requests, held, spent, counters } };
}
