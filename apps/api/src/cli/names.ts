import type { KeelClient, Permit } from '#sdk';
import { ID_IN_TEXT, idsIn } from '../insights/names/ids-in-text.js';

const IDS_PER_REQUEST = 100;

/** Gives a text with a name in place of each id that has one. */
export type Named = (text: string) => string;

/** What has been asked in this run, so that following events asks once for each key. */
const known = new Map<string, string | undefined>();

/** Looks up the keys, users, policies and envelopes whose ids are in `texts`. */
export async function readNames(keel: KeelClient, texts: (string | null | undefined)[]): Promise<Named> {
  const ids = new Set(idsIn(texts.join(' ')));
  const unasked = [...ids].filter((id) => !known.has(id));
  while (unasked.length > 0) {
    const batch = unasked.splice(0, IDS_PER_REQUEST);
    const { items } = await keel.request('get', '/v1/names', { query: { ids: batch } });
    for (const id of batch) known.set(id, items.find((item) => item.id === id)?.name);
  }
  return (text) => text.replace(ID_IN_TEXT, (whole, id: string) => known.get(id) ?? whole);
}

type Acting = Pick<Permit, 'subject_type' | 'subject_id'> & { key_is_derived?: boolean };

/** `user:42`, or the name of a key that acts as itself. */
export function subjectText({ subject_type, subject_id, key_is_derived }: Acting, named: Named): string {
  const subject = `${subject_type}:${subject_id}`;
  return subject_type === 'api_key' ? named(subject) + (key_is_derived ? ' (derived)' : '') : subject;
}
