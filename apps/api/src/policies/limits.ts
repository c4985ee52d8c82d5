import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import {
  ENVELOPE_METER,
  Reading,
  bucketStart,
  canReach,
  envelopeLimit,
  isSliding,
  keyRules,
  type CompiledRule,
  type Counter,
  type Limit,
  type Meter,
} from '#policy';
import { account } from '../budgets/counters.js';
import { listEnvelopes } from '../budgets/envelopes.js';
import { limitsOf } from '../identity/key.js';
import { Ledger } from '../ledger/ledger.js';
import { Database, type TenantDb } from '../platform/database/database.js';
import { pageLimit } from '../platform/http/paging.js';
import { timestamp } from '../platform/http/validation.js';
import { isUuid } from '../platform/ids.js';
import { rulesInForce } from './rules-in-force.js';

export const limitsQuery = z.object({
  scopes: pageLimit.describe('How many subjects, keys or values to show for each limit, busiest first.'),
});
export type LimitsQuery = z.infer<typeof limitsQuery>;

export const limitFields = {
  unit: z.enum(['usd_micros', 'tokens', 'requests', 'repeats']),
  window: z.string().meta({ examples: ['daily', '60s', '7d', 'total', 'request'] }),
  per: z.string(),
  cap: z.int(),
  spent: z.int(),
  held: z.int(),
  remaining: z.int(),
  resets_at: timestamp.nullable(),
};

export const limitRecord = z
  .object({
    key: z.string().describe('The same for as long as the limit, its scope and its calendar window are.'),
    name: z.string(),
    policy_id: z
      .string()
      .nullable()
      .describe("Null for an envelope, and `key_limits` for a key's own limit."),
    rule_index: z.int().nullable(),
    effect: z.enum(['deny', 'throttle', 'warn', 'downgrade', 'preview']),
    scope: z
      .string()
      .nullable()
      .describe('Whose count this is. Null for the project, or while nobody has one.'),
    ...limitFields,
  })
  .meta({ id: 'Limit' });
export type LimitRecord = z.infer<typeof limitRecord>;

export const isoTime = (time: number | null) => (time === null ? null : new Date(time).toISOString());

type Scoped = [scope: string | null, counter: Counter];

const NOBODY: Scoped = [null, []];

async function busiest(
  db: TenantDb,
  project_id: string,
  meter: Meter,
  now: number,
  take: number,
): Promise<Scoped[]> {
  const rows = await db.counter.findMany({
    where: { project_id, meter: meter.id, OR: [{ expires_at: { gt: new Date(now) } }, { expires_at: null }] },
    orderBy: [{ used: 'desc' }, { key: 'asc' }],
    take,
  });
  return rows.map(({ scope, buckets }): Scoped => [
    meter.per === 'project' && scope === '' ? null : scope,
    buckets as unknown as Counter,
  ]);
}

function toRecords(
  limit: Limit,
  meter: Meter,
  [scope, counter]: Scoped,
  now: number,
  rule?: CompiledRule,
): LimitRecord[] {
  const state = new Reading(limit, counter, now).state(0);
  if (state.cap === Infinity) return [];
  const period = isSliding(meter.window) ? 0 : bucketStart(meter.window, now);
  const origin = rule ? `${rule.source.policy_id}/${rule.source.rule_index}` : 'envelope';
  return [
    {
      ...state,
      key: `${origin}/${account(meter, scope ?? '').key}/${limit.cap}/${period}`,
      name: limit.name,
      policy_id: rule?.source.policy_id ?? null,
      rule_index: rule?.source.rule_index ?? null,
      effect: rule?.rule.preview ? 'preview' : limit.effect,
      scope,
      resets_at: isoTime(state.resets_at),
    },
  ];
}

/** The own limits of the keys that are among the busiest. */
async function ofKeys(
  db: TenantDb,
  project_id: string,
  meters: Meter[],
  counters: Map<string, Scoped[]>,
  now: number,
) {
  const scopes = meters.flatMap(({ id, per }) => (per === 'key' ? (counters.get(id) ?? []) : []));
  const ids = scopes.map(([scope]) => scope).filter(isUuid);
  const keys = await db.apiKey.findMany({
    where: { project_id, id: { in: ids }, revoked_at: null },
    orderBy: { id: 'asc' },
  });
  return keys.flatMap((key) =>
    keyRules(limitsOf(key)).flatMap((rule) => {
      const { limit } = rule;
      const counted = limit?.meter && counters.get(limit.meter.id)?.find(([scope]) => scope === key.id);
      if (!limit?.meter || !counted) return [];
      return toRecords(
        { ...limit, name: `${limit.name} of the key ${key.name ?? key.prefix}` },
        limit.meter,
        counted,
        now,
        rule,
      );
    }),
  );
}

@Injectable()
export class Limits {
  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
  ) {}

  /** Where each counted limit and active envelope stands. A spike guard appears once it has a baseline. */
  async status(
    projectId: string,
    { scopes }: LimitsQuery = { scopes: 200 },
  ): Promise<{ items: LimitRecord[] }> {
    // By the ledger's clock, which is the one that decisions use.
    const { rules, meters, now } = await this.ledger.submit(projectId, async (tx) => ({
      ...(await tx.config.get(rulesInForce)),
      now: tx.now.getTime(),
    }));
    return this.database.tenant(projectId, async (db) => {
      const counters = new Map<string, Scoped[]>();
      for (const meter of meters) counters.set(meter.id, await busiest(db, projectId, meter, now, scopes));
      const ofRules = rules.flatMap((rule) => {
        const { limit } = rule;
        const meter = limit?.meter;
        if (!meter) return [];
        const reached = (counters.get(meter.id) ?? []).filter(
          ([scope]) => scope === null || canReach(rule.rule.if, meter, scope),
        );
        return (reached.length > 0 ? reached : [NOBODY]).flatMap((each) =>
          toRecords(limit, meter, each, now, rule),
        );
      });
      const envelopes = (await listEnvelopes(db, projectId)).items.filter(({ is_active }) => is_active);
      const ofEnvelopes = envelopes.flatMap((each) => {
        const terms = { total_micros: each.total_budget_usd_micros, is_active: true };
        const counter: Counter = [[now, each.spent_budget_usd_micros, each.reserved_budget_usd_micros]];
        return toRecords(
          { ...envelopeLimit(terms), name: each.name },
          ENVELOPE_METER,
          [each.id, counter],
          now,
        );
      });
      return { items: [...ofRules, ...(await ofKeys(db, projectId, meters, counters, now)), ...ofEnvelopes] };
    });
  }
}
