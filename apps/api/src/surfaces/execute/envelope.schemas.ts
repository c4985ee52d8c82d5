import { z } from 'zod';
import { budgetsSchema, constraintsSchema, throttleSchema } from '../../permits/reply.schemas.js';
import { freeForm, timestamp } from '../../platform/http/validation.js';

export const routingRecord = z
  .object({
    requested_provider: z.string().nullable(),
    requested_model: z.string().nullable(),
    selected_provider: z.string(),
    selected_model: z.string(),
    reason_code: z.string().meta({
      examples: ['explicit_request', 'model_alias', 'default_model', 'fallback', 'budget_downgrade'],
    }),
    fallback_occurred: z.boolean(),
    edits_digest: z.string().optional().describe("Names the target's edits, if they changed the request."),
  })
  .meta({ id: 'ExecutionRouting' });

const contentBlock = z
  .discriminatedUnion('type', [
    z.object({ type: z.literal('text'), role: z.literal('assistant'), text: z.string() }),
    z.object({
      type: z.literal('tool_call'),
      role: z.literal('assistant'),
      id: z.string().nullable(),
      name: z.string(),
      arguments: z.string().describe('JSON text.'),
    }),
  ])
  .meta({ id: 'ExecutionContent' });

const outputAsset = z
  .object({
    asset_id: z.string(),
    type: z.enum(['image', 'audio']),
    mime_type: z.string(),
    uri: z.string().describe("A data URL, or the provider's own link. Keel keeps no copy."),
  })
  .meta({ id: 'OutputAsset' });

export const executionUsage = z
  .object({
    input_tokens: z.int(),
    output_tokens: z.int(),
    total_tokens: z.int(),
    cost_usd_micros: z.int().nullable().describe('Null for a model with no price.'),
    estimated_final: z.boolean().describe('The provider reported no final usage, so this is an estimate.'),
  })
  .meta({ id: 'ExecutionUsage' });

const usageMetric = z.object({
  meter: z.string(),
  unit: z.string(),
  quantity: z.number(),
  estimated: z.boolean(),
  metadata: freeForm,
});

export const envelopeSchema = z
  .object({
    id: z.string(),
    object: z.literal('execution'),
    created_at: timestamp,
    status: z.enum(['completed', 'denied', 'failed']),
    status_code: z.int().describe('The same as the HTTP status.'),
    output: z
      .object({ content: z.array(contentBlock), embeddings: z.array(z.array(z.number())).optional() })
      .nullable(),
    output_assets: z.array(outputAsset),
    routing: routingRecord,
    governance: z.object({
      permit_id: z.uuid(),
      decision: z.enum(['allow', 'deny', 'challenge']),
      reason: z.string(),
      actions: z.array(z.object({ type: z.string(), message: z.string() })),
      constraints: constraintsSchema.nullable(),
      budgets: budgetsSchema.nullable(),
    }),
    usage: executionUsage.extend({ metrics: z.array(usageMetric) }),
    timing: z.object({ started_at: timestamp, completed_at: timestamp, duration_ms: z.int() }),
    error: z
      .object({
        code: z.string(),
        message: z.string(),
        stage: z.enum(['permit', 'dispatch']),
        status_code: z.int().optional().describe("The provider's own status."),
        provider_code: z.string().optional(),
        details: freeForm.optional(),
      })
      .nullable(),
    permit: throttleSchema.shape.permit.optional().describe('On a throttle only.'),
    resolved: z
      .object({ provider: z.string(), model: z.string(), alias: z.string().nullable() })
      .optional()
      .describe('On /v1/execute only.'),
  })
  .meta({ id: 'Execution' });
export type Envelope = z.infer<typeof envelopeSchema>;
