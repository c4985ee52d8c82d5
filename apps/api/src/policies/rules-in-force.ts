import { nodePrimitives } from '#evidence/node';
import {
  compileSnapshot,
  keyMeters,
  snapshotHash,
  type CompiledPolicy,
  type KeyLimits,
  type PolicyDocument,
  type PolicySnapshot,
} from '#policy';
import type { Author, Chain } from '../budgets/administration.js';
import { switchMeters } from '../budgets/recount.js';
import type { LedgerEvent } from '../ledger/chain.js';
import type { ConfigView } from '../ledger/config.js';
import type { TenantDb } from '../platform/database/database.js';
import type { Prisma } from '../platform/database/generated/client.js';
import { invalidRequest } from '../platform/errors.js';
import type { Overrides } from './policies.schemas.js';

/** Every decision runs each rule's condition, and every allow writes a row for each meter. */
const MAX_RULES_IN_FORCE = 1000;
const MAX_METERS = 32;

export const RUNNING_ORDER = [{ position: 'asc' }, { created_at: 'asc' }, { id: 'asc' }] as const;

/** A key that has only expired still counts, since the snapshot may change only with an event. */
async function readKeyMeters(db: TenantDb, project_id: string): Promise<string[]> {
  const keys = await db.$queryRaw<{ limits: KeyLimits }[]>`
    SELECT DISTINCT ON (jsonb_path_query_array(limits, '$.budgets[*].window'), limits -> 'requests_per_minute' IS NULL) limits
    FROM api_keys WHERE project_id = ${project_id}::uuid AND limits IS NOT NULL AND revoked_at IS NULL`;
  return [...new Set(keys.flatMap(({ limits }) => keyMeters(limits).map(({ id }) => id)))].sort();
}

export async function readSnapshot(db: TenantDb, project_id: string): Promise<PolicySnapshot> {
  const active = await db.policy.findMany({
    where: { project_id, is_active: true, archived_at: null },
    orderBy: [...RUNNING_ORDER],
  });
  const overrides = await db.projectOverrides.findUnique({ where: { project_id } });
  const key_meters = await readKeyMeters(db, project_id);
  return {
    schema_version: 1,
    ...(key_meters.length > 0 && { key_meters }),
    ...(overrides && { overrides: { version: overrides.version, values: overrides.values as Overrides } }),
    policies: active.map(({ id, version, policy_json }) => ({
      id,
      version,
      document: policy_json as PolicyDocument,
    })),
  };
}

/** Compiles a snapshot that is about to be used, unless it is more than a project may have. */
export function compileWithinLimits(snapshot: PolicySnapshot): CompiledPolicy {
  const policy = compileSnapshot(snapshot);
  if (policy.rules.length > MAX_RULES_IN_FORCE)
    throw invalidRequest('policy_json', `would put more than ${MAX_RULES_IN_FORCE} rules in force`);
  if (policy.meters.length > MAX_METERS) {
    const problem = `would make the project count in more than ${MAX_METERS} ways. Let limits share a window and a "per".`;
    throw invalidRequest('policy_json', problem);
  }
  return policy;
}

export interface RulesInForce extends CompiledPolicy {
  hash: string;
  overrides: Overrides;
  /** Facts that are costly to work out, and whether any rule reads them. */
  needs: { similarityDigest: boolean };
}

export const rulesInForce: ConfigView<RulesInForce> = async (db, projectId) => {
  const snapshot = await readSnapshot(db, projectId);
  const policy = compileSnapshot(snapshot);
  return {
    ...policy,
    hash: snapshotHash(nodePrimitives, snapshot),
    overrides: snapshot.overrides?.values ?? {},
    needs: { similarityDigest: policy.meters.some(({ unit }) => unit === 'repeats') },
  };
};

/** Keeps the snapshot that a change has made, starts its meters and puts it on the chain. */
async function putInForce(
  db: TenantDb,
  chain: Chain,
  { projectId: project_id, actor }: Author,
  event: LedgerEvent,
  before: PolicySnapshot,
): Promise<void> {
  const snapshot = await readSnapshot(db, project_id);
  const { meters } = compileWithinLimits(snapshot);
  await switchMeters(db, project_id, compileSnapshot(before).meters, meters, chain.now);
  const hash = snapshotHash(nodePrimitives, snapshot);
  await db.policySnapshot.createMany({
    data: { project_id, hash, snapshot: snapshot as unknown as Prisma.InputJsonObject },
    skipDuplicates: true,
  });
  chain.append({ ...event, payload: { ...event.payload, policy_snapshot_hash: hash, ...actor } });
}

/** Makes a change to a project's rules. */
export async function changeRules<Result>(
  db: TenantDb,
  chain: Chain,
  author: Author,
  event: LedgerEvent,
  edit: () => Promise<Result>,
): Promise<Result> {
  const before = await readSnapshot(db, author.projectId);
  const result = await edit();
  await putInForce(db, chain, author, event, before);
  return result;
}

/** Makes a change to a project's keys. The snapshot changes only if their limits then need other meters. */
export async function changeKeys<Result>(
  db: TenantDb,
  chain: Chain,
  author: Author,
  edit: () => Promise<Result>,
): Promise<Result> {
  const { projectId } = author;
  const before = await readSnapshot(db, projectId);
  const result = await edit();
  if ((await readKeyMeters(db, projectId)).join() !== (before.key_meters ?? []).join()) {
    const event = {
      type: 'policy.key_meters_changed',
      resource: { type: 'project', id: projectId },
      payload: {},
    };
    await putInForce(db, chain, author, event, before);
  }
  return result;
}
