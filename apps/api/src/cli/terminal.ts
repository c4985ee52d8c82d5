import { printable } from '#evidence';

/** JSON that parses back to `value`, and holds nothing that a terminal would obey. */
export function printableJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, null, indent).split('\n').map(printable).join('\n');
}

export type Cell = string | number | boolean | null | undefined;

const cellText = (cell: Cell) =>
  printable(typeof cell === 'boolean' ? (cell ? 'yes' : 'no') : String(cell ?? '-'));

/** Rows as lines, with their columns aligned. */
export function aligned(rows: Cell[][]): string[] {
  const texts = rows.map((row) => row.map(cellText));
  const widths: number[] = [];
  for (const row of texts)
    row.forEach((text, column) => (widths[column] = Math.max(widths[column] ?? 0, text.length)));
  return texts.map((row) =>
    row
      .map((text, column) => text.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}

/** A table whose headings are the names in `rowOf`'s result, or the line `ifEmpty`. */
export function table<Item>(
  items: Item[],
  ifEmpty: string,
  rowOf: (item: Item) => Record<string, Cell>,
): string[] {
  const rows = items.map(rowOf);
  return rows[0] ? aligned([Object.keys(rows[0]), ...rows.map((row) => Object.values(row))]) : [ifEmpty];
}

/** Micro-dollars, exactly: `$12.50`, `$0.00021`. */
export function dollars(micros: number | null | undefined): string | undefined {
  if (micros == null) return undefined;
  const digits = String(Math.abs(micros)).padStart(7, '0');
  return `${micros < 0 ? '-' : ''}$${digits.slice(0, -6)}.${digits.slice(-6).replace(/0{1,4}$/, '')}`;
}

export const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Text as it was laid out. `printable` would show its line ends and tabs as escapes. */
export const textLines = (text: string) => text.replaceAll('\t', '  ').split(/\r?\n/);

export const toSecond = (time: string | null | undefined) => time?.replace(/\.\d+Z$/, 'Z');

/** A word as a POSIX shell must be given it. */
export const shellWord = (word: string) =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
