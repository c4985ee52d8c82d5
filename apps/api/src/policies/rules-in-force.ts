import { canonicalHash } from '#evidence';
import { nodePrimitives } from '#evidence/node';
import { compileSnapshot, type CompiledRule, type PolicyDocument, type PolicySnapshot } from '#policy';
import type { ConfigView } from '../ledger/config.js';
import type { TenantDb } from '../platform/database/database.js';
import type { Prisma } from '../platform/database/generated/client.js';

async function readSnapshot(db: TenantDb, project_id: string) {
  const active = await db.policy.findMany({
    where: { project_id, is_active: true, archived_at: null },
    orderBy: [{ created_at: 'asc' }, { id: 'asc' }],
  });
  const policies = active.map(({ id, version, policy_json }) => ({
    id,
    version,
    document: policy_json as PolicyDocument,
  }));
  const snapshot: PolicySnapshot = { schema_version: 1, policies };
  return { snapshot, hash: canonicalHash(nodePrimitives, snapshot) };
}

export const rulesInForce: ConfigView<{ hash: string; rules: CompiledRule[] }> = async (db, projectId) => {
  const { snapshot, hash } = await readSnapshot(db, projectId);
  return { hash, rules: compileSnapshot(snapshot) };
};

/** Keeps the rules that a change has just put in force, and gives their hash for its chain event. */
export async function keepSnapshot(db: TenantDb, project_id: string): Promise<string> {
  const { snapshot, hash } = await readSnapshot(db, project_id);
  await db.policySnapshot.createMany({
    data: { project_id, hash, snapshot: snapshot as unknown as Prisma.InputJsonObject },
    skipDuplicates: true,
  });
  return hash;
}
