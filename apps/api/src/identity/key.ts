import type { Attributes, DerivedKey, Facts, KeyLimits } from '#policy';
import type { LedgerTx } from '../ledger/batch.js';
import type { ConfigView, ProjectConfig } from '../ledger/config.js';
import type { RowRef, Table } from '../ledger/table.js';
import type { ApiKey, DerivedKey as StoredDerivedKey } from '../platform/database/generated/client.js';
import { unauthorized } from '../platform/errors.js';

/** What a call keeps of its key, as plain data. None of it can change. */
export interface CallKey {
  id: string;
  project_id: string;
  derived?: { root_id: string; line: DerivedKey[]; context: Attributes };
}

/** The key that a caller holds. A derived one has its root's record, under its own id, scope, subject and expiry. */
export type Key = ApiKey & CallKey;

/** A project's own key, and any that were derived on the way from it to the caller's. */
export type KeyLine = Pick<Facts, 'key_id' | 'derived_keys'>;

export type DerivedKeyRow = Omit<StoredDerivedKey, 'line' | 'context'> & {
  line: DerivedKey[];
  context: Attributes;
};

export const DERIVED_KEYS: Table<DerivedKeyRow> = { name: 'derived_keys', key: 'id' };

export const keyById: ConfigView<ApiKey | null> = (db, project_id, id) =>
  db.apiKey.findUnique({ where: { project_id_id: { project_id, id } } });

export const limitsOf = (key: ApiKey | null) => (key?.limits ?? undefined) as KeyLimits | undefined;

export const boundContext = (key: ApiKey | null) => (key?.context ?? {}) as Attributes;

/** The subject that a key is bound to, if any. */
export function boundSubject({
  subject_type: type,
  subject_id: id,
}: Pick<ApiKey, 'subject_type' | 'subject_id'>) {
  return type !== null && id !== null ? { type, id } : null;
}

export const rootOf = ({ id, derived }: CallKey) => derived?.root_id ?? id;

export const lineOf = ({ id, derived }: CallKey): KeyLine =>
  derived ? { key_id: derived.root_id, derived_keys: derived.line } : { key_id: id };

/** The ids of a line, from the project's own key to the caller's. */
export const idsIn = ({ key_id, derived_keys = [] }: KeyLine) => [
  key_id,
  ...derived_keys.map(({ id }) => id),
];

/** The key that made a request. */
export const actingIn = ({ key_id, derived_keys }: KeyLine) => derived_keys?.at(-1)?.id ?? key_id;

/** What rules see of a request's key. Its context wins over what the request claims, and a parent's over a child's. */
export async function keyFacts(config: ProjectConfig, key: CallKey, claimed: Attributes | undefined) {
  const root = await config.get(keyById, rootOf(key));
  return { ...lineOf(key), context: { ...claimed, ...key.derived?.context, ...boundContext(root) } };
}

export function inForce<Found extends Pick<ApiKey, 'revoked_at' | 'expires_at'>>(
  key: Found | null | undefined,
  now: Date,
  isCallers = true,
): Found {
  const which = isCallers ? 'This project key' : 'The key that this one was derived from';
  if (!key) throw unauthorized(`${which} is not known.`);
  if (key.revoked_at) throw unauthorized(`${which} has been revoked.`);
  if (key.expires_at && key.expires_at <= now) throw unauthorized(`${which} has expired.`);
  return key;
}

/** The rows that `assertKeyInForce` reads. */
export const keyRows = ({ derived_keys = [] }: KeyLine): RowRef[] =>
  derived_keys.map(({ id }) => [DERIVED_KEYS, id]);

/** Checks a line of keys as of this commit, which makes a revocation immediate on every replica. Gives its root. */
export async function assertKeyInForce(tx: LedgerTx, line: KeyLine): Promise<ApiKey> {
  const root = inForce(await tx.config.get(keyById, line.key_id), tx.now, !line.derived_keys);
  for (const { id } of line.derived_keys ?? [])
    inForce(await tx.get(DERIVED_KEYS, id), tx.now, id === actingIn(line));
  return root;
}
