import { isOutage } from '../platform/database/outage.js';
import { ChainDraft, type EntryRow, type Head, type LedgerEvent } from './chain.js';
import { StaleConfig, type ProjectConfig } from './config.js';
import { keyOf, type RowRef, type Table, type TenantRow } from './table.js';

/** A row, if there is one. It comes at once if it is in memory. */
type Found<Row> = Row | undefined | Promise<Row | undefined>;

/** What a command sees of its project, with the effects of the commands before it in the batch. */
export interface LedgerTx {
  readonly projectId: string;
  readonly now: Date;
  readonly config: ProjectConfig;
  /** Throws `StaleConfig` unless `config`, read earlier, is still the configuration in force. */
  requireConfig(config: ProjectConfig): void;
  get<Row extends TenantRow>(table: Table<Row>, key: string): Found<Readonly<Row>>;
  /** Inserts or replaces a whole row. A command that does so must also append an event. */
  put<Row extends TenantRow>(table: Table<Row>, row: NoInfer<Row>): void;
  append(event: LedgerEvent): EntryRow;
}

/** A change to a project. It is run again if another replica wrote first, so it acts only through `tx`. */
export type Command<Result> = (tx: LedgerTx) => Result | Promise<Result>;

/** Commands decided in memory, one after another, to be written together. */
export class Batch implements LedgerTx {
  readonly draft: ChainDraft;
  readonly hotReads: RowRef[] = [];
  private readonly written = new Map<Table, Map<string, TenantRow>>();
  private undo: (() => void)[] = [];

  constructor(
    head: Head,
    readonly config: ProjectConfig,
    private readonly readCommitted: (table: Table, key: string) => Found<TenantRow>,
  ) {
    this.draft = new ChainDraft(head);
  }

  get projectId(): string {
    return this.config.projectId;
  }

  get now(): Date {
    return this.draft.now;
  }

  get rows(): [Table, TenantRow[]][] {
    return [...this.written]
      .filter(([, rows]) => rows.size > 0)
      .map(([table, rows]) => [table, [...rows.values()]]);
  }

  /** Runs one command. If it throws, it leaves no trace in the batch. */
  async run(command: Command<unknown>): Promise<PromiseSettledResult<unknown>> {
    const entriesBefore = this.draft.entries.length;
    this.undo = [];
    try {
      const value = await command(this);
      if (this.undo.length > 0 && this.draft.entries.length === entriesBefore) {
        throw new Error('A ledger command changed rows without appending an event');
      }
      return { status: 'fulfilled', value };
    } catch (reason) {
      if (isOutage(reason)) throw reason;
      this.draft.entries.length = entriesBefore;
      for (const step of this.undo.reverse()) step();
      return { status: 'rejected', reason };
    }
  }

  requireConfig(config: ProjectConfig): void {
    if (config.version !== this.config.version) throw new StaleConfig();
  }

  get<Row extends TenantRow>(table: Table<Row>, key: string): Found<Row> {
    const written = this.written.get(table)?.get(key);
    if (!written && table.hot) this.hotReads.push([table, key]);
    return (written ?? this.readCommitted(table, key)) as Found<Row>;
  }

  put<Row extends TenantRow>(table: Table<Row>, row: Row): void {
    const rows = this.written.get(table) ?? new Map<string, TenantRow>();
    const key = keyOf(table, row);
    const before = rows.get(key);
    this.undo.push(() => (before ? rows.set(key, before) : rows.delete(key)));
    this.written.set(table, rows.set(key, row));
  }

  append(event: LedgerEvent): EntryRow {
    return this.draft.append(event);
  }
}
