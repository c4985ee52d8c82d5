// Rows as one array for each column, in Postgres's binary format. Postgres reads that in under half the time
// that the same rows take as JSON, and `pg` can only write arrays as text.
import pg from 'pg';
import { takeJsonText } from './json-text.js';

const { BOOL, INT4, INT8, JSON: JSON_TYPE, TEXT, TIMESTAMPTZ, UUID } = pg.types.builtins;

const POSTGRES_EPOCH_MS = Date.UTC(2000, 0);
const WORD = 2 ** 32;
const NULL_LENGTH = -1;
/** Enough for an array's header, or for any value but a text. */
const FIXED_ROOM = 20;
const FIRST_CAPACITY = 256 * 1024;
/** A loop is quicker than a call into Node for a text up to this long. */
const SHORT_TEXT = 40;

/** Postgres would store these escapes, and then fail whatever query looks inside the value. */
const UNREADABLE_ESCAPE = /(?<!\\)(?:\\\\)*\\u(?:0000|d[89a-f])/;

const HEX_DIGITS = Int8Array.from({ length: 128 }, (_, code) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(code).toLowerCase()),
);
const UUID_BYTE_OFFSETS = [0, 2, 4, 6, 9, 11, 14, 16, 19, 21, 24, 26, 28, 30, 32, 34];

const unfit = (type: string) => new TypeError(`A value cannot be stored as ${type}`);

class Writer {
  bytes = Buffer.allocUnsafeSlow(FIRST_CAPACITY);
  end = 0;
  private view = new DataView(this.bytes.buffer);

  reserve(more: number): void {
    if (this.end + more <= this.bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * (this.end + more));
    this.bytes.copy(larger, 0, 0, this.end);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }

  word(value: number): void {
    this.view.setInt32(this.end, value);
    this.end += 4;
  }

  bool(value: unknown): void {
    if (typeof value !== 'boolean') throw unfit('boolean');
    this.word(1);
    this.bytes[this.end++] = value ? 1 : 0;
  }

  int4(value: unknown): void {
    if (typeof value !== 'number' || (value | 0) !== value) throw unfit('integer');
    this.word(4);
    this.word(value);
  }

  int8(value: unknown): void {
    if (typeof value !== 'number' || !Number.isInteger(value) || Math.abs(value) >= 2 ** 63)
      throw unfit('bigint');
    this.word(8);
    this.word(Math.floor(value / WORD));
    this.word(value);
  }

  /** As microseconds, which a double cannot hold exactly for distant years, so each half is scaled alone. */
  time(value: unknown): void {
    const milliseconds = value instanceof Date ? value.getTime() - POSTGRES_EPOCH_MS : NaN;
    if (Number.isNaN(milliseconds)) throw unfit('timestamptz');
    const high = Math.floor(milliseconds / WORD);
    const low = (milliseconds - high * WORD) * 1000;
    this.word(8);
    this.word(high * 1000 + Math.floor(low / WORD));
    this.word(low);
  }

  uuid(value: unknown): void {
    if (typeof value !== 'string' || value.length !== 36) throw unfit('uuid');
    this.word(16);
    for (const at of UUID_BYTE_OFFSETS) {
      const byte =
        ((HEX_DIGITS[value.charCodeAt(at)] ?? -1) << 4) | (HEX_DIGITS[value.charCodeAt(at + 1)] ?? -1);
      if (byte < 0) throw unfit('uuid');
      this.bytes[this.end++] = byte;
    }
  }

  text(value: unknown): void {
    if (typeof value !== 'string') throw unfit('text');
    this.reserve(4 + value.length * 3);
    const length = this.shortAscii(value) ?? this.utf8(value);
    this.word(length);
    this.end += length;
  }

  json(value: unknown): void {
    const text = takeJsonText(value);
    if (text.includes('\\u') && UNREADABLE_ESCAPE.test(text)) throw unfit('json');
    this.text(text);
  }

  private shortAscii(text: string): number | undefined {
    if (text.length > SHORT_TEXT) return undefined;
    const { bytes, end } = this;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code > 0x7f) return undefined;
      bytes[end + 4 + at] = code;
    }
    return text.length;
  }

  private utf8(text: string): number {
    // Encoding would replace half of a surrogate pair, and what is stored would not be what was hashed.
    if (!text.isWellFormed()) throw unfit('text');
    return this.bytes.write(text, this.end + 4);
  }
}

const TYPES = new Map<number, { sql: string; write: (writer: Writer, value: unknown) => void }>([
  [BOOL, { sql: 'boolean', write: (writer, value) => writer.bool(value) }],
  [INT4, { sql: 'integer', write: (writer, value) => writer.int4(value) }],
  [INT8, { sql: 'bigint', write: (writer, value) => writer.int8(value) }],
  [JSON_TYPE, { sql: 'json', write: (writer, value) => writer.json(value) }],
  [TEXT, { sql: 'text', write: (writer, value) => writer.text(value) }],
  [TIMESTAMPTZ, { sql: 'timestamptz', write: (writer, value) => writer.time(value) }],
  [UUID, { sql: 'uuid', write: (writer, value) => writer.uuid(value) }],
]);

export interface Column {
  name: string;
  oid: number;
  /** The type's name in SQL. */
  sql: string;
  write: (writer: Writer, value: unknown) => void;
}

/** A column, from its description in a query's result. */
export function toColumn({ name, dataTypeID: oid }: Pick<pg.FieldDef, 'name' | 'dataTypeID'>): Column {
  const type = TYPES.get(oid);
  if (!type) throw new Error(`The column ${name} has a type (${oid}) with no binary form here`);
  return { name, oid, sql: type.sql, write: type.write };
}

let writer = new Writer();

/** A query's parameters: an array for each column of each set of rows. Throws on a value that does not fit. */
export function toBinaryArrays(sets: { columns: readonly Column[]; rows: readonly object[] }[]): Buffer[] {
  const ends: number[] = [];
  writer.end = 0;
  for (const { columns, rows } of sets) {
    for (const { name, oid, write } of columns) {
      writer.reserve(FIXED_ROOM);
      writer.word(1); // dimensions
      writer.word(1); // may hold nulls
      writer.word(oid);
      writer.word(rows.length);
      writer.word(1); // the first index
      for (const row of rows) {
        const value = (row as Record<string, unknown>)[name];
        writer.reserve(FIXED_ROOM);
        if (value == null) writer.word(NULL_LENGTH);
        else write(writer, value);
      }
      ends.push(writer.end);
    }
  }
  const whole = Buffer.from(writer.bytes.subarray(0, writer.end));
  if (writer.bytes.length > 16 * FIRST_CAPACITY) writer = new Writer();
  return ends.map((end, index) => whole.subarray(ends[index - 1] ?? 0, end));
}
