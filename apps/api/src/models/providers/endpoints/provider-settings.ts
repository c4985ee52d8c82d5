import { z } from 'zod';
import { shortText } from '../../../platform/http/validation.js';
import { headerRules } from './header-rules.js';

const baseUrl = z
  .url({ protocol: /^https?$/, error: 'expected an http or https URL', abort: true })
  .max(2000)
  .refine((text) => !/[?#@]/.test(text), { error: 'must have no user, password, query or fragment' })
  .transform((text) => new URL(text).href.replace(/\/+$/, ''));

/** @param read finds the key in the text that is given */
export const credential = (read = (text: string) => text) =>
  z
    .string()
    .overwrite(read)
    .regex(/^[!-~]{1,4096}$/, { error: 'expected a key of printable ASCII with no spaces' });

/** It is the part of `provider/model` before the slash. */
export const providerName = z
  .string()
  .regex(/^[a-z][a-z0-9_-]{0,62}$/, { error: 'expected a name of lower-case letters, digits, - and _' });

/** The settings that are no secret. */
export const providerOptions = z.object({
  protocols: z
    .array(z.enum(['openai.chat', 'openai.responses']))
    .min(1)
    .max(2)
    .optional()
    .describe("Which of OpenAI's protocols it speaks. Translated calls use the first."),
  models: z
    .array(shortText)
    .max(200)
    .optional()
    .describe('What GET /v1/models lists for it. Others can still be called.'),
  api_version: z
    .string()
    .regex(/^\d{4}-\d{2}-\d{2}(-preview)?$/, { error: 'expected a version such as 2024-10-21' })
    .optional()
    .describe('For Azure: the version of the dated API. Without it, the v1 API is used.'),
  region: z
    .string()
    .regex(/^[a-z]{2,4}(-[a-z]{2,12}){1,2}-\d{1,2}$/, { error: 'expected a region such as us-east-1' })
    .optional()
    .describe('For Bedrock.'),
  access_key_id: z
    .string()
    .trim()
    .regex(/^\w{1,128}$/, { error: 'expected an AWS access key id' })
    .optional()
    .describe('For Bedrock: requests are then signed, with raw_key as the secret access key.'),
});

/** As they are stored. */
export const providerSettings = providerOptions.extend({
  raw_key: credential().optional(),
  base_url: baseUrl.nullish(),
  session_token: credential().optional(),
  headers: headerRules.optional(),
});
export type ProviderSettings = z.infer<typeof providerSettings>;
