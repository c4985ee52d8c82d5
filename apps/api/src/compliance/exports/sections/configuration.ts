import type { JsonObject } from '#evidence';
import type { TenantDb } from '../../../platform/database/database.js';
import { policySnapshots } from '../../stored-rows.js';
import type { Section } from '../source.js';

/** Rows as they stand when the export runs. Only the columns named are read, so no secret can slip in. */
function current<Column extends string>(
  names: Pick<Section, 'name' | 'file'>,
  select: Record<Column, true>,
  read: (db: TenantDb, project_id: string, select: Record<Column, true>) => Promise<JsonObject[]>,
): Section {
  return {
    ...names,
    columns: Object.keys(select),
    async *rows({ database, reader }) {
      const { projectId } = reader;
      yield* reader.paced(await database.tenant(projectId, (db) => read(db, projectId, select)));
    },
  };
}

export const activePolicies = current(
  { name: 'active_policy', file: 'active_policies' },
  { id: true, name: true, version: true, created_at: true, updated_at: true, policy_json: true },
  (db, project_id, select) =>
    db.policy.findMany({
      where: { project_id, is_active: true, archived_at: null },
      select,
      orderBy: { id: 'asc' },
    }),
);

export const apiKeys = current(
  { name: 'api_key', file: 'api_keys' },
  {
    id: true,
    name: true,
    scope: true,
    subject_type: true,
    subject_id: true,
    created_by: true,
    created_at: true,
    last_used_at: true,
    expires_at: true,
    revoked_at: true,
  },
  (db, project_id, select) => db.apiKey.findMany({ where: { project_id }, select, orderBy: { id: 'asc' } }),
);

export const providerKeys = current(
  { name: 'provider_key', file: 'provider_keys' },
  { provider: true, rotated_at: true },
  (db, project_id, select) =>
    db.providerKey.findMany({ where: { project_id }, select, orderBy: { provider: 'asc' } }),
);

const USER_COLUMNS = { id: true, email: true, role: true, created_at: true } as const;

/** Everyone who can act in the project: its members, and the installation's owners. */
export const users: Section = {
  name: 'user',
  file: 'users',
  columns: Object.keys(USER_COLUMNS),
  async *rows({ database, reader, identity }) {
    const select = { ...USER_COLUMNS, email: identity.filters.include_email_addresses !== false };
    const where = {
      OR: [{ role: 'owner' as const }, { memberships: { some: { project_id: reader.projectId } } }],
    };
    yield* await database.system.user.findMany({ where, select, orderBy: { id: 'asc' } });
  },
};

export const snapshots: Section = {
  name: 'policy_snapshot',
  file: 'policy_snapshots',
  columns: ['hash', 'snapshot'],
  async *rows({ reader, identity }) {
    if (identity.filters.include_replay_evidence !== false) yield* policySnapshots(reader);
  },
};
