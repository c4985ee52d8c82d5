import { VerificationFailure } from '../failure.js';
import { CutShort, NotJson, parseScanned, repeatedKey } from './parse.js';
import { ValueScanner } from './scanner.js';

/** The most that is read into memory as one value: a record, an entry, or a single-file bundle. */
export const MAX_VALUE_BYTES = 256 * 2 ** 20;
const MAX_MEMBERS = 10_000;

/** Receives a JSON object piece by piece. */
export interface JsonSink {
  /** Whether a list under this name arrives item by item rather than as one member. */
  opensList(name: string): boolean;
  item(list: string, value: unknown, bytes: number): void;
  member(name: string, value: unknown): void;
  /** A value after the first, as in JSON Lines. */
  line(value: unknown): void;
}

export function joinBytes(parts: Uint8Array[]): Uint8Array {
  if (parts.length === 1 && parts[0]) return parts[0];
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((offset, part) => (joined.set(part, offset), offset + part.length), 0);
  return joined;
}

export function tooLarge(what: string, limit: number): VerificationFailure {
  return new VerificationFailure('LIMIT_EXCEEDED', `${what} is larger than ${limit / 2 ** 20} MiB.`);
}

type Reading = 'name' | 'value' | 'item' | 'line';
type Expecting = Reading | 'object' | 'name or end' | 'colon' | 'next member' | 'item or end' | 'next item';

/** Cuts a JSON object of any size into members and list items, holding one of them at a time. */
export class JsonSplitter {
  private expecting: Expecting = 'object';
  private name = '';
  private readonly names = new Set<string>();
  private value: { scanner: ValueScanner; parts: Uint8Array[]; bytes: number } | undefined;

  constructor(private readonly sink: JsonSink) {}

  /** Whether the bytes began as a JSON object does. */
  get hasBegun(): boolean {
    return this.expecting !== 'object';
  }

  push(chunk: Uint8Array): void {
    for (let at = 0; at < chunk.length;) {
      const mark = String.fromCharCode(chunk[at] ?? 0);
      if (!this.value && (' \t\r\n'.includes(mark) || this.punctuation(mark))) at++;
      else at = this.read(chunk, at);
    }
  }

  end(): void {
    if (this.expecting === 'object') throw new NotJson('it is empty');
    if (this.expecting !== 'line' || this.value) throw new CutShort('it ends in the middle of its JSON');
  }

  /** Takes `mark` if it separates values. False means that it begins one. */
  private punctuation(mark: string): boolean {
    const next = this.after(mark);
    if (next) this.expecting = next;
    else if (this.expecting === 'name or end') this.expecting = 'name';
    else if (this.expecting === 'item or end') this.expecting = 'item';
    return next !== undefined;
  }

  private after(mark: string): Expecting | undefined {
    switch (this.expecting) {
      case 'object':
        if (mark === '{') return 'name or end';
        throw new NotJson('it does not begin with "{"');
      case 'name or end':
        return mark === '}' ? 'line' : undefined;
      case 'colon':
        if (mark === ':') return 'value';
        throw new NotJson('a colon is missing');
      case 'value':
        return mark === '[' && this.sink.opensList(this.name) ? 'item or end' : undefined;
      case 'next member':
        if (mark === ',') return 'name';
        if (mark === '}') return 'line';
        throw new NotJson('a comma is missing between members');
      case 'item or end':
        return mark === ']' ? 'next member' : undefined;
      case 'next item':
        if (mark === ',') return 'item';
        if (mark === ']') return 'next member';
        throw new NotJson('a comma is missing between items');
      default:
        return undefined;
    }
  }

  private read(chunk: Uint8Array, from: number): number {
    const value = (this.value ??= { scanner: new ValueScanner(), parts: [], bytes: 0 });
    const end = value.scanner.scan(chunk, from);
    const part = chunk.subarray(from, end < 0 ? undefined : end);
    value.bytes += part.length;
    if (value.bytes > MAX_VALUE_BYTES) throw tooLarge('One JSON value', MAX_VALUE_BYTES);
    // The source may fill this chunk's memory again, so what outlives the call is copied.
    value.parts.push(end < 0 ? new Uint8Array(part) : part);
    if (end < 0) return chunk.length;
    this.value = undefined;
    this.deliver(parseScanned(joinBytes(value.parts), value.scanner), value.bytes);
    return end;
  }

  private deliver(value: unknown, bytes: number): void {
    if (this.expecting === 'name') {
      if (typeof value !== 'string') throw new NotJson('a key is not a string');
      if (this.names.has(value)) throw repeatedKey(value);
      if (this.names.add(value).size > MAX_MEMBERS) {
        throw new VerificationFailure(
          'LIMIT_EXCEEDED',
          `The file has over ${MAX_MEMBERS} top-level members.`,
        );
      }
      this.name = value;
      this.expecting = 'colon';
    } else if (this.expecting === 'value') {
      this.sink.member(this.name, value);
      this.expecting = 'next member';
    } else if (this.expecting === 'item') {
      this.sink.item(this.name, value, bytes);
      this.expecting = 'next item';
    } else this.sink.line(value);
  }
}
