import { z } from 'zod';
import { KeyScope, type ApiKey } from '../platform/database/generated/client.js';
import { pageLimit } from '../platform/http/paging.js';
import { instant, shortText, timestamp, uuid } from '../platform/http/validation.js';

const scope = z.enum(KeyScope);
const subject = z.strictObject({ type: shortText, id: shortText });

const newKeyFields = z.strictObject({
  name: shortText.nullish(),
  description: z.string().max(2000).nullish(),
  subject: subject.nullish().describe('Every request made with the key is by this subject.'),
  created_by: shortText.nullish(),
  expires_at: instant
    .refine((time) => time.getTime() > Date.now(), { error: 'must be in the future' })
    .nullish(),
});
export const newKeyByKey = newKeyFields.extend({ scope: scope.default('admin') }).meta({ id: 'NewApiKey' });
export const newKeyByUser = newKeyFields
  .extend({ scope: scope.default('client') })
  .meta({ id: 'NewProjectApiKey' });
export type NewKey = z.infer<typeof newKeyByKey>;

export const keyQuery = z.object({
  limit: pageLimit,
  cursor: uuid.optional(),
  status: z.enum(['active', 'revoked', 'expired', 'all']).default('all'),
  scope: scope.optional(),
});
export type KeyQuery = z.infer<typeof keyQuery>;

export const keyRecord = z
  .object({
    id: uuid,
    project_id: uuid,
    prefix: z.string(),
    name: z.string().nullable(),
    description: z.string().nullable(),
    scope,
    subject: subject.nullable(),
    created_by: z.string().nullable(),
    created_at: timestamp,
    revoked_at: timestamp.nullable(),
    last_used_at: timestamp.nullable(),
    expires_at: timestamp.nullable(),
  })
  .meta({ id: 'ApiKey' });

export const createdKey = keyRecord
  .extend({ raw_key: z.string().describe('Shown only here.') })
  .meta({ id: 'CreatedApiKey' });

/** The subject that a key is bound to, if any. */
export function boundSubject({ subject_type: type, subject_id: id }: ApiKey): z.infer<typeof subject> | null {
  return type !== null && id !== null ? { type, id } : null;
}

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
    created_by,
    created_at: key.created_at.toISOString(),
    revoked_at: key.revoked_at?.toISOString() ?? null,
    last_used_at: key.last_used_at?.toISOString() ?? null,
    expires_at: key.expires_at?.toISOString() ?? null,
  };
}
