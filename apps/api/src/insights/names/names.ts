import { z } from 'zod';
import type { TenantDb } from '../../platform/database/database.js';
import { uuid } from '../../platform/http/validation.js';
import { isUuid } from '../../platform/ids.js';
import { ID_IN_TEXT, idsIn } from './ids-in-text.js';

export const nameRecord = z
  .object({
    id: uuid,
    type: z.enum(['api_key', 'user', 'policy', 'budget_envelope']),
    name: z.string().describe("For a key that has none, its prefix. A user's is the e-mail address."),
  })
  .meta({ id: 'Name' });
export type Name = z.infer<typeof nameRecord>;

/** Today's names of the keys, policies and envelopes among `ids`. A deleted policy keeps its last. */
export function namesOf(db: TenantDb, projectIds: string[], ids: string[]): Promise<Name[]> {
  const wanted = [...new Set(ids.filter(isUuid))];
  return db.$queryRaw`
    SELECT id, 'api_key' AS type, coalesce(nullif(name, ''), prefix) AS name FROM api_keys
    WHERE project_id = ANY(${projectIds}::uuid[]) AND id = ANY(${wanted}::uuid[])
    UNION ALL
    SELECT derived.id, 'api_key', coalesce(nullif(name, ''), prefix) || ' (derived)'
    FROM derived_keys derived JOIN api_keys root ON root.project_id = derived.project_id AND root.id = root_id
    WHERE derived.project_id = ANY(${projectIds}::uuid[]) AND derived.id = ANY(${wanted}::uuid[])
    UNION ALL
    SELECT id, 'budget_envelope', name FROM budget_envelopes
    WHERE project_id = ANY(${projectIds}::uuid[]) AND id = ANY(${wanted}::uuid[])
    UNION ALL (
      SELECT DISTINCT ON (policy_id) policy_id, 'policy', name FROM policy_versions
      WHERE project_id = ANY(${projectIds}::uuid[]) AND policy_id = ANY(${wanted}::uuid[])
      ORDER BY policy_id, version DESC)`;
}

interface OfSubject {
  subject_type: string;
  subject_id: string;
}

/** Adds what each row's subject is called: the name of a key that acts as itself, and otherwise the subject's id. */
export async function withSubjectNames<Row extends OfSubject>(
  db: TenantDb,
  projectIds: string[],
  rows: Row[],
) {
  const isKey = ({ subject_type }: OfSubject) => subject_type === 'api_key';
  const ids = rows.filter(isKey).map(({ subject_id }) => subject_id);
  const keys = (await namesOf(db, projectIds, ids)).filter(({ type }) => type === 'api_key');
  const names = new Map(keys.map(({ id, name }) => [id, name]));
  return rows.map((row) => ({
    ...row,
    subject_name: (isKey(row) ? names.get(row.subject_id) : undefined) ?? row.subject_id,
  }));
}

/** A subject or a limit's scope, with the name in place of an id that has one. */
export async function named(db: TenantDb, projectId: string, text: string): Promise<string> {
  const ids = idsIn(text);
  const names = ids.length > 0 ? await namesOf(db, [projectId], ids) : [];
  return text.replace(ID_IN_TEXT, (whole, id) => names.find((each) => each.id === id)?.name ?? whole);
}
