import { setImmediate as nextTurn } from 'node:timers/promises';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import pg from 'pg';
import { Database } from '../platform/database/database.js';
import { unavailable } from '../platform/errors.js';

export const PAGE_ROWS = 200;
/** How long bulk work keeps the event loop before live calls get a turn. */
const SLICE_MS = 1;
const MAX_REQUESTS = 8;
const MAX_REQUESTS_PER_PROJECT = 4;
/** Beside the requests: exports and the checkpoint schedule. */
const BACKGROUND_CONNECTIONS = 4;

/** Reads much of one project, in bounded memory, on a connection of its own under row-level security. */
export class ProjectReader {
  private sliceStarted = performance.now();

  constructor(
    private readonly client: pg.PoolClient,
    readonly projectId: string,
    private readonly signal: AbortSignal | undefined,
    readonly close: () => void,
  ) {}

  /** In `text`, `$1` is the project, and `values` begin at `$2`. */
  async rows<Row extends object>(text: string, ...values: unknown[]): Promise<Row[]> {
    this.signal?.throwIfAborted();
    return (await this.client.query<Row>(text, [this.projectId, ...values])).rows;
  }

  /** Runs a statement that takes no values, such as one about a cursor. */
  async command<Row extends object>(text: string): Promise<Row[]> {
    this.signal?.throwIfAborted();
    return (await this.client.query<Row>(text)).rows;
  }

  /** Gives `items` one by one, and lets live calls run in between. */
  async *paced<Item>(items: Iterable<Item>): AsyncGenerator<Item> {
    for (const item of items) {
      if (performance.now() - this.sliceStarted > SLICE_MS) {
        await nextTurn();
        this.sliceStarted = performance.now();
      }
      yield item;
    }
  }
}

/** Lends readers from a pool that no live call uses. */
@Injectable()
export class ProjectReaders implements OnApplicationShutdown {
  private readonly pool: pg.Pool;
  private readonly requests: string[] = [];

  constructor(database: Database) {
    // The ledger's role and column types, without the time limit that suits its short queries.
    const max = MAX_REQUESTS + BACKGROUND_CONNECTIONS;
    this.pool = new pg.Pool({ ...database.ledgerPool.options, max, query_timeout: undefined });
  }

  /** For background work, which limits its own concurrency. The caller must `close` the reader. */
  async open(projectId: string, signal?: AbortSignal, onClose = () => {}): Promise<ProjectReader> {
    const client = await this.pool.connect();
    let closed = false;
    const reader = new ProjectReader(client, projectId, signal, () => {
      if (closed) return;
      closed = true;
      client.release(true); // which also ends its cursors and any transaction
      onClose();
    });
    try {
      await reader.rows("SELECT set_config('keel.project_id', $1, false)");
      return reader;
    } catch (error) {
      client.release(true);
      throw error;
    }
  }

  /** For work that a caller waits for, which is refused when too much of it is under way. */
  async openForRequest(projectId: string): Promise<ProjectReader> {
    const ofProject = this.requests.filter((each) => each === projectId);
    if (this.requests.length >= MAX_REQUESTS || ofProject.length >= MAX_REQUESTS_PER_PROJECT)
      throw unavailable('Too many integrity checks and direct exports are running. Try again shortly.');
    this.requests.push(projectId);
    const leave = () => void this.requests.splice(this.requests.indexOf(projectId), 1);
    return this.open(projectId, undefined, leave).catch((error: unknown) => {
      leave();
      throw error;
    });
  }

  onApplicationShutdown(): void {
    // Not awaited: it ends once the background work, which is stopped later, has closed its readers.
    void this.pool.end();
  }
}
