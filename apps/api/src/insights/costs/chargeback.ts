import { csvLine } from '../../platform/csv.js';
import type { Grouping, Row } from './tally.js';
import type { Window } from './window.js';

export const MAX_CHARGEBACK_ROWS = 100_000;

/** One row more than is allowed, which shows whether there are too many. */
export const CHARGEBACK = {
  by: ['project_id', 'subject_type', 'subject_id', 'team', 'provider', 'model'],
  figures: [
    'spend_usd_micros',
    'request_count',
    'estimated_spend_usd_micros',
    'unpriced_count',
    'input_tokens',
    'output_tokens',
  ],
  limit: MAX_CHARGEBACK_ROWS + 1,
} as const satisfies Grouping;

const COLUMNS = [
  'from',
  'to',
  'project_id',
  'project_name',
  'subject_type',
  'subject_id',
  'provider',
  'model',
  'request_count',
  'input_tokens',
  'output_tokens',
  'spend_usd',
  'spend_usd_micros',
  'estimated_spend_usd_micros',
  'unpriced_count',
  // Sheets and scripts read columns by position, so new ones go last.
  'subject_name',
  'team',
] as const;

/** Without it, Excel reads the file in the machine's own code page. */
const BYTE_ORDER_MARK = '\ufeff';

export function* chargebackLines(
  { from, to }: Window,
  projectNames: Map<string, string>,
  rows: (Row<typeof CHARGEBACK> & { subject_name: string })[],
): Generator<string> {
  yield BYTE_ORDER_MARK + csvLine(COLUMNS);
  for (const row of rows) {
    const spend_usd = (row.spend_usd_micros / 1e6).toFixed(6);
    const cells = { ...row, from, to, project_name: projectNames.get(row.project_id), spend_usd };
    yield csvLine(COLUMNS.map((column) => cells[column]));
  }
}
