import type { JsonObject } from '../../canonical.js';
import { spellingOf } from './parse.js';

/** The legacy form preceded RFC 8785. It sorts keys by code point, and tells `1.0` from `1`. */
export type CanonicalForm = 'rfc8785' | 'legacy';

/** An object's keys as they came, and in canonical order with the text that leads up to each value. */
interface Shape {
  keys: readonly string[];
  members: { key: string; lead: string }[];
}

const MAX_SHAPES = 256;
const SHAPES_PER_KEY = 8;
/** By first key. An export repeats a few shapes a million times, and sorting them anew would be most of the work. */
const shapes = { rfc8785: new Map<unknown, Shape[]>(), legacy: new Map<unknown, Shape[]>() };

const NEEDS_NO_ESCAPE = /^[ !#-[\]-~]*$/;

function quoted(text: string): string {
  if (NEEDS_NO_ESCAPE.test(text)) return `"${text}"`;
  if (!text.isWellFormed()) throw new RangeError('A string holds a lone surrogate');
  return JSON.stringify(text);
}

function byCodePoint(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

function sameKeys(a: readonly string[], b: readonly string[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

function shapeOf(keys: readonly string[], form: CanonicalForm): Shape {
  const known = shapes[form];
  const alike = known.get(keys[0]) ?? [];
  for (const shape of alike) if (sameKeys(shape.keys, keys)) return shape;
  const sorted = keys.toSorted(form === 'legacy' ? byCodePoint : undefined);
  const shape = {
    keys,
    members: sorted.map((key, index) => ({ key, lead: `${index > 0 ? ',' : ''}${quoted(key)}:` })),
  };
  if (known.size >= MAX_SHAPES) known.clear();
  known.set(keys[0], [shape, ...alike.slice(0, SHAPES_PER_KEY - 1)]);
  return shape;
}

function legacyFloat(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e16))
    return value.toExponential().replace(/(?<=e[+-])\d$/, '0$&');
  if (Object.is(value, -0)) return '-0.0';
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

function write(container: object, key: string | number, form: CanonicalForm): string {
  const value = (container as Record<string | number, unknown>)[key];
  if (typeof value === 'string') return quoted(value);
  if (typeof value === 'number') {
    const spelling = form === 'legacy' ? spellingOf(container, key) : undefined;
    if (spelling !== undefined && !/[.eE]/.test(spelling)) return spelling;
    if (!Number.isFinite(value)) throw new RangeError('A number is out of range');
    return spelling !== undefined || (form === 'legacy' && !Number.isInteger(value))
      ? legacyFloat(value)
      : String(value);
  }
  if (typeof value === 'boolean') return String(value);
  if (value == null) return 'null';
  if (Array.isArray(value)) return `[${value.map((_, index) => write(value, index, form)).join(',')}]`;
  return canonicalText(value as JsonObject, form);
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
  let text = '{';
  for (const { key, lead } of shapeOf(keys, form).members) text += lead + write(object, key, form);
  return `${text}}`;
}
