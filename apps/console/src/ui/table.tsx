import { useState, type MouseEvent, type ReactNode } from 'react';

export interface Column<Row> {
  head: string;
  cell: (row: Row) => ReactNode;
  /** `wide` columns are left out on a phone. A `rest` column takes the width that the others leave. */
  kind?: 'number' | 'actions' | 'wide' | 'number wide' | 'rest wide';
}

interface TableProps<Row> {
  label: string;
  rows: readonly Row[];
  rowKey: (row: Row, index: number) => string | number;
  columns: (Column<Row> | false)[];
  empty?: ReactNode;
}

/** A click anywhere in a row follows its `row-link`, which is also the way in by keyboard. */
function followRowLink({ target, currentTarget }: MouseEvent<HTMLElement>): void {
  if (!(target instanceof Element) || target.closest('a, button, input, dialog')) return;
  if (getSelection()?.isCollapsed !== false) currentTarget.querySelector<HTMLElement>('.row-link')?.click();
}

export function Table<Row>({ label, rows, rowKey, columns, empty }: TableProps<Row>) {
  if (rows.length === 0) return empty;
  const shown = columns.filter((column) => column !== false);
  return (
    <div className="table" role="group" aria-label={label} tabIndex={0}>
      <table aria-label={label}>
        <thead>
          <tr>
            {shown.map(({ head, kind }) => (
              <th key={head} scope="col" className={kind}>
                {kind === 'actions' ? <span className="unseen">{head}</span> : head}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={rowKey(row, index)} onClick={followRowLink}>
              {shown.map(({ head, kind, cell }) => (
                <td key={head} className={kind}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

interface PagedProps<Row> {
  rows: readonly Row[];
  size: number;
  children: (shown: Row[]) => ReactNode;
}

/** A list that has been read whole, and is too long to draw at once. */
export function Paged<Row>({ rows, size, children }: PagedProps<Row>) {
  const [most, setMost] = useState(size);
  return (
    <>
      {children(rows.slice(0, most))}
      {rows.length > most && (
        <button type="button" className="more" onClick={() => setMost(most + size)}>
          Show more
        </button>
      )}
    </>
  );
}

interface Pages {
  hasNextPage: boolean;
  isFetchingNextPage: boolean;
  fetchNextPage: () => Promise<unknown>;
}

export function More({ pages }: { pages: Pages }) {
  return (
    pages.hasNextPage && (
      <button
        type="button"
        className="more"
        disabled={pages.isFetchingNextPage}
        onClick={() => void pages.fetchNextPage()}
      >
        Show more
      </button>
    )
  );
}
