import { below, keyWarnings } from '#policy';
import type { Author, Chain } from '../budgets/administration.js';
import { newSecret } from '../identity/api-keys.js';
import { keyById, type Key } from '../identity/key.js';
import type { TenantDb } from '../platform/database/database.js';
import { Prisma, type ApiKey } from '../platform/database/generated/client.js';
import { conflict, notFound } from '../platform/errors.js';
import { newId } from '../platform/ids.js';
import { changeKeys } from '../policies/rules-in-force.js';
import { readNameSurroundings } from '../policies/surroundings.js';
import { tidyLimits, toKeyRecord, type KeyPatch, type NewKey } from './api-keys.schemas.js';

/** Leaves out whatever is not given. */
function storedTerms({ limits, context }: KeyPatch) {
  return {
    limits:
      limits === undefined
        ? undefined
        : ((tidyLimits(limits) as Prisma.InputJsonObject | undefined) ?? Prisma.DbNull),
    context: (context === null ? {} : context) as Prisma.InputJsonObject | undefined,
  };
}

/** Puts a key's terms on the chain, and gives its record with any warnings about them. */
async function announce(db: TenantDb, chain: Chain, { actor }: Author, type: string, key: ApiKey) {
  const record = toKeyRecord(key);
  const { scope, subject, expires_at, limits, context } = record;
  const payload = { scope, subject, expires_at, limits, context, ...actor };
  chain.append({ type, resource: { type: 'api_key', id: key.id }, payload });
  const warnings =
    (limits?.models ?? limits?.tools)
      ? keyWarnings(limits, await readNameSurroundings(db, key.project_id))
      : [];
  return { ...record, ...(warnings.length > 0 && { warnings: below('limits', warnings) }) };
}

async function existing(db: TenantDb, { projectId }: Author, id: string): Promise<ApiKey> {
  const key = await keyById(db, projectId, id);
  if (!key) throw notFound('API key');
  return key;
}

const rowOf = ({ project_id, id }: ApiKey) => ({ project_id_id: { project_id, id } });

/** @param maker the key that asks, if it is not a user */
export function createKey(
  db: TenantDb,
  chain: Chain,
  author: Author,
  { subject, ...input }: NewKey,
  maker?: Key,
) {
  const { raw_key, ...secret } = newSecret(author.projectId);
  return changeKeys(db, chain, author, async () => {
    const key = await db.apiKey.create({
      data: {
        ...input,
        ...storedTerms(input),
        ...secret,
        project_id: author.projectId,
        id: newId(),
        subject_type: subject?.type,
        subject_id: subject?.id,
        makers: maker ? [...maker.makers, maker.id] : [],
        created_by: input.created_by ?? author.actor.actor_id,
        created_at: chain.now,
      },
    });
    return { ...(await announce(db, chain, author, 'api_key.created', key)), raw_key };
  });
}

export async function updateKey(db: TenantDb, chain: Chain, author: Author, id: string, patch: KeyPatch) {
  const key = await existing(db, author, id);
  if (key.revoked_at) throw conflict('This key has been revoked, and cannot be changed.');
  return changeKeys(db, chain, author, async () => {
    const updated = await db.apiKey.update({ where: rowOf(key), data: { ...patch, ...storedTerms(patch) } });
    return announce(db, chain, author, 'api_key.updated', updated);
  });
}

export async function revokeKey(db: TenantDb, chain: Chain, author: Author, id: string) {
  const key = await existing(db, author, id);
  if (key.revoked_at) return toKeyRecord(key);
  chain.append({ type: 'api_key.revoked', resource: { type: 'api_key', id }, payload: { ...author.actor } });
  return changeKeys(db, chain, author, async () =>
    toKeyRecord(await db.apiKey.update({ where: rowOf(key), data: { revoked_at: chain.now } })),
  );
}
