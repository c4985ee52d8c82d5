import { ADMIN_ROLES, EVERY_ROLE, type Access } from '../identity/route.js';

/** Permits are indexed by project first, so this probes once for each project rather than scan them all. */
const projectOf: Access['projectOf'] = async (system, id) => {
  const [found] = await system.$queryRaw<{ project_id: string }[]>`
    SELECT project_id FROM projects, LATERAL (
      SELECT FROM permits WHERE permits.project_id = projects.project_id AND id = ${id}::uuid LIMIT 1) permit`;
  return found ?? null;
};

export const READERS: Access = { scopes: ['client', 'admin', 'approval', 'agent'], roles: EVERY_ROLE };
export const PERMIT_READERS: Access = { ...READERS, projectOf };
export const REVIEWERS: Access = { scopes: ['approval'], roles: ['owner', 'admin', 'approver'], projectOf };
export const CONTRIBUTORS: Access = {
  scopes: ['client', 'admin', 'approval'],
  roles: REVIEWERS.roles,
  projectOf,
};
/** A key that is no admin must pass `assertMayClose`. */
export const CLOSERS: Access = { scopes: ['admin', 'client', 'agent'], roles: ADMIN_ROLES, projectOf };
export const ADMINISTRATORS: Access = { scopes: ['admin'], roles: ADMIN_ROLES, projectOf };
