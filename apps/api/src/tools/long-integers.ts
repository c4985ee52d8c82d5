// A result's 64-bit id must reach the agent as it was written, and Node 20's JSON would round it. So from being read to
// being written it is a marked string, which passes through whatever copies, masks or stores the result.
import { edited, type Edit } from '../firewall/edits.js';
import { jsonScalars } from '../firewall/json-pieces.js';

/** Characters that Unicode keeps out of interchange. */
const MARK = '\uFDD0\uFDD1';
const MARKED = new RegExp(`"${MARK}(-?[1-9]\\d*)"`, 'g');
const MAY_HOLD_ONE = /[:,[]\s*-?\d{16}/;

/** Valid JSON with each integer that a double cannot hold marked, or undefined if it has none. */
export function markLongIntegers(json: string): string | undefined {
  if (!MAY_HOLD_ONE.test(json)) return undefined;
  const edits: Edit[] = [];
  for (const { start, literal } of jsonScalars(json))
    if (/^-?\d+$/.test(literal) && !Number.isSafeInteger(Number(literal)))
      edits.push({ span: [start, start + literal.length], text: `"${MARK}${literal}"` });
  return edits.length > 0 ? edited(json, edits) : undefined;
}

/** `JSON.stringify`, with marked integers as numbers again. One that has been masked stays a string. */
export function writeJson(value: unknown): string {
  const json = JSON.stringify(value);
  return json.includes(MARK) ? json.replace(MARKED, '$1').replaceAll(MARK, '') : json;
}
