import type { JsonObject } from '../../canonical.js';
import { spellingOf } from './parse.js';

function float(value: number): string {
  if (!Number.isFinite(value)) throw new RangeError('A number is out of range');
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e16))
    return value.toExponential().replace(/(?<=e[+-])\d$/, '0$&');
  if (Object.is(value, -0)) return '-0.0';
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

function byCodePoint(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

function write(container: object, key: string | number): string {
  const value = (container as Record<string | number, unknown>)[key];
  if (typeof value === 'number') {
    const spelling = spellingOf(container, key);
    if (spelling !== undefined) return /[.eE]/.test(spelling) ? float(value) : spelling;
    return Number.isInteger(value) ? String(value) : float(value);
  }
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map((_, index) => write(value, index)).join(',')}]`;
  return legacyJson(value as JsonObject);
}

/**
 * The canonical form that preceded RFC 8785. It sorts keys by code point and tells `1.0` from `1`, so
 * `object` must be as `parseJson` gave it, not a copy.
 *
 * @param keys the members to write
 */
export function legacyJson(object: JsonObject, keys: readonly string[] = Object.keys(object)): string {
  const members = keys.toSorted(byCodePoint).map((key) => `${JSON.stringify(key)}:${write(object, key)}`);
  return `{${members.join(',')}}`;
}
