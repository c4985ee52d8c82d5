import { Readable } from 'node:stream';
import { Injectable, StreamableFile } from '@nestjs/common';
import { Projects } from '../../identity/projects.js';
import { Database, type TenantDb } from '../../platform/database/database.js';
import type { User } from '../../platform/database/generated/client.js';
import { invalidRequest } from '../../platform/errors.js';
import { withSubjectNames } from '../names/names.js';
import { CHARGEBACK, MAX_CHARGEBACK_ROWS, chargebackLines } from './chargeback.js';
import {
  USAGE_FIGURES,
  type CostSummary,
  type UsageFigure,
  type UsageOverview,
  type UsageQuery,
  type WindowQuery,
} from './costs.schemas.js';
import { percentilesOf } from './latency.js';
import { REQUEST_STATUSES } from './rollup-statement.js';
import { Rollups } from './rollups.js';
import { tally, type Grouping, type Scope } from './tally.js';
import { bucketsOf, defaultInterval, windowOf, type Window } from './window.js';

/** Callers choose model names, so there may be any number of them. */
const MAX_SUMMARY_ROWS = 1000;
const TOP_FAILURE_REASONS = 20;

const NO_LATENCY = {
  available: false,
  source: 'GET /v1/dashboard/observability/usage',
  reason: 'Latency is not part of this summary.',
} as const;

type Figures = Record<UsageFigure, number>;

const NOTHING = Object.fromEntries(USAGE_FIGURES.map((name) => [name, 0])) as Figures;

const spendOf = ({ spend_usd_micros }: Pick<Figures, 'spend_usd_micros'>) => ({
  spend_usd_micros,
  spend_usd: spend_usd_micros / 1e6,
});
const decisionsOf = (row: Pick<Figures, `${'allow' | 'deny' | 'challenge'}_count`>) => ({
  allow: row.allow_count,
  deny: row.deny_count,
  challenge: row.challenge_count,
});
function subjectIn({ subject, subject_type, subject_id }: UsageQuery): Scope['subject'] {
  const [, type = subject_type, id = subject_id] = /^(.+?)\s*:\s*(.+)$/s.exec(subject ?? '') ?? [];
  return type && id ? { type, id } : undefined;
}

const toWindowRecord = ({ key, from, to }: Window) => ({
  key,
  from: from.toISOString(),
  to: to.toISOString(),
});

/** What was spent and decided, over one of a user's projects or all of them. */
@Injectable()
export class Costs {
  constructor(
    private readonly database: Database,
    private readonly projects: Projects,
    private readonly rollups: Rollups,
  ) {}

  async summary(user: User, query: WindowQuery): Promise<CostSummary> {
    const scope = await this.scopeOf(user, query);
    const bySpend = { figures: ['spend_usd_micros'], limit: MAX_SUMMARY_ROWS } as const;
    const rows = await this.tally(scope, {
      totals: { by: [], figures: USAGE_FIGURES },
      spenders: { by: ['project_id'], figures: ['spend_usd_micros'] },
      providers: { by: ['provider'], ...bySpend },
      models: { by: ['provider', 'model'], ...bySpend },
      statuses: { by: [], figures: REQUEST_STATUSES },
      deciders: { by: ['project_id'], figures: ['allow_count', 'deny_count', 'challenge_count'] },
      failures: { by: ['reason'], figures: ['failure_count'], limit: TOP_FAILURE_REASONS },
    });
    const [totals = NOTHING] = rows.totals;
    const { request_count, error_count, failure_count, permit_count } = totals;
    return {
      window: toWindowRecord(scope.window),
      totals: {
        ...spendOf(totals),
        request_count,
        error_count,
        failure_count,
        permit_count,
        permit_decisions: decisionsOf(totals),
      },
      breakdowns: {
        spend_by_project: rows.spenders.map((row) => ({ project_id: row.project_id, ...spendOf(row) })),
        spend_by_provider: rows.providers.map((row) => ({ provider: row.provider, ...spendOf(row) })),
        spend_by_model: rows.models.map((row) => ({
          provider: row.provider,
          model: row.model,
          ...spendOf(row),
        })),
        request_counts_by_status: rows.statuses.flatMap((row) =>
          REQUEST_STATUSES.filter((status) => row[status] > 0).map((status) => ({
            status,
            count: row[status],
          })),
        ),
        permit_decisions_by_project: rows.deciders.map((row) => ({
          project_id: row.project_id,
          ...decisionsOf(row),
        })),
        failure_reasons: rows.failures.map((row) => ({ reason: row.reason, count: row.failure_count })),
      },
      latency: NO_LATENCY,
    };
  }

