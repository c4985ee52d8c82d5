import type { EntryRow } from '../../ledger/chain.js';
import type { Permit, StateRow } from '../../permits/permit.js';
import type { Run } from '../integrity/run.js';
import { PAGE_ROWS, type ProjectReader } from '../project-reader.js';
import { headOf, permitsById } from '../stored-rows.js';
import { Conditions, PERMITS_WITH_STATE } from './conditions.js';
import { PERMIT_FILTERS, type Filters } from './filters.js';

export interface SelectedPermit {
  permit: Permit;
  /** False for a permit that the filters exclude, but whose closure is in the run. */
  selected: boolean;
}

export interface Wanted {
  filters: Filters;
  /** The first instant that is left out. */
  to: Date;
  /** `closed`: also the permits whose closures lie in the run, as a bundle with chain entries needs. */
  permits: 'none' | 'selected' | 'closed';
}

const closedIn = (conditions: Conditions, { first, last }: Run) => `p.id::text IN (
  SELECT resource_id FROM chain_entries WHERE project_id = $1 AND event_type = 'permit.closed'
  AND sequence_number BETWEEN ${conditions.value(first)} AND ${conditions.value(last)})`;

/**
 * What an export holds, fixed at one moment while calls go on.
 *
 * The run of the chain reaches the last event of every permit in the export, and the permits' states are
 * copied in the snapshot that measured it, so each state is exactly what the run gives. The copy is a held
 * cursor: a snapshot kept open for a whole export would stop Postgres from pruning the chain head's row,
 * and slow every call.
 */
export class Selection {
  /** The entries dated within the window. */
  window: Run = { first: 1, last: 0 };
  /** The entries that the export covers. */
  run: Run = this.window;

  private constructor(
    private readonly reader: ProjectReader,
    private readonly wanted: Wanted,
    private readonly typesInCategory: string[],
  ) {}

  static async fix(reader: ProjectReader, wanted: Wanted): Promise<Selection> {
    await reader.command('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
    const selection = new Selection(reader, wanted, await Conditions.typesInCategory(reader, wanted.filters));
    selection.window = await selection.measureWindow();
    selection.run = await selection.measureRun();
    if (wanted.permits !== 'none') await selection.holdStates();
    await reader.command('COMMIT');
    return selection;
  }

  /** The permits, in the order in which they were decided. One pass at a time. */
  async *permits(): AsyncGenerator<SelectedPermit> {
    const { reader } = this;
    await reader.command('MOVE ABSOLUTE 0 IN states');
    for (;;) {
      const states = await reader.command<StateRow & { selected: boolean }>(`FETCH ${PAGE_ROWS} FROM states`);
      if (states.length === 0) return;
      const rows = await permitsById(
        reader,
        states.map(({ permit_id }) => permit_id),
      );
      for await (const { selected, ...state } of reader.paced(states)) {
        const row = rows.get(state.permit_id);
        if (row) yield { permit: { ...row, state }, selected };
      }
    }
  }

  /** Pages of the run's entries that pass the filters, and `test` of `e`. */
  events(test = 'true'): AsyncGenerator<EntryRow[]> {
    const conditions = this.conditions();
    return this.entries(this.run, conditions, `${conditions.event()} AND ${test}`);
  }

  /** Pages of the window's entries that pass `test` of `e`, whatever the other filters. */
  changes(test: string): AsyncGenerator<EntryRow[]> {
    return this.entries(this.window, this.conditions(), test);
  }

  private async *entries({ first, last }: Run, { values }: Conditions, test: string) {
    const [from, to] = [values.length + 2, values.length + 3];
    for (let next: number | undefined = first; next !== undefined;) {
      const page: EntryRow[] = await this.reader.rows(
        `SELECT * FROM chain_entries e WHERE project_id = $1 AND sequence_number BETWEEN $${from} AND $${to}
         AND ${test} ORDER BY sequence_number LIMIT ${PAGE_ROWS}`,
        ...values,
        next,
        last,
      );
      yield page;
      const full = page[PAGE_ROWS - 1];
      next = full && full.sequence_number + 1;
    }
  }

  /** Bounded by the entries outside it, so that one deleted at an edge is missing from the inside. */
  private async measureWindow(): Promise<Run> {
    const edge = async (aggregate: 'min' | 'max', comparison: '<' | '>=', time: Date) => {
      const [row] = await this.reader.rows<{ edge: number | null }>(
        `SELECT ${aggregate}(sequence_number) AS edge FROM chain_entries WHERE project_id = $1 AND created_at ${comparison} $2`,
        time,
      );
      return row?.edge;
    };
    const { created_at_from: from } = this.wanted.filters;
    const before = from && (await edge('max', '<', from));
    const after = await edge('min', '>=', this.wanted.to);
    return { first: (before ?? 0) + 1, last: after ? after - 1 : await headOf(this.reader) };
  }

  private async measureRun(): Promise<Run> {
    const narrowed = PERMIT_FILTERS.some((name) => this.wanted.filters[name] !== undefined);
    if (!narrowed && this.wanted.permits === 'none') return this.window;
    const selected = await this.span((conditions) => this.isSelected(conditions));
    if (narrowed && !selected) return { first: this.window.first, last: this.window.first - 1 };
    const base = (narrowed && selected) || this.window;
    const run = { first: base.first, last: Math.max(base.last, selected?.last ?? 0) };
    // Each closure that the run takes in brings a permit, whose own last event may lie further on.
    for (let first = run.first; this.wanted.permits === 'closed' && first <= run.last;) {
      const closed = await this.span((conditions) => closedIn(conditions, { first, last: run.last }));
      first = run.last + 1;
      run.last = Math.max(run.last, closed?.last ?? 0);
    }
    return run;
  }

  /** From the first decision to the last event of the permits that pass a test. */
  private async span(test: (conditions: Conditions) => string): Promise<Run | undefined> {
    const conditions = this.conditions();
    const [span] = await this.reader.rows<Run>(
      `SELECT min(p.sequence_number) AS first, max(s.last_sequence_number) AS last FROM ${PERMITS_WITH_STATE}
       WHERE p.project_id = $1 AND ${test(conditions)} HAVING count(*) > 0`,
      ...conditions.values,
    );
    return span;
  }

  private async holdStates(): Promise<void> {
    const conditions = this.conditions();
    const tests = [this.isSelected(conditions)];
    if (this.wanted.permits === 'closed') tests.push(closedIn(conditions, this.run));
    // A union, where an OR would have Postgres search the closures again for every permit.
    const chosen = tests.map(
      (test, index) => `SELECT p.id, p.sequence_number, ${String(index === 0)} AS selected
        FROM ${PERMITS_WITH_STATE} WHERE p.project_id = $1 AND ${test}`,
    );
    await this.reader.rows(
      `DECLARE states SCROLL CURSOR WITH HOLD FOR SELECT s.*, c.selected FROM (
         SELECT id, sequence_number, bool_or(selected) AS selected FROM (${chosen.join(' UNION ALL ')}) chosen GROUP BY 1, 2
       ) c JOIN permit_states s ON s.project_id = $1 AND s.permit_id = c.id ORDER BY c.sequence_number`,
      ...conditions.values,
    );
  }

  private isSelected(conditions: Conditions): string {
    const { first, last } = this.window;
    return `p.sequence_number BETWEEN ${conditions.value(first)} AND ${conditions.value(last)} AND ${conditions.permit()}`;
  }

  private conditions(): Conditions {
    return new Conditions(this.wanted.filters, this.typesInCategory);
  }
}
