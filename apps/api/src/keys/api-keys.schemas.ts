import { z } from 'zod';
import { explained, keyLimitsSchema, type KeyLimits } from '#policy';
import { boundContext, boundSubject, limitsOf, type DerivedKeyRow } from '../identity/key.js';
import { KeyScope, type ApiKey } from '../platform/database/generated/client.js';
import { pageLimit } from '../platform/http/paging.js';
import { freeForm, instant, shortText, timestamp, uuid } from '../platform/http/validation.js';
import { limitFields } from '../policies/limits.js';
import { warningList } from '../policies/policies.schemas.js';

const MAX_TTL_SECONDS = 7 * 86_400;
/** It is signed into each of the key's permits. */
const MAX_CONTEXT_BYTES = 4096;

export const keyScope = z.enum(KeyScope);
const subject = z.strictObject({ type: shortText, id: shortText });

export const keyContext = freeForm
  .refine((context) => !('_keel' in context), { path: ['_keel'], error: 'is set by the server' })
  .refine((context) => Buffer.byteLength(JSON.stringify(context)) <= MAX_CONTEXT_BYTES, {
    error: `is more than ${MAX_CONTEXT_BYTES} bytes`,
  })
  .describe("Labels such as `team`, which every request with the key has. They win over a request's own.");

const terms = { limits: explained(keyLimitsSchema).nullish(), context: keyContext.nullish() };
const labels = { name: shortText.nullish(), description: z.string().max(2000).nullish() };
const bound = subject.nullish().describe('Every request made with the key is by this subject.');

/** Limits that limit nothing are none. */
export function tidyLimits(given: KeyLimits | null | undefined): KeyLimits | undefined {
  const { budgets, requests_per_minute, models, tools } = given ?? {};
  const limits = {
    ...(budgets?.length && { budgets }),
    ...(requests_per_minute && { requests_per_minute }),
    ...(models && { models }),
    ...(tools && { tools }),
  };
  return Object.keys(limits).length > 0 ? limits : undefined;
}

const newKeyFields = z.strictObject({
  ...labels,
  ...terms,
  subject: bound,
  created_by: shortText.nullish(),
  expires_at: instant
    .refine((time) => time.getTime() > Date.now(), { error: 'must be in the future' })
    .nullish(),
});
export const newKeyByKey = newKeyFields
  .extend({ scope: keyScope.default('admin') })
  .meta({ id: 'NewApiKey' });
export const newKeyByUser = newKeyFields
  .extend({ scope: keyScope.default('client') })
  .meta({ id: 'NewProjectApiKey' });
export type NewKey = z.infer<typeof newKeyByKey>;

export const keyPatch = z.strictObject({ ...labels, ...terms }).meta({
  id: 'ApiKeyPatch',
  description: 'A field that is given is replaced whole, and null clears it.',
});
export type KeyPatch = z.infer<typeof keyPatch>;

export const derivation = z
  .strictObject({
    ttl_seconds: z
      .int()
      .min(1)
      .max(MAX_TTL_SECONDS, `may be at most ${MAX_TTL_SECONDS}, which is seven days`),
    ...terms,
    subject: bound,
  })
  .meta({ id: 'NewDerivedKey' });
export type Derivation = z.infer<typeof derivation>;

export const keyQuery = z.object({
  limit: pageLimit,
  cursor: uuid.optional(),
  status: z.enum(['active', 'revoked', 'expired', 'all']).default('all'),
  scope: keyScope.optional(),
});
export type KeyQuery = z.infer<typeof keyQuery>;

export const keyRecord = z
  .object({
    id: uuid,
    project_id: uuid,
    prefix: z.string(),
    name: z.string().nullable(),
    description: z.string().nullable(),
    scope: keyScope,
    subject: subject.nullable(),
    limits: keyLimitsSchema.nullable(),
    context: freeForm,
    created_by: z.string().nullable(),
    created_at: timestamp,
    revoked_at: timestamp.nullable(),
    last_used_at: timestamp.nullable(),
    expires_at: timestamp.nullable(),
  })
  .meta({ id: 'ApiKey' });

const raw_key = z.string().describe('Shown only here.');

export const savedKey = keyRecord.extend({ warnings: warningList.optional() }).meta({ id: 'SavedApiKey' });

export const createdKey = savedKey.extend({ raw_key }).meta({ id: 'CreatedApiKey' });

export const listedKey = keyRecord
  .extend({
    usage: z.array(z.object(limitFields)).describe('Where the key stands against its budgets and its rate.'),
  })
  .meta({ id: 'ListedApiKey' });

export const derivedKeyRecord = keyRecord
  .pick({
    id: true,
    project_id: true,
    subject: true,
    limits: true,
    context: true,
    created_at: true,
    revoked_at: true,
  })
  .extend({ scope: z.literal('agent'), parent_id: uuid, expires_at: timestamp })
  .meta({ id: 'DerivedKey' });

export const createdDerivedKey = derivedKeyRecord.extend({ raw_key }).meta({ id: 'CreatedDerivedKey' });

export function toKeyRecord(key: ApiKey): z.infer<typeof keyRecord> {
  const { id, project_id, prefix, name, description, scope, created_by } = key;
  return {
    id,
    project_id,
    prefix,
    name,
    description,
    scope,
    subject: boundSubject(key),
    limits: limitsOf(key) ?? null,
    context: boundContext(key),
    created_by,
    created_at: key.created_at.toISOString(),
    revoked_at: key.revoked_at?.toISOString() ?? null,
    last_used_at: key.last_used_at?.toISOString() ?? null,
    expires_at: key.expires_at?.toISOString() ?? null,
  };
}

export function toDerivedKeyRecord(key: DerivedKeyRow): z.infer<typeof derivedKeyRecord> {
  const { id, project_id, line, context } = key;
  return {
    id,
    project_id,
    parent_id: line.at(-2)?.id ?? key.root_id,
    scope: 'agent',
    subject: boundSubject(key),
    limits: line.at(-1)?.limits ?? null,
    context,
    created_at: key.created_at.toISOString(),
    revoked_at: key.revoked_at?.toISOString() ?? null,
    expires_at: key.expires_at.toISOString(),
  };
}
