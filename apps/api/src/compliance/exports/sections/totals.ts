import type { Permit } from '../../../permits/permit.js';
import type { Filters } from '../filters.js';
import type { Section, Source } from '../source.js';
import { selectedPermits } from './permits.js';

const DAY_MS = 86_400_000;

const chargedAs = (disposition: string) => (permit: Permit) =>
  permit.state.accounting_disposition === disposition && permit.state.actual_cost_micros;
const isCharged = ({ state }: Permit) => state.actual_cost_micros !== null;

/** What each permit adds to each total. */
const MEASURES = {
  permit_count: () => 1,
  allowed_count: ({ state }) => state.decision === 'allow',
  denied_count: ({ state }) => state.decision === 'deny',
  challenged_count: ({ verdict }) => verdict.decision === 'challenge',
  input_tokens: ({ state }) => state.actual_input_tokens,
  output_tokens: ({ state }) => state.actual_output_tokens,
  actual_cost_usd_micros: ({ state }) => state.actual_cost_micros,
  metered_cost_usd_micros: chargedAs('metered'),
  reported_cost_usd_micros: chargedAs('reported'),
  unconfirmed_cost_usd_micros: chargedAs('estimated'),
  estimated_cost_usd_micros: (permit) => isCharged(permit) && permit.verdict.estimated_cost_micros,
  correction_usd_micros: ({ state, verdict }) =>
    state.actual_cost_micros !== null && state.actual_cost_micros - (verdict.estimated_cost_micros ?? 0),
  open_hold_usd_micros: ({ state }) => state.hold_expires_at !== null && state.hold_micros,
  unpriced_count: ({ state }) => state.accounting_disposition === 'unpriced',
  missing_usage_report_count: ({ state }) => state.accounting_disposition === 'missing_usage_report',
  missing_closure_count: ({ state }) => state.closure_status === 'missing_closure',
} satisfies Record<string, (permit: Permit) => number | boolean | null>;

type Totals = Record<keyof typeof MEASURES, number>;
const TOTALS = Object.keys(MEASURES) as (keyof Totals)[];

const noTotals = () => Object.fromEntries(TOTALS.map((name) => [name, 0])) as Totals;

function add(totals: Totals, permit: Permit): void {
  for (const name of TOTALS) totals[name] += Number(MEASURES[name](permit));
}

export async function totalsOf(source: Source): Promise<Totals> {
  const totals = noTotals();
  for await (const permit of selectedPermits(source)) add(totals, permit);
  return totals;
}

/** The first day of the UTC day, week or month that holds `time`. A week begins on Monday. */
export function periodStart(time: Date, period: Filters['period'] = 'day'): string {
  const daysBack = { day: 0, week: (time.getUTCDay() + 6) % 7, month: time.getUTCDate() - 1 }[period];
  return new Date(time.getTime() - daysBack * DAY_MS).toISOString().slice(0, 10);
}

export const summary: Section = {
  name: 'summary',
  file: 'summary',
  columns: [
    'export_id',
    'export_type',
    'project_id',
    'from',
    'to',
    'generated_at',
    ...TOTALS,
    'chain_integrity',
  ],
  ofPermits: true,
  async *rows(source) {
    yield { ...source.identity, ...(await totalsOf(source)), chain_integrity: source.check.report };
  },
};

/** Spend by period, provider and model, split by how it is known, to set beside providers' invoices. */
export const reconciliation: Section = {
  name: 'reconciliation',
  file: 'reconciliation',
  columns: ['period_start', 'provider', 'model', ...TOTALS],
  ofPermits: true,
  async *rows(source) {
    // Permits come in the order of time, so only one period is ever in memory.
    let current = '';
    const lines = new Map<string, Totals & { period_start: string; provider: string; model: string }>();
    for await (const permit of selectedPermits(source)) {
      const { provider, model } = permit;
      const period_start = periodStart(permit.created_at, source.identity.filters.period);
      if (period_start !== current) {
        yield* lines.values();
        lines.clear();
        current = period_start;
      }
      const key = JSON.stringify([provider, model]);
      const line = lines.get(key) ?? { period_start, provider, model, ...noTotals() };
      add(line, permit);
      lines.set(key, line);
    }
    yield* lines.values();
  },
};
