// A key's own permits are those that it asked for, and those of every key derived from it.
import type { ProjectCaller } from '../identity/caller.js';
import { idsIn, rootOf, type CallKey } from '../identity/key.js';
import { Prisma } from '../platform/database/generated/client.js';
import { forbidden, notFound } from '../platform/errors.js';
import type { PermitRow } from './permit.js';

const DERIVED_KEYS = ['resource_attributes_json', 'facts', 'derived_keys'];

export const isOwn = ({ id }: CallKey, { signed }: PermitRow) =>
  idsIn(signed.resource_attributes_json.facts).includes(id);

/** The caller's key, if it may read no permits but its own. */
export const confined = (caller: ProjectCaller) =>
  caller.kind === 'key' && caller.key.scope === 'agent' ? caller.key : undefined;

/** The permits that a caller may read. */
export function visibleTo(caller: ProjectCaller): Prisma.PermitWhereInput {
  const key = confined(caller);
  return {
    project_id: caller.projectId,
    key_id: key && rootOf(key),
    signed: key?.derived && { path: DERIVED_KEYS, array_contains: [{ id: key.id }] },
  };
}

/** The same, as a condition on the permits `p` of the caller's project. */
export function visibleIn(caller: ProjectCaller): Prisma.Sql | undefined {
  const key = confined(caller);
  if (!key) return undefined;
  const ofRoot = Prisma.sql`p.key_id = ${rootOf(key)}::uuid`;
  if (!key.derived) return ofRoot;
  return Prisma.sql`${ofRoot} AND (p.signed #> ${DERIVED_KEYS}::text[])::jsonb @> ${JSON.stringify([{ id: key.id }])}::jsonb`;
}

/** An admin acts on any permit, and any other key on its own. */
export function assertMayClose(caller: ProjectCaller, permit: PermitRow): void {
  if (caller.kind !== 'key' || caller.key.scope === 'admin' || isOwn(caller.key, permit)) return;
  if (confined(caller)) throw notFound('permit');
  throw forbidden('This permit was given to another key. Use that key, or one with scope admin.');
}
