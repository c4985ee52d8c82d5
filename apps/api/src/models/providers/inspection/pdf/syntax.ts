// The values of a PDF, read strictly: where readers could disagree, this one gives up.
import { Unsure, type Effort } from './effort.js';

export class Reference {
  constructor(readonly number: number) {}
}

/** Only a string's length matters to a bound. */
export class Characters {
  constructor(readonly bytes: number) {}
}

export type Dictionary = Map<string, Value>;
/** A name is a string, without its slash. Flags and nulls are null. */
export type Value = null | number | string | Characters | Reference | Value[] | Dictionary;

const MOST_DEPTH = 32;
/** Reading a value takes about as long as scanning this many bytes. */
const VALUE_EFFORT = 16;

const SPACE = /[\0\t\n\f\r ]*/y;
const COMMENT = /%[^\r\n]*/y;
const REFERENCE = /(\d{1,10})[\n\r ]{1,8}\d{1,5}[\n\r ]{1,8}R(?![^\0\t\n\f\r ()<>[\]{}/%])/y;
const WORD = /[^\0\t\n\f\r ()<>[\]{}/%]*/y;
const NUMBER = /^[+-]?(\d{1,20}(\.\d{0,30})?|\.\d{1,30})$/;
const HEX_STRING = /<[\da-fA-F\0\t\n\f\r ]*>/y;

/** Where the literal string that opens at `start` ends. */
export function endOfString(source: string, start: number): number {
  for (let at = start, depth = 0; at < source.length; at++) {
    const char = source[at];
    if (char === '\\') at++;
    else if (char === '(') depth++;
    else if (char === ')' && --depth === 0) return at + 1;
  }
  throw new Unsure('a string is not closed');
}

export class Parser {
  constructor(
    private readonly source: string,
    public at: number,
    private readonly effort: Effort,
  ) {}

  /** Passes over `word` if it comes next. */
  takes(word: string): boolean {
    do this.match(SPACE);
    while (this.match(COMMENT));
    const found = this.source.startsWith(word, this.at);
    if (found) this.at += word.length;
    return found;
  }

  value(depth = 0): Value {
    if (depth > MOST_DEPTH) throw new Unsure('nested too deeply');
    this.effort.spend(VALUE_EFFORT);
    if (this.takes('/')) return this.name();
    if (this.takes('<<')) return this.dictionary(depth + 1);
    if (this.takes('[')) return this.list(depth + 1);
    if (this.takes('(')) return this.string();
    const hex = this.match(HEX_STRING);
    if (hex) return new Characters(hex[0].length >> 1);
    const reference = this.match(REFERENCE);
    if (reference) return new Reference(Number(reference[1]));
    const word = this.match(WORD)?.[0] ?? '';
    if (NUMBER.test(word)) return Number(word);
    if (word === 'null' || word === 'true' || word === 'false') return null;
    throw new Unsure('not a value');
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.source);
    if (match) {
      this.effort.spend(match[0].length);
      this.at = pattern.lastIndex;
    }
    return match;
  }

  private name(): string {
    const written = this.match(WORD)?.[0] ?? '';
    return written.replace(/#([\da-f]{2})/gi, (_escape, hex: string) =>
      String.fromCharCode(parseInt(hex, 16)),
    );
  }

  private string(): Characters {
    const start = this.at;
    this.at = endOfString(this.source, start - 1);
    this.effort.spend(this.at - start);
    return new Characters(this.at - start - 1);
  }

  private list(depth: number): Value[] {
    const items: Value[] = [];
    while (!this.takes(']')) items.push(this.value(depth));
    return items;
  }

  private dictionary(depth: number): Dictionary {
    const entries: Dictionary = new Map();
    while (!this.takes('>>')) {
      const key = this.value(depth);
      if (typeof key !== 'string' || entries.has(key)) throw new Unsure('a bad or repeated key');
      entries.set(key, this.value(depth));
    }
    return entries;
  }
}
