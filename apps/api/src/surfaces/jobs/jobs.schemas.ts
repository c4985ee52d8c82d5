import { z } from 'zod';
import { newPermit } from '../../permits/permits.schemas.js';
import { freeForm, shortText, timestamp, uuid } from '../../platform/http/validation.js';
import { webhookUrl } from '../../platform/webhooks.js';
import { envelopeSchema, executionUsage } from '../execute/envelope.schemas.js';

const { resource } = newPermit.shape;
const attributes = resource.shape.attributes.extend({
  provider: shortText
    .optional()
    .describe('Found from the model if left out, which may then be a virtual model.'),
  callback_url: webhookUrl.nullish().describe('Is sent the job, signed, when it ends.'),
});

/** A job less its payload, which is the provider's to judge. */
export const jobFields = z.strictObject({
  permit: newPermit.extend({ resource: resource.extend({ attributes }) }),
  context: freeForm.nullish().describe('Is added to `permit.context`.'),
  metadata: freeForm.nullish().describe('Returned with the job. It is not part of the evidence.'),
});
export type JobFields = z.infer<typeof jobFields>;

export const newJob = jobFields
  .extend({ provider_payload: freeForm.describe("The provider's own payload.") })
  .meta({ id: 'NewJob' });

const jobError = envelopeSchema.shape.error.unwrap();
export type JobError = z.infer<typeof jobError>;

const resultAsset = z
  .object({
    asset_id: z.string(),
    type: z.enum(['text', 'tool_call', 'embeddings', 'image', 'audio']),
    mime_type: z.string(),
    text: z.string().optional(),
    json: z.unknown().optional().describe('A tool call, or the vectors.'),
    uri: z.string().optional().describe("A data URL, or the provider's own link."),
  })
  .meta({ id: 'JobAsset' });
export type JobAsset = z.infer<typeof resultAsset>;

export const jobRecord = z
  .object({
    job_id: z.string(),
    status: z
      .enum(['submitted', 'queued', 'processing', 'completed', 'failed'])
      .describe('`submitted` means that its permit awaits review.'),
    execution_mode: z.literal('async'),
    permit_id: uuid,
    request_id: z.string(),
    provider: z.string(),
    model: z.string(),
    operation: z.string(),
    progress: z.number().describe('0 until the job ends, then 1. Providers report nothing finer.'),
    submitted_at: timestamp,
    started_at: timestamp.nullable(),
    completed_at: timestamp.nullable(),
    callback_url: z.string().nullable(),
    callback: z
      .object({
        status: z.enum(['pending', 'delivered', 'failed']),
        attempts: z.int(),
        error: z.string().nullable(),
      })
      .nullable(),
    result_assets: z.array(resultAsset),
    usage: executionUsage.nullable(),
    usage_metrics: envelopeSchema.shape.usage.shape.metrics,
    error: jobError.nullable(),
    metadata: freeForm,
    content_expired: z.boolean().describe('The result, metadata and callback URL have been deleted.'),
  })
  .meta({ id: 'Job' });
export type JobRecord = z.infer<typeof jobRecord>;

export const callbackSecret = z
  .object({ secret: z.string().describe('For any Standard Webhooks library.') })
  .meta({ id: 'CallbackSecret' });
