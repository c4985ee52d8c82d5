import { Unsure } from './effort.js';
import type { PdfObjects } from './objects.js';
import type { Dictionary } from './syntax.js';

const TABLE_ENTRY = /(?<!\d)(\d{1,20})[\0\s]{1,8}\d{1,10}[\0\s]{1,8}n/g;
/** Reading a row takes about as long as scanning this many bytes. */
const ROW_EFFORT = 32;
const [NO_PREDICTION, FROM_ROW_ABOVE] = [0, 2];

const isWidth = (value: unknown): value is number =>
  typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= 8;

function* offsetsInStream(stream: Dictionary, pdf: PdfObjects): Generator<number> {
  const [kind, offset, rest] = pdf.listAt(stream, 'W');
  if (kind !== 1 || !isWidth(offset) || !isWidth(rest)) throw new Unsure('an unusual index');
  const width = kind + offset + rest;
  const [parameters] = pdf.listAt(stream, 'DecodeParms');
  const predicted = parameters instanceof Map;
  if (
    predicted &&
    (parameters.size !== 2 || parameters.get('Predictor') !== 12 || parameters.get('Columns') !== width)
  )
    throw new Unsure('an unusual predictor');
  const bytes = pdf.bytesOf(stream);
  let row: number[] = [];
  for (let at = 0; at < bytes.length; at += width) {
    pdf.effort.spend(ROW_EFFORT);
    const prediction = predicted ? bytes[at++] : NO_PREDICTION;
    if (prediction !== NO_PREDICTION && prediction !== FROM_ROW_ABOVE)
      throw new Unsure('an unusual predictor');
    const above = prediction === FROM_ROW_ABOVE ? row : [];
    row = Array.from(bytes.subarray(at, at + width), (byte, column) => (byte + (above[column] ?? 0)) % 256);
    if (row[0] === 1) yield row.slice(1, 1 + offset).reduce((sum, byte) => sum * 256 + byte, 0);
  }
}

/** An index that points into the middle of `15 0 obj` makes a reader take it for object 5, and us for 15. */
export function checkCrossReferences(pdf: PdfObjects): void {
  const check = (offset: number) => {
    if (pdf.insideNumbers.has(offset)) throw new Unsure('the index renumbers an object');
  };
  for (const [, offset] of pdf.source.matchAll(TABLE_ENTRY)) check(Number(offset));
  for (const stream of pdf.streams)
    if (stream.has('W')) for (const offset of offsetsInStream(stream, pdf)) check(offset);
}
