import { z } from 'zod';
import { canonicalJson } from '#evidence';

export const difference = z
  .object({
    path: z.string().meta({ examples: ['rules[0].params.cap_micros'] }),
    before: z.unknown().optional().describe('Absent for what is new.'),
    after: z.unknown().optional().describe('Absent for what goes.'),
  })
  .meta({ id: 'ConfigDifference' });
export type Difference = z.infer<typeof difference>;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isRecordList = (value: unknown): value is unknown[] => Array.isArray(value) && value.every(isRecord);
const same = (a: unknown, b: unknown) => canonicalJson([a]) === canonicalJson([b]);

/** Skips the items that both lists begin and end with, so that one new rule does not read as a change to all. */
function itemDifferences(before: unknown[], after: unknown[], path: PropertyKey[]): Difference[] {
  if (before.length === after.length)
    return before.flatMap((item, index) => differences(item, after[index], [...path, index]));
  const shared = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shared && same(before[head], after[head])) head++;
  while (head + tail < shared && same(before.at(-1 - tail), after.at(-1 - tail))) tail++;
  const middle = (items: unknown[], side: 'before' | 'after') =>
    items
      .slice(head, items.length - tail)
      .map((item, index) => ({ path: z.core.toDotPath([...path, head + index]), [side]: item }));
  return [...middle(before, 'before'), ...middle(after, 'after')];
}

/** Where two JSON values differ. Empty only if they are equal. */
export function differences(before: unknown, after: unknown, path: PropertyKey[] = []): Difference[] {
  if (same(before, after)) return [];
  const [wasRecord, nowRecord] = [before ?? {}, after ?? {}];
  if (isRecord(wasRecord) && isRecord(nowRecord)) {
    const [was, now] = [new Map(Object.entries(wasRecord)), new Map(Object.entries(nowRecord))];
    const keys = [...new Set([...now.keys(), ...was.keys()])];
    const inside = keys.flatMap((key) => differences(was.get(key), now.get(key), [...path, key]));
    if (inside.length > 0) return inside;
  }
  const [wasList, nowList] = [before ?? [], after ?? []];
  if (isRecordList(wasList) && isRecordList(nowList) && wasList.length + nowList.length > 0)
    return itemDifferences(wasList, nowList, path);
  return [{ path: z.core.toDotPath(path), before, after }];
}
