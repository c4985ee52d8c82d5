import canonicalize from 'canonicalize';
import type { Primitives } from './primitives.js';

export type JsonObject = Record<string, unknown>;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The RFC 8785 form of a value. Throws on a lone surrogate or a number that is not finite. */
export function canonicalJson(value: object): string {
  return canonicalize(value) ?? 'null';
}

/** SHA-256 of a value's RFC 8785 form, as hex. */
export function canonicalHash(primitives: Primitives, value: object): string {
  return primitives.sha256(canonicalJson(value));
}
