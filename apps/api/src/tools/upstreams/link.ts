import type { JsonObject } from '#evidence';
import { log } from '../../platform/log.js';
import { Stop, type StopSignal } from '../../platform/stop.js';
import { Connection } from './connection.js';
import type { Opener } from './dialing.js';
import type { Description } from './handshake.js';
import { NoRoom } from './local/processes.js';
import { NoAnswer, type Answer, type Notice, type RequestTerms, type Upstream } from './upstream.js';
import { backoffMs, stopAfter, unlessStopped, within } from './waiting.js';
import { StaleConnection, stopped } from './wires/wire.js';

/** How long a request waits for a server whose last connection timed out. The attempt goes on without it. */
const DOUBTFUL_MS = 1000;
/** A connection that lasted this long was no failure, however it ended. */
const LASTED_MS = 10_000;
/** A modern server takes a stream for each. */
const MAX_WATCHED = 256;

export interface LinkTerms {
  open: Opener;
  connectMs: number;
  pingMs: number;
  notice: (notice: Notice) => void;
}

/** Keel's standing with one server: it connects when needed, once for all callers, and backs off when it cannot. */
export class Link {
  lastUsed = performance.now();
  private current: Connection | undefined;
  private connecting: Promise<Connection> | undefined;
  /** The current one, and those that are finishing their last requests. */
  private readonly connections = new Set<Connection>();
  private readonly watchers = new Map<string, number>();
  private readonly closing = new Stop();
  private users = 0;
  private isReleased = false;
  private setback: { reason: NoAnswer; count: number; until: number } | undefined;
  /** How many connections in a row were lost soon after they were made. */
  private losses = 0;
  private rewatching: NodeJS.Timeout | undefined;

  constructor(
    readonly upstream: Upstream,
    private readonly terms: LinkTerms,
  ) {}

  get isIdle(): boolean {
    return this.users === 0 && this.watchers.size === 0 && !this.connecting;
  }

  get isConnected(): boolean {
    return this.current !== undefined;
  }

  /** Lets the next request try to connect at once. */
  endBackoff(): void {
    this.setback = undefined;
  }

  describe(stop: StopSignal): Promise<Description> {
    return this.using(stop, (connection) => Promise.resolve(connection.description));
  }

  request(method: string, params: JsonObject, terms: RequestTerms): Promise<Answer> {
    return this.using(terms.stop, (connection) => connection.request(method, params, terms));
  }

  async watch(uri: string): Promise<() => void> {
    if (this.watchers.size >= MAX_WATCHED && !this.watchers.has(uri))
      throw new NoAnswer('rate_limited', `already has ${MAX_WATCHED} resources watched`, false);
    const watching = new Stop();
    this.watchers.set(uri, (this.watchers.get(uri) ?? 0) + 1);
    watching.whenStopped(() => {
      const others = (this.watchers.get(uri) ?? 0) - 1;
      if (others > 0) return void this.watchers.set(uri, others);
      this.watchers.delete(uri);
      this.current?.unwatch(uri);
    });
    try {
      await this.using(this.closing, (connection) => connection.watch(uri));
    } catch (error) {
      if (this.current) {
        watching.stop();
        throw error;
      }
      // The server is down, and is asked again when it is back.
      this.rewatch();
    }
    return watching.stop;
  }

  /** Closes it once the requests under way have ended. If there are none, resolves when it has closed. */
  async release(): Promise<void> {
    this.isReleased = true;
    if (this.users === 0) await this.close();
  }

  async close(): Promise<void> {
    this.closing.stop();
    clearTimeout(this.rewatching);
    await this.connecting?.catch(() => undefined);
    this.current = undefined;
    for (const connection of this.connections) connection.close();
    await Promise.all([...this.connections].map(({ closed }) => closed));
  }

  private async using<Result>(
    stop: StopSignal,
    use: (connection: Connection) => Promise<Result>,
  ): Promise<Result> {
    this.users++;
    let connection;
    try {
      connection = this.current ?? (await this.connected(stop));
      return await use(connection);
    } catch (error) {
      if (!connection || !(error instanceof StaleConnection)) throw error;
      this.retire(connection);
      return await use(this.current ?? (await this.connected(stop)));
    } finally {
      this.lastUsed = performance.now();
      if (--this.users === 0 && this.isReleased) void this.close();
    }
  }

  private async connected(stop: StopSignal): Promise<Connection> {
    const { setback } = this;
    if (stop.stopped || this.closing.stopped) throw stopped(false);
    if (setback && performance.now() < setback.until) throw setback.reason;
    this.connecting ??= this.connect().finally(() => (this.connecting = undefined));
    const waiting = unlessStopped(this.connecting, stop);
    const isDoubtful = setback?.reason.failure === 'timeout';
    const connection = await (isDoubtful ? within(DOUBTFUL_MS, waiting) : waiting);
    if (connection) return connection;
    throw isDoubtful ? setback.reason : stopped(false);
  }

  private async connect(): Promise<Connection> {
    const { open, connectMs, pingMs, notice } = this.terms;
    const attempt = new Stop();
    const timer = setTimeout(attempt.stop, connectMs);
    const withdraw = this.closing.whenStopped(attempt.stop);
    let connection: Connection | undefined;
    try {
      const unusable = () => connection && this.retire(connection);
      const opened = (connection = new Connection(await open({ notice, unusable }, attempt), pingMs));
      this.connections.add(opened);
      void opened.closed.then(() => this.connections.delete(opened));
      await opened.listen();
      this.adopt(opened);
      return opened;
    } catch (error) {
      throw this.failed(
        attempt.stopped
          ? new NoAnswer('timeout', `was not ready within ${connectMs / 1000} seconds`, false)
          : error,
      );
    } finally {
      clearTimeout(timer);
      withdraw();
    }
  }

  private adopt(connection: Connection): void {
    this.current = connection;
    this.setback = undefined;
    stopAfter(LASTED_MS).whenStopped(() => this.current === connection && (this.losses = 0));
    for (const uri of this.watchers.keys()) connection.watch(uri).catch(() => undefined);
    this.terms.notice({ type: 'connected' });
  }

  /** Whatever became of the handshake, no caller's request was sent. */
  private failed(error: unknown): unknown {
    if (!(error instanceof NoAnswer) || error instanceof NoRoom) return error;
    if (this.closing.stopped) return stopped(false);
    const reason = new NoAnswer(
      error.failure === 'cut_short' ? 'unreachable' : error.failure,
      error.message,
      false,
    );
    const count = (this.setback?.count ?? 0) + 1;
    this.setback = { reason, count, until: performance.now() + backoffMs(count) };
    const { projectId, slug } = this.upstream;
    if (count === 1)
      log.warn(
        { project_id: projectId, server: slug, reason: reason.message },
        'an MCP server could not be connected to',
      );
    return reason;
  }

  private retire(connection: Connection): void {
    connection.retire();
    if (this.current !== connection) return;
    this.current = undefined;
    this.rewatch();
  }

  /** A watcher makes no request that would reconnect for it. */
  private rewatch(): void {
    if (this.watchers.size === 0 || this.closing.stopped) return;
    clearTimeout(this.rewatching);
    this.rewatching = setTimeout(() => {
      if (!this.current && this.watchers.size > 0) this.connected(this.closing).catch(() => this.rewatch());
    }, backoffMs(++this.losses));
  }
}
