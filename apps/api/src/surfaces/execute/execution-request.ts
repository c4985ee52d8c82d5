import { z } from 'zod';
import { OPERATIONS } from '../../budgets/catalogue/operations.js';
import { tokenCap } from '../../models/providers/payload-fields.js';
import { freeForm } from '../../platform/http/validation.js';
import { keelFields } from '../call-origin.js';
import { routingFields } from '../routing-fields.js';

/** What `provider_options` may not set, because the request has a field of its own for it. */
const RESERVED_OPTIONS = ['model', 'stream', 'max_tokens', 'max_output_tokens', 'temperature', 'top_p'];

const role = z.enum(['system', 'developer', 'user', 'assistant']);

export const assetSchema = z
  .object({
    source: z.enum(['url', 'base64'], { error: 'expected url or base64: Keel stores no uploads or assets' }),
    url: z.string().nullish(),
    base64: z.string().nullish(),
    mime_type: z
      .string()
      .regex(/^[\w.+-]+\/[\w.+-]+$/, { error: 'expected a media type such as image/png' })
      .nullish(),
    filename: z.string().max(256).nullish(),
  })
  .meta({ id: 'InputAsset' });

export const inputSchema = z
  .object({
    type: z.enum(['text', 'json', 'image', 'audio', 'video', 'file', 'binary']),
    role: role.nullish(),
    text: z.string().nullish(),
    json: z.unknown().optional(),
    asset: assetSchema.nullish(),
  })
  .meta({ id: 'ExecutionInput' });

const providerOptions = freeForm.superRefine((options, context) => {
  for (const name of RESERVED_OPTIONS.filter((each) => each in options))
    context.addIssue({ code: 'custom', path: [name], message: 'may not be set here' });
});

/** The fields that a permit records. */
export const recordedFields = keelFields.extend({ routing: routingFields.nullish() });

/** The fields that only reach the provider. */
export const taskFields = z.object({
  operation: z.enum(OPERATIONS),
  mode: z.enum(['sync', 'stream']).nullish(),
  messages: z
    .array(z.object({ role, content: z.string() }))
    .min(1)
    .nullish()
    .describe('Give either this or `inputs`.'),
  inputs: z.array(inputSchema).min(1).nullish(),
  parameters: z
    .strictObject({
      max_output_tokens: tokenCap,
      temperature: z.number().min(0).max(2).nullish(),
      top_p: z.number().min(0).max(1).nullish(),
    })
    .nullish(),
  provider_options: z
    .record(z.string(), providerOptions)
    .nullish()
    .describe('More fields for the payload, under the name of the provider that they are for.'),
  mask: assetSchema.nullish(),
  image_options: z
    .strictObject({
      size: z.string(),
      quality: z.string(),
      n: z.int().min(1).max(10),
      background: z.string(),
      output_format: z.string(),
      output_compression: z.int().min(0).max(100),
      moderation: z.string(),
    })
    .partial()
    .nullish(),
});
export type TaskFields = z.infer<typeof taskFields>;

export const executionRequest = taskFields.extend(recordedFields.shape).meta({ id: 'ExecutionRequest' });
