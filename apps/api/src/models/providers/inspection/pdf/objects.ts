import { Unsure, type Effort } from './effort.js';
import { decode } from './filters.js';
import { Parser, Reference, type Dictionary, type Value } from './syntax.js';

const KEYWORD = /(?<!end)obj(?![a-zA-Z])|trailer/g;
const HEADER = /(?<!\d)(\d{1,10})[\n\r ]{1,8}\d{1,5}[\n\r ]{0,8}$/;
const LONGEST_HEADER = 32;

/**
 * Every object that a PDF defines. The whole file is searched, inside its streams too, because a reader
 * takes an object from wherever the file's index points.
 */
export class PdfObjects {
  /** Every dictionary, at any depth. */
  readonly dictionaries: Dictionary[] = [];
  /** The places inside an object's number, from which the rest of it reads as another number. */
  readonly insideNumbers = new Set<number>();
  readonly source: string;
  private readonly numbered = new Map<number, Value>();
  private readonly streamStarts = new Map<Dictionary, number>();

  constructor(
    private readonly file: Buffer,
    readonly effort: Effort,
  ) {
    this.source = file.toString('latin1');
    for (const { 0: keyword, index } of this.source.matchAll(KEYWORD)) {
      const parser = new Parser(this.source, index + keyword.length, effort);
      if (keyword === 'obj') this.readObject(index, parser);
      else if (parser.takes('<<')) this.collect(new Parser(this.source, parser.at - 2, effort).value());
    }
    for (const stream of this.streams) if (stream.has('First')) this.readObjectStream(stream);
  }

  get streams(): Dictionary[] {
    return [...this.streamStarts.keys()];
  }

  resolve(value: Value | undefined): Value {
    if (!(value instanceof Reference)) return value ?? null;
    const target = this.numbered.get(value.number);
    if (target === undefined || target instanceof Reference) throw new Unsure('a reference leads nowhere');
    return target;
  }

  /** An entry that holds one value or a list of them. */
  listAt(dictionary: Dictionary, key: string): Value[] {
    const value = this.resolve(dictionary.get(key));
    const items = value === null ? [] : [value].flat();
    this.effort.spend(items.length);
    return items.map((item) => this.resolve(item));
  }

  /** A stream after its filters, with any predictor still applied. */
  bytesOf(stream: Dictionary): Buffer {
    const start = this.streamStarts.get(stream);
    const length = this.resolve(stream.get('Length'));
    if (
      start === undefined ||
      typeof length !== 'number' ||
      length < 0 ||
      stream.has('F') ||
      stream.has('DP')
    )
      throw new Unsure('not a stream in this file');
    if (!/^\s*endstream/.test(this.source.slice(start + length, start + length + 16)))
      throw new Unsure('a stream is not as long as it says');
    return decode(this.file.subarray(start, start + length), this.listAt(stream, 'Filter'), this.effort);
  }

  textOf(stream: Value): string {
    if (!(stream instanceof Map) || this.listAt(stream, 'DecodeParms').some((each) => each !== null))
      throw new Unsure('not a plain stream');
    return this.bytesOf(stream).toString('latin1');
  }

  private readObject(keywordAt: number, parser: Parser): void {
    const [header, number] =
      HEADER.exec(this.source.slice(Math.max(0, keywordAt - LONGEST_HEADER), keywordAt)) ?? [];
    if (!header || !number) throw new Unsure('an object has no number');
    for (let digit = 1; digit < number.length; digit++)
      this.insideNumbers.add(keywordAt - header.length + digit);
    const value = parser.value();
    this.define(Number(number), value);
    if (value instanceof Map && (parser.takes('stream\r\n') || parser.takes('stream\n')))
      this.streamStarts.set(value, parser.at);
    else if (parser.takes('stream')) throw new Unsure('a stream has no clear start');
  }

  private readObjectStream(stream: Dictionary): void {
    const source = this.textOf(stream);
    const [first, length] = [this.resolve(stream.get('First')), this.resolve(stream.get('N'))];
    if (typeof first !== 'number' || typeof length !== 'number') throw new Unsure('a bad object stream');
    const index = new Parser(source, 0, this.effort);
    for (let read = 0; read < length; read++) {
      const [number, offset] = [index.value(), index.value()];
      if (typeof number !== 'number' || typeof offset !== 'number' || first + offset < 0)
        throw new Unsure('a bad object stream');
      this.define(number, new Parser(source, first + offset, this.effort).value());
    }
  }

  private define(number: number, value: Value): void {
    if (this.numbered.has(number)) throw new Unsure('an object is defined twice');
    this.numbered.set(number, value);
    this.collect(value);
  }

  private collect(value: Value): void {
    if (value instanceof Map) this.dictionaries.push(value);
    const inside = value instanceof Map ? value.values() : Array.isArray(value) ? value : [];
    for (const each of inside) this.collect(each);
  }
}