  async usage(user: User, query: UsageQuery): Promise<UsageOverview> {
    const { limit } = query;
    const scope = await this.scopeOf(user, query);
    const interval = query.interval ?? defaultInterval(scope.window);
    const buckets = bucketsOf(scope.window, interval);
    const top = {
      figures: ['spend_usd_micros', 'request_count', 'deny_count', 'error_count'],
      limit,
    } as const;
    const timed = { by: ['milliseconds'], figures: ['request_count'] } as const;
    const { totals, series, denials, errors, durations, firstTokens, ...breakdowns } = await this.tally(
      { ...scope, interval, subject: subjectIn(query) },
      {
        totals: { by: [], figures: USAGE_FIGURES },
        series: { by: ['start'], figures: USAGE_FIGURES },
        by_provider: { by: ['provider'], ...top },
        by_model: { by: ['provider', 'model'], ...top },
        by_subject: { by: ['subject_type', 'subject_id'], ...top },
        by_team: { by: ['team'], ...top },
        denials: { by: ['reason'], figures: ['deny_count'], limit },
        errors: { by: ['provider', 'cause'], figures: ['error_count'], limit },
        durations: { times: 'duration', ...timed },
        firstTokens: { times: 'first_token', ...timed },
      },
    );
    const points = new Map(series.map((point) => [point.start, point]));
    return {
      window: toWindowRecord(scope.window),
      interval,
      totals: totals[0] ?? NOTHING,
      series: buckets.map((start) => ({
        ...(points.get(start.getTime()) ?? NOTHING),
        start: start.toISOString(),
      })),
      ...breakdowns,
      by_subject: await this.named(scope, breakdowns.by_subject),
      denial_reasons: denials.map((row) => ({ reason: row.reason, count: row.deny_count })),
      error_causes: errors.map(({ provider, cause, error_count: count }) => ({ provider, cause, count })),
      latency: { duration_ms: percentilesOf(durations), first_token_ms: percentilesOf(firstTokens) },
    };
  }

  async chargeback(user: User, query: WindowQuery): Promise<StreamableFile> {
    const scope = await this.scopeOf(user, query);
    const { rows } = await this.tally(scope, { rows: CHARGEBACK });
    if (rows.length > MAX_CHARGEBACK_ROWS)
      throw invalidRequest(
        'window',
        `gives more than ${MAX_CHARGEBACK_ROWS} rows; shorten it, or name one project`,
      );
    const names = new Map((await this.projects.list(user)).items.map(({ id, name }) => [id, name]));
    const lines = chargebackLines(scope.window, names, await this.named(scope, rows));
    return new StreamableFile(Readable.from(lines), {
      type: 'text/csv; charset=utf-8',
      disposition: `attachment; filename="chargeback-${scope.window.from.toISOString().slice(0, 10)}.csv"`,
    });
  }

  private async scopeOf(user: User, query: WindowQuery): Promise<Scope> {
    return {
      window: windowOf(query, new Date()),
      projectIds: await this.projects.idsFor(user, query.project_id),
    };
  }

  private async tally<const Groupings extends Record<string, Grouping>>(scope: Scope, groupings: Groupings) {
    await this.rollups.catchUp(scope.projectIds);
    return this.within(scope, (db) => tally(db, scope, groupings));
  }

  private named<Row extends { subject_type: string; subject_id: string }>(scope: Scope, rows: Row[]) {
    return this.within(scope, (db) => withSubjectNames(db, scope.projectIds, rows));
  }

  private within<Result>({ projectIds }: Scope, read: (db: TenantDb) => Promise<Result>): Promise<Result> {
    const [only, ...others] = projectIds;
    // Row-level security admits one project, so across several the list of ids alone confines the query.
    return only && others.length === 0
      ? this.database.tenant(only, read)
      : this.database.system.$transaction(read);
  }
}
