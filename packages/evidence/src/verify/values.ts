import { isJsonObject, type JsonObject } from '../canonical.js';
import type { Primitives } from '../primitives.js';
import { parseTime } from '../time.js';
import { canonicalText, type CanonicalForm } from './json/canonical-text.js';

/** Equals no hash, nor anything else that a file could hold. */
const NO_HASH = Symbol('the value has no canonical form');

/**
 * The hash of an object from an untrusted file, which may hold a lone surrogate or `1e999`.
 *
 * @param keys the members to hash, if not all
 */
function digest(primitives: Primitives, value: unknown, form: CanonicalForm, keys?: readonly string[]) {
  if (!isJsonObject(value)) return NO_HASH;
  try {
    return primitives.sha256(canonicalText(value, form, keys));
  } catch {
    return NO_HASH;
  }
}

/** Whether `hash`, in bare hex, is that of `value`. */
export function hashesTo(
  primitives: Primitives,
  hash: unknown,
  value: unknown,
  form: CanonicalForm = 'rfc8785',
  keys?: readonly string[],
): hash is string {
  return digest(primitives, value, form, keys) === hash;
}

/** `sha256:` and the hash of an object less some of its members, or undefined if it has no canonical form. */
export function hashWithout(
  primitives: Primitives,
  object: JsonObject,
  form: CanonicalForm,
  ...omitted: string[]
) {
  const keys = Object.keys(object).filter((key) => !omitted.includes(key));
  const hash = digest(primitives, object, form, keys);
  return hash === NO_HASH ? undefined : `sha256:${hash}`;
}

/** Whether two parsed values are the same JSON. */
export function sameJson(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  const keys = Object.keys(a);
  return (
    Array.isArray(a) === Array.isArray(b) &&
    keys.length === Object.keys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && sameJson((a as JsonObject)[key], (b as JsonObject)[key]))
  );
}

let lastTime: [text: unknown, instant: bigint | undefined] = [undefined, undefined];

/** `parseTime`, which is slow, for a file whose neighbouring items mostly share their time. */
export function instantOf(text: unknown): bigint | undefined {
  if (text !== lastTime[0]) lastTime = [text, parseTime(text)];
  return lastTime[1];
}

/** Whether two values are one instant, however each is written. */
export function sameTime(a: unknown, b: unknown): boolean {
  return a === b || (parseTime(a) ?? NaN) === parseTime(b);
}

const NOTHING: JsonObject = Object.freeze({});

/** For reading on through a member that should be an object. */
export function objectOrEmpty(value: unknown): JsonObject {
  return isJsonObject(value) ? value : NOTHING;
}
