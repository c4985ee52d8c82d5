import { hash } from 'node:crypto';
import { isJsonObject, type JsonObject } from '#evidence';
import { ApiError, describeError, invalidRequest } from '../errors.js';

export const MAX_JSON_DEPTH = 128;
const BYTE_ORDER_MARK_START = 0xef;

/** Where the value of one member of the outermost object lies. */
interface Member {
  valueStart: number;
  end: number;
}

const utf8 = new TextDecoder('utf-8', { fatal: true });

function endOfString(text: string, opening: number): number {
  for (let quote = text.indexOf('"', opening + 1); quote !== -1; quote = text.indexOf('"', quote + 1)) {
    let escapes = 0;
    while (text[quote - escapes - 1] === '\\') escapes++;
    if (escapes % 2 === 0) return quote + 1;
  }
  return text.length;
}

/**
 * Finds the outermost object's members in one pass, and refuses deep nesting and repeated keys: parsers
 * disagree on which of two values wins, so we could judge one while the provider reads the other.
 * It leaves syntax errors to `JSON.parse`.
 */
function scan(text: string): Map<string, Member> {
  const members = new Map<string, Member>();
  const open: (Set<string> | null)[] = []; // the keys of each open object; null for an array
  let member: Member | undefined;
  let expectingKey = false;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"') {
      const end = endOfString(text, at);
      if (expectingKey) {
        const written = text.slice(at + 1, end - 1);
        const key = written.includes('\\') ? (JSON.parse(text.slice(at, end)) as string) : written;
        const keys = open.at(-1);
        if (keys?.has(key)) throw invalidRequest(key.slice(0, 100), 'appears twice in one object');
        keys?.add(key);
        if (open.length === 1) members.set(key, (member = { valueStart: end, end }));
        expectingKey = false;
      }
      at = end - 1;
    } else if (char === '{' || char === '[') {
      expectingKey = char === '{';
      if (open.push(expectingKey ? new Set() : null) > MAX_JSON_DEPTH) {
        throw invalidRequest('body', `is nested more than ${MAX_JSON_DEPTH} levels deep`);
      }
    } else if (char === ':') {
      if (member && open.length === 1) member.valueStart = at + 1;
    } else if (char === ',' || char === '}' || char === ']') {
      if (member && open.length === 1) member.end = at;
      if (char !== ',') open.pop();
      expectingKey = char === ',' && open.at(-1) != null;
    }
  }
  return members;
}

/**
 * A JSON object that remembers how it was written. Editing a member leaves every other byte alone, so
 * key order, spacing and integers too large for a double all reach the provider as the caller sent them.
 */
export class JsonDocument {
  private encoded: Buffer | undefined;
  private hashed: string | undefined;

  private constructor(
    readonly text: string,
    readonly value: JsonObject,
    private scanned?: Map<string, Member>,
  ) {}

  /** A document that we composed ourselves. */
  static of(value: JsonObject): JsonDocument {
    return new JsonDocument(JSON.stringify(value), value);
  }

  /** Reads a request body. A byte-order mark is dropped. */
  static parse(body: Uint8Array | string | undefined): JsonDocument {
    try {
      const text = typeof body === 'string' ? body : utf8.decode(body);
      const members = scan(text);
      const value: unknown = text === '' ? undefined : JSON.parse(text);
      if (!isJsonObject(value)) throw invalidRequest('body', 'must be a JSON object');
      const document = new JsonDocument(text, value, members);
      if (Buffer.isBuffer(body) && body[0] !== BYTE_ORDER_MARK_START) document.encoded = body;
      return document;
    } catch (error) {
      if (error instanceof ApiError) throw error;
      // The parser's message may quote the body, which may hold a secret, so only the position is kept.
      const position = /position \d+/.exec(describeError(error));
      throw invalidRequest('body', `is not valid UTF-8 JSON${position ? ` (at ${position[0]})` : ''}`);
    }
  }

  /** The text as UTF-8. Like the digest it is made at most once, since a prompt can be megabytes long. */
  get bytes(): Buffer {
    return (this.encoded ??= Buffer.from(this.text));
  }

  /** SHA-256 of the bytes, in hex. */
  get digest(): string {
    return (this.hashed ??= hash('sha256', this.bytes));
  }

  private get members(): Map<string, Member> {
    return (this.scanned ??= scan(this.text));
  }

  /** The member `key` as a document of its own, if it is an object. */
  child(key: string): JsonDocument | undefined {
    const member = this.members.get(key);
    const value = this.value[key];
    if (!member || !isJsonObject(value)) return undefined;
    return new JsonDocument(this.text.slice(member.valueStart, member.end).trim(), value);
  }

  /** A copy with members set, in place or at the end. `undefined` removes one; a document is set as written. */
  with(changes: JsonObject): JsonDocument {
    let edits: Map<string, unknown> | undefined;
    for (const key in changes) {
      const current = Object.hasOwn(this.value, key) ? this.value[key] : undefined;
      if (changes[key] !== current) (edits ??= new Map()).set(key, changes[key]);
    }
    if (!edits) return this;

    const write = (value: unknown) => (value instanceof JsonDocument ? value.text : JSON.stringify(value));
    const parts: string[] = [];
    let cursor = this.text.indexOf('{') + 1;
    const opening = this.text.slice(0, cursor);
    for (const [key, { valueStart, end }] of this.members) {
      if (!edits.has(key)) parts.push(this.text.slice(cursor, end));
      else if (edits.get(key) !== undefined)
        parts.push(this.text.slice(cursor, valueStart) + write(edits.get(key)));
      cursor = end + 1;
    }
    const value = new Map(Object.entries(this.value));
    for (const [key, change] of edits) {
      if (!this.members.has(key)) parts.push(`${JSON.stringify(key)}:${write(change)}`);
      if (change === undefined) value.delete(key);
      else value.set(key, change instanceof JsonDocument ? change.value : change);
    }
    const text = opening + parts.join(',') + this.text.slice(this.text.lastIndexOf('}'));
    return new JsonDocument(text, Object.fromEntries(value));
  }
}
