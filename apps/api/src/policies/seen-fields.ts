import type { z } from 'zod';
import { plainModelName } from '#policy';
import type { TenantDb } from '../platform/database/database.js';
import type { seenFieldRecord } from './activity.schemas.js';
import { readSurroundings } from './surroundings.js';

const NAMING_FIELDS = [
  'model',
  'provider',
  'subject.type',
  'subject.id',
  'key_id',
  'action.name',
  'tools',
  'kind',
];
/** These are the fields above under other names, or figures that differ from one request to the next. */
const NOT_OFFERED =
  /^attrs\.(model|provider|estimated_\w+|max_output_tokens_requested|(arguments|definition)_digest)$/;
const MAX_VALUES = 100;
const MAX_VALUE_LENGTH = 256;

const isOffered = (value: unknown): value is string | number | boolean =>
  typeof value === 'string' ? value.length <= MAX_VALUE_LENGTH : ['number', 'boolean'].includes(typeof value);

/** What a form can offer for a condition: the fields and values of recent requests, and of the project's keys. */
export async function listSeenFields(
  db: TenantDb,
  projectId: string,
): Promise<{ items: z.infer<typeof seenFieldRecord>[] }> {
  const { traffic, keys } = (await readSurroundings(db, projectId)).project;
  const names = new Map<unknown, string | null>(keys.map(({ id, name }) => [id, name]));
  const fields = [...NAMING_FIELDS, ...traffic.callersFields().filter((field) => !NOT_OFFERED.test(field))];
  const items = fields.map((field) => {
    // A call that names no subject has its key for one, and a key is chosen by its name under key_id.
    const isWanted = (value: unknown) => field !== 'subject.id' || !names.has(value);
    const seen = [...traffic.valuesOf(field).items].filter(isOffered).filter(isWanted);
    // A rule on a model is nearly always meant for its other snapshots too.
    const offered =
      field === 'model' ? seen.flatMap((model) => [plainModelName(String(model)), model]) : seen;
    // A key can be chosen only from this list, so it has them all.
    const values = [...new Set(offered)].slice(0, field === 'key_id' ? undefined : MAX_VALUES);
    return { field, values: values.map((value) => ({ value, name: names.get(value) ?? undefined })) };
  });
  return { items };
}
