import { canonicalJson, isJsonObject, type JsonObject } from '../../canonical.js';
import { ObjectLayouts } from '../../object-layouts.js';
import { spellingOf } from './parse.js';

/** The legacy form preceded RFC 8785. It sorts keys by code point, and tells `1.0` from `1`. */
export type CanonicalForm = 'rfc8785' | 'legacy';

function byCodePoint(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

const layouts = { rfc8785: new ObjectLayouts(), legacy: new ObjectLayouts(byCodePoint) };

function legacyFloat(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e16))
    return value.toExponential().replace(/(?<=e[+-])\d$/, '0$&');
  if (Object.is(value, -0)) return '-0.0';
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

function legacyText(container: object, key: string | number): string {
  const value = (container as Record<string | number, unknown>)[key];
  if (Array.isArray(value)) return `[${value.map((_, index) => legacyText(value, index)).join(',')}]`;
  if (isJsonObject(value)) return canonicalText(value, 'legacy');
  if (typeof value !== 'number') return canonicalJson(value);
  const spelling = spellingOf(container, key);
  if (spelling !== undefined && !/[.eE]/.test(spelling)) return spelling;
  const isFloat = Number.isFinite(value) && (spelling !== undefined || !Number.isInteger(value));
  return isFloat ? legacyFloat(value) : canonicalJson(value);
}

/**
 * The text that is hashed for a parsed object. It throws if there is none. For the legacy form, `object` must be
 * as `parseJson` gave it, not a copy.
 *
 * @param keys the members to write, if not all
 */
export function canonicalText(
  object: JsonObject,
  form: CanonicalForm,
  keys: readonly string[] = Object.keys(object),
): string {
  let text = '';
  for (const { key, lead, laterLead } of layouts[form].membersOf(keys)) {
    text += text === '' ? lead : laterLead;
    text += form === 'legacy' ? legacyText(object, key) : canonicalJson(object[key]);
  }
  return `{${text}}`;
}
