import { ADMIN_ROLES, EVERY_ROLE, type Access } from '../identity/route.js';

/** Making evidence changes nothing that is governed, so an auditor may do it too. */
export const EVIDENCE_READERS: Access = { scopes: ['client', 'admin'], roles: EVERY_ROLE };
export const EVIDENCE_ADMINS: Access = { scopes: ['admin'], roles: ADMIN_ROLES };
