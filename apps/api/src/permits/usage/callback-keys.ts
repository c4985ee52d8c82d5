import { z } from 'zod';
import { canonicalJson } from '#evidence';
import { nodePrimitives } from '#evidence/node';
import type { Author, Chain } from '../../budgets/administration.js';
import type { ConfigView } from '../../ledger/config.js';
import type { TenantDb } from '../../platform/database/database.js';
import type { CallbackKey } from '../../platform/database/generated/client.js';
import { conflict, notFound } from '../../platform/errors.js';
import { timestamp, uuid } from '../../platform/http/validation.js';

export const callbackKeyId = z
  .string()
  .regex(/^[\w.:-]{1,128}$/, 'expected up to 128 letters, digits or . : _ -');

export const newCallbackKey = z
  .strictObject({
    key_id: callbackKeyId.describe('What reports give as `signature_key_id`.'),
    public_key: z
      .string()
      .regex(/^ed25519:[A-Za-z0-9+/]{43}=$/, 'expected "ed25519:" and 32 bytes in base64'),
  })
  .meta({ id: 'NewCallbackKey' });
export type NewCallbackKey = z.infer<typeof newCallbackKey>;

export const callbackKeyRecord = newCallbackKey
  .extend({ project_id: uuid, created_at: timestamp, revoked_at: timestamp.nullable() })
  .meta({ id: 'CallbackKey' });

function toRecord({ created_at, revoked_at, ...key }: CallbackKey): z.infer<typeof callbackKeyRecord> {
  return { ...key, created_at: created_at.toISOString(), revoked_at: revoked_at?.toISOString() ?? null };
}

export const callbackKeyById: ConfigView<CallbackKey | null> = (db, project_id, key_id) =>
  db.callbackKey.findUnique({ where: { project_id_key_id: { project_id, key_id } } });

const decode = (text: string) => Buffer.from(text.replace(/^ed25519:/, ''), 'base64');

/** Whether `signature` is this key's Ed25519 signature over the RFC 8785 form of `statement`. */
export function isSignedBy({ public_key }: CallbackKey, statement: object, signature: string): boolean {
  return nodePrimitives.verify(decode(public_key), canonicalJson(statement), decode(signature));
}

export async function listCallbackKeys(db: TenantDb, project_id: string) {
  return {
    items: (await db.callbackKey.findMany({ where: { project_id }, orderBy: { created_at: 'asc' } })).map(
      toRecord,
    ),
  };
}

export async function registerCallbackKey(
  db: TenantDb,
  chain: Chain,
  { projectId, actor }: Author,
  input: NewCallbackKey,
) {
  if (await callbackKeyById(db, projectId, input.key_id))
    throw conflict('This key_id is taken. Earlier reports name it, so a new key needs a new id.');
  const resource = { type: 'callback_key', id: input.key_id };
  chain.append({ type: 'callback_key.registered', resource, payload: { ...input, ...actor } });
  return toRecord(
    await db.callbackKey.create({ data: { ...input, project_id: projectId, created_at: chain.now } }),
  );
}

export async function revokeCallbackKey(
  db: TenantDb,
  chain: Chain,
  { projectId, actor }: Author,
  key_id: string,
) {
  const key = await callbackKeyById(db, projectId, key_id);
  if (!key) throw notFound('callback key');
  if (key.revoked_at) return toRecord(key);
  chain.append({
    type: 'callback_key.revoked',
    resource: { type: 'callback_key', id: key_id },
    payload: { ...actor },
  });
  const where = { project_id_key_id: { project_id: projectId, key_id } };
  return toRecord(await db.callbackKey.update({ where, data: { revoked_at: chain.now } }));
}
