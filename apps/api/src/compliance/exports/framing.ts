import { Zip, ZipDeflate } from 'fflate';
import { csvLine } from '../../platform/csv.js';
import type { Section, Source, Tally } from './source.js';

const PIECE_CHARACTERS = 32 * 1024;
/** A zip's sizes and offsets have 32 bits. */
const MAX_ZIP_BYTES = 2 ** 32 - 2 ** 20;

/** A failure whose message is meant for whoever asked for the export. */
export class ExportFailure extends Error {}

export async function* counted<Row>(rows: AsyncIterable<Row>, tally: Tally): AsyncGenerator<Row> {
  for await (const row of rows) {
    tally.records++;
    yield row;
  }
}

/** The inside of a JSON list or object: one item to a line, and the closing bracket left a line of its own. */
export async function* itemLines<Item>(
  items: AsyncIterable<Item>,
  render: (item: Item) => string = (item) => JSON.stringify(item),
): AsyncGenerator<string> {
  let separator = '\n';
  for await (const item of items) {
    yield separator + render(item);
    separator = ',\n';
  }
  yield '\n';
}

/** A member that follows others in a JSON object, and holds a list. */
export async function* jsonList(name: string, rows: AsyncIterable<object>): AsyncGenerator<string> {
  yield `,"${name}":[`;
  yield* itemLines(rows);
  yield ']';
}

/** An object's text without its closing brace, so that more members can follow. */
export const opened = (members: object) => JSON.stringify(members).slice(0, -1);

export function closing({ check }: Source, tally: Tally): string {
  return `,"record_count":${tally.records},"chain_integrity":${JSON.stringify(check.report)}}\n`;
}

export async function* jsonLines(section: Section, source: Source, tally: Tally, tag = {}) {
  for await (const row of counted(section.rows(source), tally))
    yield `${JSON.stringify({ ...tag, ...row })}\n`;
}

export async function* csvLines(section: Section, source: Source, tally: Tally) {
  yield csvLine(section.columns);
  for await (const row of counted(section.rows(source), tally))
    yield csvLine(section.columns.map((column) => row[column]));
}

/** Joins short texts into pieces that are worth compressing or sending. */
export async function* encoded(texts: AsyncIterable<string>): AsyncGenerator<Buffer> {
  let waiting = '';
  for await (const text of texts) {
    waiting += text;
    if (waiting.length < PIECE_CHARACTERS) continue;
    yield Buffer.from(waiting);
    waiting = '';
  }
  if (waiting) yield Buffer.from(waiting);
}

export async function* zipped(
  files: [name: string, lines: AsyncIterable<string>][],
): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    ready.push(bytes);
  });
  let size = 0;
  for (const [name, lines] of files) {
    const file = new ZipDeflate(name);
    zip.add(file);
    for await (const piece of encoded(lines)) {
      if ((size += piece.length) > MAX_ZIP_BYTES)
        throw new ExportFailure('A zip holds at most 4 GB. Narrow the window, or ask for the json format.');
      file.push(piece);
      yield* ready.splice(0);
    }
    file.push(new Uint8Array(), true);
  }
  zip.end();
  yield* ready;
}
