import { hash } from 'node:crypto';
import type { JsonObject } from '#evidence';

/** Fields that a client makes anew for each request or each tool call. */
const VOLATILE_FIELD = /^(id|metadata|user|seed|stream|stream_options|cache_control)$|_id$|signature$/i;
/** Times, UUIDs, and long runs of hex or digits. */
const VOLATILE_TEXT =
  /\b(\d{4}-\d\d-\d\d[t ])?\d\d:\d\d:\d\d[\d.:+z-]{0,16}|\b(?=[a-f-]{0,11}\d)[\da-f-]{12,64}\b/g;

function normalised(value: unknown): string {
  return JSON.stringify(value, (name, member: unknown) => {
    if (VOLATILE_FIELD.test(name)) return undefined;
    if (typeof member !== 'string') return member;
    return member.toLowerCase().replace(VOLATILE_TEXT, '#').replace(/\s+/g, ' ').trim();
  });
}

/**
 * The same for requests that differ only in case, spacing, times and ids. A turn that is repeated counts
 * once, so a conversation that grows by the same tool call and the same result keeps its digest too.
 */
export function similarityDigest(payload: JsonObject): string {
  const pieces = Object.entries(payload)
    .filter(([name, value]) => !VOLATILE_FIELD.test(name) && value !== undefined)
    .flatMap(([name, value]) => [value].flat().map((piece) => `${name}:${normalised(piece)}`));
  return hash('sha256', [...new Set(pieces)].sort().join('\n'));
}
