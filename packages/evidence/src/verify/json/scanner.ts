import { VerificationFailure } from '../failure.js';

/** Canonical forms recurse, so nesting is limited to what any stack holds. */
export const MAX_DEPTH = 256;

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const COMMA = 0x2c;
const COLON = 0x3a;
const POINT = 0x2e;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;
const OPEN_LIST = 0x5b;
const CLOSE_LIST = 0x5d;
const LOWER_E = 0x65;
const UPPER_E = 0x45;

/**
 * Finds where one JSON value ends, in bytes that arrive in pieces, so that `JSON.parse` can do the parsing.
 * On the way it counts the two things that `JSON.parse` forgets. It does not validate.
 */
export class ValueScanner {
  /** The members of all objects. More than the parsed value has means that a key is repeated. */
  members = 0;
  /** Each `.`, `e` and `E` outside strings. */
  fractionMarks = 0;
  private depth = 0;
  private inString = false;
  /** One if the last piece ended between a backslash and the byte that it escapes. */
  private skip = 0;

  /** The index just past the value's end, or -1 if the value goes on beyond these bytes. */
  scan(bytes: Uint8Array, from: number): number {
    const { length } = bytes;
    // Every byte of an export passes through this loop, which is much quicker on local variables.
    let { depth, inString, members, fractionMarks } = this;
    let at = from + this.skip;
    let end = -1;
    for (; end < 0 && at < length; at++) {
      let byte = bytes[at];
      if (inString || byte === QUOTE) {
        if (!inString) at++;
        while (at < length && (byte = bytes[at]) !== QUOTE) at += byte === BACKSLASH ? 2 : 1;
        if ((inString = at >= length)) break;
        if (depth === 0) end = at + 1;
      } else if (byte === COLON) members++;
      else if (byte === COMMA) {
        if (depth === 0) end = at;
      } else if (byte === OPEN_OBJECT || byte === OPEN_LIST) {
        if (++depth > MAX_DEPTH) {
          throw new VerificationFailure('LIMIT_EXCEEDED', `The JSON is nested more than ${MAX_DEPTH} deep.`);
        }
      } else if (byte === CLOSE_OBJECT || byte === CLOSE_LIST) {
        if (depth === 0) end = at;
        else if (--depth === 0) end = at + 1;
      } else if (byte === POINT || byte === LOWER_E || byte === UPPER_E) fractionMarks++;
    }
    this.members = members;
    this.fractionMarks = fractionMarks;
    this.depth = depth;
    this.inString = inString;
    this.skip = at - length;
    return end;
  }
}
