import type { z } from 'zod';
import { canonicalJson } from '#evidence';
import type { PolicyDocument } from '#policy';
import type { Author, Chain } from '../budgets/administration.js';
import type { TenantDb } from '../platform/database/database.js';
import type { Policy, Prisma } from '../platform/database/generated/client.js';
import { conflict, notFound } from '../platform/errors.js';
import { newId } from '../platform/ids.js';
import type { NewPolicy, PolicyPatch, PolicyQuery, policyRecord } from './policies.schemas.js';
import { RUNNING_ORDER, changeRules } from './rules-in-force.js';

/** The newest versions that a policy's history shows. All are kept. */
const SHOWN_VERSIONS = 200;

function toRecord({ position, ...policy }: Policy): z.infer<typeof policyRecord> {
  return {
    ...policy,
    org_id: null,
    policy_json: policy.policy_json as PolicyDocument,
    archived_at: policy.archived_at?.toISOString() ?? null,
    created_at: policy.created_at.toISOString(),
    updated_at: policy.updated_at.toISOString(),
  };
}

async function find(db: TenantDb, project_id: string, id: string): Promise<Policy> {
  const policy = await db.policy.findUnique({ where: { project_id_id: { project_id, id } } });
  if (!policy) throw notFound('policy');
  return policy;
}

export const getPolicy = async (db: TenantDb, projectId: string, id: string) =>
  toRecord(await find(db, projectId, id));

/** In the order in which they run. */
export async function listPolicies(db: TenantDb, project_id: string, query: Partial<PolicyQuery> = {}) {
  const policies = await db.policy.findMany({
    where: { project_id, is_active: query.is_active, archived_at: query.include_archived ? undefined : null },
    orderBy: [...RUNNING_ORDER],
  });
  return { items: policies.map(toRecord) };
}

export async function listVersions(db: TenantDb, project_id: string, policy_id: string) {
  const versions = await db.policyVersion.findMany({
    where: { project_id, policy_id },
    orderBy: { version: 'desc' },
    take: SHOWN_VERSIONS,
  });
  if (versions.length === 0) throw notFound('policy');
  return { items: versions.map((each) => ({ ...each, created_at: each.created_at.toISOString() })) };
}

const eventOf = (change: string, { id, version }: Policy) => ({
  type: `policy.${change}`,
  resource: { type: 'policy', id },
  payload: { policy_id: id, version },
});

/** Writes a policy as a new version. */
function save(db: TenantDb, chain: Chain, author: Author, change: string, policy: Policy) {
  const row = { ...policy, policy_json: policy.policy_json as Prisma.InputJsonObject, updated_at: chain.now };
  const { project_id, id, version, name, policy_json, is_active } = row;
  return changeRules(db, chain, author, eventOf(change, policy), async () => {
    await db.policyVersion.create({
      data: {
        project_id,
        policy_id: id,
        version,
        name,
        policy_json,
        is_active,
        ...author.actor,
        created_at: chain.now,
      },
    });
    return toRecord(
      await db.policy.upsert({ where: { project_id_id: { project_id, id } }, create: row, update: row }),
    );
  });
}

/** It runs after those that there are. */
export async function createPolicy(
  db: TenantDb,
  chain: Chain,
  author: Author,
  input: Omit<NewPolicy, 'project_id'>,
) {
  const { _max: last } = await db.policy.aggregate({
    where: { project_id: author.projectId },
    _max: { position: true },
  });
  return save(db, chain, author, 'created', {
    position: (last.position ?? 0) + 1,
    project_id: author.projectId,
    id: newId(),
    name: input.name,
    description: input.description ?? null,
    policy_json: input.policy_json as Prisma.JsonObject,
    version: 1,
    is_active: input.is_active,
    archived_at: null,
    created_at: chain.now,
    updated_at: chain.now,
  });
}

/** A patch that changes nothing makes no version. */
export async function updatePolicy(
  db: TenantDb,
  chain: Chain,
  author: Author,
  id: string,
  patch: PolicyPatch,
) {
  const before = await find(db, author.projectId, id);
  const { expected_version = before.version, ...changes } = patch;
  if (before.archived_at) throw conflict('This policy is archived. Create a new one from its document.');
  if (expected_version !== before.version)
    throw conflict(`This policy is now at version ${before.version}. Read it again before you change it.`);
  const after = { ...before, ...changes } as Policy;
  if (canonicalJson(after) === canonicalJson(before)) return toRecord(before);
  return save(db, chain, author, 'updated', { ...after, version: before.version + 1 });
}

/** @param ids every policy that is not archived, in the order in which they are to run */
export function reorderPolicies(db: TenantDb, chain: Chain, author: Author, ids: string[]): Promise<void> {
  const { projectId: project_id } = author;
  const event = {
    type: 'policy.reordered',
    resource: { type: 'project', id: project_id },
    payload: { policy_ids: ids },
  };
  return changeRules(db, chain, author, event, async () => {
    for (const [position, id] of ids.entries())
      await db.policy.update({ where: { project_id_id: { project_id, id } }, data: { position } });
  });
}

export async function archivePolicy(db: TenantDb, chain: Chain, author: Author, id: string) {
  const policy = await find(db, author.projectId, id);
  if (policy.archived_at) return toRecord(policy);
  const archived = { ...policy, version: policy.version + 1, is_active: false, archived_at: chain.now };
  return save(db, chain, author, 'archived', archived);
}

/** Its versions and snapshots stay, because permits name them. */
export async function deletePolicy(db: TenantDb, chain: Chain, author: Author, id: string): Promise<void> {
  const policy = await find(db, author.projectId, id);
  await changeRules(db, chain, author, eventOf('deleted', policy), () =>
    db.policy.delete({ where: { project_id_id: { project_id: policy.project_id, id } } }),
  );
}
