// One protocol's tool arguments are text and another's are an object. A 64-bit id must survive the change.
import { isInteger, parse, stringify } from 'lossless-json';
import type { JsonObject } from '#evidence';
import { JsonDocument } from '../../platform/http/json-document.js';
import { objectAt } from '../providers/reply-fields.js';

const LONG_INTEGER = /[:,[]\s*-?\d{16}/;

function exactNumber(digits: string): number | bigint {
  return isInteger(digits) && !Number.isSafeInteger(Number(digits)) ? BigInt(digits) : Number(digits);
}

/** Whether `JSON.parse` might round a number in this text. */
export function mayRound(text: string): boolean {
  return LONG_INTEGER.test(text);
}

/** The object in `text`, with a bigint for any integer that a double cannot hold. */
export function parseExact(text: string): JsonObject | undefined {
  try {
    // This also bounds the depth, beyond which the object could not be written again.
    const { value } = JsonDocument.parse(text);
    return mayRound(text) ? objectAt(parse(text, null, exactNumber)) : value;
  } catch {
    return undefined;
  }
}

export function writeExact(value: JsonObject): string {
  try {
    return JSON.stringify(value);
  } catch {
    // It holds a bigint, which is too rare to search for first.
    return stringify(value) ?? '';
  }
}
