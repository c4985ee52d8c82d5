import { z } from 'zod';
import { failureCause } from '../../permits/failures.js';
import { instant, shortText, timestamp, uuid } from '../../platform/http/validation.js';
import { latencySchema } from './latency.js';
import { REQUEST_STATUSES } from './rollup-statement.js';
import { GRAINS, WINDOW_HOURS, type Interval, type WindowKey } from './window.js';

const WINDOW_KEYS = Object.keys(WINDOW_HOURS) as WindowKey[];
const interval = z.enum(Object.keys(GRAINS) as Interval[]);

export const windowQuery = z.object({
  project_id: uuid.optional().describe('Without it, every project that you may see.'),
  window: z.enum(WINDOW_KEYS).optional().describe('24h, unless `from` is given.'),
  from: instant.optional().describe('Included. Rounded up to a whole minute.'),
  to: instant.optional().describe('Not included. Rounded up to a whole minute; now if absent.'),
});
export type WindowQuery = z.infer<typeof windowQuery>;

export const usageQuery = windowQuery
  .extend({
    interval: interval.optional().describe('Of the series, in UTC. Chosen to suit the window if absent.'),
    subject: shortText
      .regex(/^[^:]+:.+$/s, 'expected <type>:<id>, such as user:42')
      .optional()
      .describe('`subject_type` and `subject_id` in one, such as `user:42`.'),
    subject_type: shortText.optional(),
    subject_id: shortText.optional(),
    limit: z.coerce.number().int().min(1).max(1000).default(10).describe('Rows in each breakdown.'),
  })
  .refine((query) => !query.subject_type === !query.subject_id, {
    path: ['subject_type'],
    error: 'must be given together with subject_id',
  });
export type UsageQuery = z.infer<typeof usageQuery>;

const window = z
  .object({ key: z.enum([...WINDOW_KEYS, 'custom']), from: timestamp, to: timestamp })
  .meta({ id: 'MetricsWindow' });
const spend = { spend_usd_micros: z.int(), spend_usd: z.number() };
const decisions = { allow: z.int(), deny: z.int(), challenge: z.int() };
const reasons = z.array(z.object({ reason: z.string(), count: z.int() }).meta({ id: 'ReasonCount' }));

export const costSummary = z
  .object({
    window,
    totals: z.object({
      ...spend,
      request_count: z.int(),
      error_count: z.int(),
      failure_count: z.int().describe('Requests that were denied or errored.'),
      permit_count: z.int(),
      permit_decisions: z.object(decisions),
    }),
    breakdowns: z.object({
      spend_by_project: z.array(z.object({ project_id: uuid, ...spend })),
      spend_by_provider: z.array(z.object({ provider: z.string(), ...spend })),
      spend_by_model: z.array(z.object({ provider: z.string(), model: z.string(), ...spend })),
      request_counts_by_status: z.array(z.object({ status: z.enum(REQUEST_STATUSES), count: z.int() })),
      permit_decisions_by_project: z.array(z.object({ project_id: uuid, ...decisions })),
      failure_reasons: reasons,
    }),
    latency: z.object({ available: z.literal(false), source: z.string(), reason: z.string() }),
  })
  .meta({ id: 'CostSummary' });
export type CostSummary = z.infer<typeof costSummary>;

const figures = z.object({
  spend_usd_micros: z.int(),
  estimated_spend_usd_micros: z.int().describe('The part of the spend for which no usage was reported.'),
  unpriced_count: z.int().describe('Calls to a model with no price, which the spend leaves out.'),
  cache_hit_count: z.int().describe("Calls that Keel's cache answered."),
  cache_savings_usd_micros: z.int().describe('What those calls had cost when they were really made.'),
  input_tokens: z.int(),
  output_tokens: z.int(),
  request_count: z.int(),
  error_count: z.int(),
  failure_count: z.int(),
  permit_count: z.int(),
  allow_count: z.int(),
  deny_count: z.int(),
  challenge_count: z.int(),
});

export const USAGE_FIGURES = figures.keyof().options;
export type UsageFigure = (typeof USAGE_FIGURES)[number];

const ranked = figures.pick({
  spend_usd_micros: true,
  request_count: true,
  deny_count: true,
  error_count: true,
});

export const usageOverview = z
  .object({
    window,
    interval,
    totals: figures.meta({ id: 'UsageFigures' }),
    series: z.array(figures.extend({ start: timestamp })).describe('Every interval, empty ones too.'),
    by_provider: z.array(ranked.extend({ provider: z.string() })),
    by_model: z.array(ranked.extend({ provider: z.string(), model: z.string() })),
    by_subject: z.array(
      ranked.extend({
        subject_type: z.string(),
        subject_id: z.string(),
        subject_name: z
          .string()
          .describe("A key's name, where the subject is a key. Otherwise `subject_id`."),
      }),
    ),
    by_team: z
      .array(ranked.extend({ team: z.string().nullable() }))
      .describe('By the label `context.team`. Null stands for the calls that had none.'),
    denial_reasons: reasons,
    error_causes: z.array(z.object({ provider: z.string(), cause: failureCause, count: z.int() })),
    latency: latencySchema,
  })
  .meta({ id: 'UsageOverview' });
export type UsageOverview = z.infer<typeof usageOverview>;
