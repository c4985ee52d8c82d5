import { hash } from 'node:crypto';
import type { TenantDb } from '../../platform/database/database.js';
import type { Alert } from '../../platform/database/generated/client.js';
import type { LimitRecord } from '../../policies/limits.js';
import { named } from '../names/names.js';
import type { Findings, Item } from './message.js';

const dollars = new Intl.NumberFormat('en-US', {
  style: 'currency',
  currency: 'USD',
  maximumFractionDigits: 6,
});

/** Spend in such a window falls again as time passes, though the limit's key stays the same. */
const slides = ({ window }: LimitRecord) => /^\d/.test(window);

function marksOf(budget: LimitRecord, thresholds: number[]) {
  const { key, cap, spent } = budget;
  return thresholds.map((percent) => ({
    budget,
    percent,
    digest: hash('sha256', `${percent} ${key}`),
    passed: spent > 0 && BigInt(spent) * 100n >= BigInt(cap) * BigInt(percent),
  }));
}

function toItem(
  { key, name, scope, cap, spent, resets_at }: LimitRecord,
  percent: number,
  whose: string,
): Item {
  const amounts = `${dollars.format(spent / 1e6)} of ${dollars.format(cap / 1e6)}`;
  return {
    summary: `${percent}% reached, ${amounts}: ${name}${whose && whose !== name ? ` (${whose})` : ''}.`,
    limit_key: key,
    name,
    scope,
    threshold_percent: percent,
    spent_usd_micros: spent,
    cap_usd_micros: cap,
    resets_at,
  };
}

/**
 * The budgets that have passed a threshold not yet announced, each under the highest such. A new window or
 * a new cap starts afresh. Holds do not count, since most of a hold comes back.
 */
export async function budgetFindings(db: TenantDb, alert: Alert, limits: LimitRecord[]): Promise<Findings> {
  const owner = { project_id: alert.project_id, alert_id: alert.id };
  const ascending = alert.budget_thresholds.toSorted((a, b) => a - b);
  const marks = limits
    .filter(({ unit, effect }) => unit === 'usd_micros' && effect !== 'preview')
    .flatMap((budget) => marksOf(budget, ascending));
  const receded = marks.filter(({ passed, budget }) => !passed && slides(budget)).map(({ digest }) => digest);
  if (receded.length > 0) await db.alertCrossing.deleteMany({ where: { ...owner, digest: { in: receded } } });
  const inserted = await db.alertCrossing.createManyAndReturn({
    data: marks
      .filter(({ passed }) => passed)
      .map(({ digest, budget }) => ({ ...owner, digest, resets_at: budget.resets_at })),
    skipDuplicates: true,
  });
  const fresh = new Set(inserted.map(({ digest }) => digest));
  const highest = new Map(
    marks.filter(({ digest }) => fresh.has(digest)).map(({ budget, percent }) => [budget, percent]),
  );
  const items = [];
  for (const [budget, percent] of highest)
    items.push(toItem(budget, percent, await named(db, alert.project_id, budget.scope ?? '')));
  return { count: highest.size, items };
}
