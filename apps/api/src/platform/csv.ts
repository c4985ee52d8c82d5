import { stringify } from 'csv-stringify/sync';

/**
 * One CSV line, ending in CRLF. Text that a spreadsheet would run as a formula gets a leading apostrophe;
 * numbers stay numbers, and objects become JSON.
 */
export function csvLine(cells: readonly unknown[]): string {
  return stringify([cells], {
    escape_formulas: true,
    record_delimiter: 'windows',
    // Some locales split on semicolons or tabs, which would let a formula begin in mid-cell.
    quoted_match: /[;\t\r\n]|^\s/,
    cast: { boolean: String, date: (date) => date.toISOString() },
  });
}
