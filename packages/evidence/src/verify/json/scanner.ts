import { VerificationFailure } from '../failure.js';

/** Canonical forms recurse, so nesting is limited to what any stack holds. */
export const MAX_DEPTH = 256;

export const Byte = {
  quote: 0x22,
  backslash: 0x5c,
  comma: 0x2c,
  colon: 0x3a,
  point: 0x2e,
  openObject: 0x7b,
  closeObject: 0x7d,
  openList: 0x5b,
  closeList: 0x5d,
  lowerE: 0x65,
  upperE: 0x45,
} as const;
const {
  quote,
  backslash,
  comma,
  colon,
  point,
  openObject,
  closeObject,
  openList,
  closeList,
  lowerE,
  upperE,
} = Byte;

export const isSpace = (byte: number | undefined) =>
  byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09;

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
    let at = from + this.skip;
    for (; at < length; at++) {
      if (this.inString) {
        for (let byte; at < length && (byte = bytes[at]) !== quote;) at += byte === backslash ? 2 : 1;
        if (at >= length) break;
        this.inString = false;
        if (this.depth === 0) return at + 1;
        continue;
      }
      const byte = bytes[at];
      if (byte === quote) this.inString = true;
      else if (byte === colon) this.members++;
      else if (byte === comma) {
        if (this.depth === 0) return at;
      } else if (byte === openObject || byte === openList) {
        if (++this.depth > MAX_DEPTH) {
          throw new VerificationFailure('LIMIT_EXCEEDED', `The JSON is nested more than ${MAX_DEPTH} deep.`);
        }
      } else if (byte === closeObject || byte === closeList) {
        if (this.depth === 0) return at;
        if (--this.depth === 0) return at + 1;
      } else if (byte === point || byte === lowerE || byte === upperE) this.fractionMarks++;
    }
    this.skip = at - length;
    return -1;
  }
}
