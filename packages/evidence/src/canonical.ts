import { ObjectLayouts, quoted } from './object-layouts.js';
import type { Primitives } from './primitives.js';

export type JsonObject = Record<string, unknown>;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const layouts = new ObjectLayouts();

/**
 * The RFC 8785 form of what `JSON.stringify` would write. Throws on a lone surrogate or a number that is not
 * finite. Every call and every verification runs it several times, which is why it is not a library's.
 */
export function canonicalJson(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (typeof value === 'number') {
    if (!Number.isFinite(value)) throw new RangeError('A number is out of range');
    return String(value);
  }
  if (typeof value === 'boolean') return value ? 'true' : 'false';
  if (value == null) return 'null';
  if (typeof value !== 'object') throw new TypeError(`JSON has no form for a ${typeof value}`);
  if (value instanceof Date) return canonicalJson(value.toJSON());

  let text = '';
  if (Array.isArray(value)) {
    for (const item of value) text += text === '' ? canonicalJson(item) : `,${canonicalJson(item)}`;
    return `[${text}]`;
  }
  for (const { key, lead, laterLead } of layouts.membersOf(Object.keys(value))) {
    const member = (value as JsonObject)[key];
    if (member !== undefined) text += (text === '' ? lead : laterLead) + canonicalJson(member);
  }
  return `{${text}}`;
}

/** SHA-256 of a value's RFC 8785 form, as hex. */
export function canonicalHash(primitives: Primitives, value: object): string {
  return primitives.sha256(canonicalJson(value));
}
