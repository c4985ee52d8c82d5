import { z } from 'zod';
import { shortText, timestamp } from '../../../platform/http/validation.js';
import { providerName } from '../../providers/endpoints/provider-settings.js';
import { editList } from '../edits/edit.js';

const MAX_TARGETS = 16;
const MAX_ATTEMPTS = 10;

/** No slash, which would read as `provider/model`, and no colon, which ends a model in Gemini's paths. */
export const virtualModelName = z
  .string()
  .regex(/^[A-Za-z0-9][\w.-]{0,99}$/, { error: 'expected a name of letters, digits, dots, - and _' });

const target = z
  .strictObject({
    provider: providerName,
    model: shortText,
    weight: z
      .int()
      .min(0)
      .max(1_000_000)
      .default(1)
      .describe('Its share of first attempts under the weighted strategy. At 0 it is only a fallback.'),
    min_input_tokens: z.int().min(0).optional().describe('It takes no request estimated below this.'),
    max_input_tokens: z.int().min(0).optional().describe('It takes no request estimated above this.'),
    edits: editList.optional(),
  })
  .refine(({ min_input_tokens = 0, max_input_tokens = Infinity }) => min_input_tokens <= max_input_tokens, {
    path: ['max_input_tokens'],
    error: 'must not be below min_input_tokens',
  });
export type VirtualTarget = z.infer<typeof target>;

const breaker = z.strictObject({
  failures: z
    .int()
    .min(1)
    .max(1000)
    .default(5)
    .describe('After this many in a row, a target is passed over.'),
  cooldown_seconds: z.int().min(1).max(3600).default(30).describe('How long until it is tried again.'),
});
export type BreakerSettings = z.infer<typeof breaker>;

export const virtualModelDefinition = z
  .strictObject({
    description: z.string().max(1000).optional(),
    strategy: z.enum(['priority', 'weighted', 'round_robin']).default('priority'),
    targets: z.array(target).min(1).max(MAX_TARGETS),
    max_attempts: z
      .int()
      .min(1)
      .max(MAX_ATTEMPTS)
      .default(3)
      .describe('In all. Once every target has been tried, they are tried again.'),
    retry_delay_ms: z
      .int()
      .min(0)
      .max(10_000)
      .default(250)
      .describe('The most to wait before a second round of attempts. It doubles each round.'),
    breaker: breaker.prefault({}),
  })
  .meta({ id: 'VirtualModelDefinition' });
export type VirtualModelDefinition = z.infer<typeof virtualModelDefinition>;

export const virtualModelRecord = z
  .object({
    name: z.string(),
    ...virtualModelDefinition.shape,
    targets: z.array(
      z.object({
        ...target.shape,
        circuit: z
          .enum(['closed', 'open'])
          .describe('Open while the replica that answers is passing the target over.'),
      }),
    ),
    created_at: timestamp,
    updated_at: timestamp,
  })
  .meta({ id: 'VirtualModel' });
export type VirtualModelRecord = z.infer<typeof virtualModelRecord>;
