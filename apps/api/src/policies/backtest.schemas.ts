import { z } from 'zod';
import { explained, keyLimitsSchema } from '#policy';
import { instant, timestamp, uuid } from '../platform/http/validation.js';
import { draftSchema } from './drafts.js';
import { warningList } from './policies.schemas.js';

export const MAX_BACKTEST_PERMITS = 100_000;

export const backtestRequest = z
  .strictObject({
    project_id: uuid,
    ...draftSchema.shape,
    key_limits: z
      .record(uuid, explained(keyLimitsSchema).nullable())
      .optional()
      .describe('By key id, limits in place of those that each permit recorded.'),
    from: instant.optional().describe('Inclusive. By default, seven days before `to`.'),
    to: instant.optional().describe('Exclusive. By default, there is no end.'),
    max_permits: z.int().min(1).max(MAX_BACKTEST_PERMITS).default(MAX_BACKTEST_PERMITS),
    max_changes: z.int().min(0).max(1000).default(100).describe('How many changed decisions to list.'),
  })
  .refine(({ from, to }) => !from || !to || from < to, { path: ['to'], error: 'must be after from' })
  .meta({ id: 'BacktestRequest' });
export type BacktestRequest = z.infer<typeof backtestRequest>;

const outcome = z.enum(['allow', 'deny', 'throttle', 'challenge']);
const spend = z
  .int()
  .describe('What was charged or is still held; for a request that never ran, its worst case.');

const ruling = z
  .object({
    decision: outcome,
    reason_code: z.string(),
    message: z.string(),
    policy_id: z.string().nullable(),
    rule_index: z.int().nullable(),
    max_output_tokens: z.int().nullable(),
  })
  .meta({ id: 'BacktestRuling' });
export type Ruling = z.infer<typeof ruling>;

export const backtestRecord = z
  .object({
    project_id: uuid,
    from: timestamp,
    to: timestamp.nullable(),
    warnings: warningList,
    permits: z.int().describe('How many were decided again.'),
    truncated: z.boolean().describe('The window holds more than `max_permits`, and the oldest were used.'),
    unjudged: z
      .int()
      .describe(
        'How many of those are MCP calls whose decision rests on a comparison of arguments that was not made at the time. No argument is kept, so they count as unchanged.',
      ),
    changed: z.int().describe('How many would get another decision.'),
    changed_spend_usd_micros: spend,
    recorded_spend_usd_micros: z.int(),
    constraints_changed: z.int().describe('How many would keep their decision under other constraints.'),
    transitions: z.array(z.object({ from: outcome, to: outcome, permits: z.int(), spend_usd_micros: spend })),
    changes: z.array(
      z.object({
        permit_id: uuid,
        created_at: timestamp,
        subject: z.object({ type: z.string(), id: z.string() }),
        provider: z.string(),
        model: z.string(),
        spend_usd_micros: spend,
        recorded: ruling,
        draft: ruling,
      }),
    ),
  })
  .meta({ id: 'Backtest' });
export type BacktestRecord = z.infer<typeof backtestRecord>;
