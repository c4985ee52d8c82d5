// A provider's reply is read leniently: a field of the wrong type counts as absent, and never throws.
import { isJsonObject, type JsonObject } from '#evidence';

export function parseReply(text: string): JsonObject | undefined {
  // Throwing is slow, and every stream has frames that are not JSON.
  if (!/^\s*\{/.test(text)) return undefined;
  try {
    const value: unknown = JSON.parse(text);
    return isJsonObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export function objectAt(value: unknown): JsonObject {
  return isJsonObject(value) ? value : {};
}

export function objectsAt(value: unknown): JsonObject[] {
  return Array.isArray(value) ? value.filter(isJsonObject) : [];
}

export function textAt(value: unknown): string {
  return typeof value === 'string' ? value : '';
}

export function count(value: unknown): number {
  return typeof value === 'number' && Number.isSafeInteger(value) && value > 0 ? value : 0;
}

export function numbersAt(value: unknown): number[] {
  return Array.isArray(value) ? value.filter((each) => typeof each === 'number') : [];
}

/** The size of all the text in a value, at any depth. */
export function textSize(value: unknown, measure: (text: string) => number): number {
  if (typeof value === 'string') return measure(value);
  if (typeof value !== 'object' || value === null) return 0;
  return Object.values(value).reduce((sum: number, member) => sum + textSize(member, measure), 0);
}

/** Takes the parts that a provider reports inside a total out of it, so that no token is counted twice. */
export function carve<Name extends string>(total: number, parts: Record<Name, unknown>) {
  const carved: Record<string, number> = {};
  let rest = total;
  for (const name in parts) rest -= carved[name] = Math.min(rest, count(parts[name]));
  carved.rest = rest;
  return carved as Record<Name | 'rest', number>;
}
