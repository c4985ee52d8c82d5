import { Socket } from 'node:net';
import pg from 'pg';
import { log } from '../log.js';

const BEAT_MS = 1000;
/** Counted in beats and not in time, so that a busy event loop is not taken for a silent database. */
const SILENT_BEATS = 5;

const stall = () => new Error('Connection terminated: the database does not answer');

/**
 * Notices a database that has gone silent, which a time limit on queries could not tell from a slow query.
 * It then breaks every connection, so that whoever waits on one fails, and refuses new ones until it is answered.
 */
export class StallWatch {
  private readonly sockets = new Set<Socket>();
  private readonly probe: pg.Pool;
  private readonly timer = setInterval(() => this.beat(), BEAT_MS).unref();
  private unanswered = 0;
  private stalled = false;

  constructor(url: string) {
    this.probe = new pg.Pool({
      connectionString: url,
      max: 1,
      stream: () => this.watched(),
      onConnect: (client) => void client.on('error', () => {}),
    }).on('error', () => {});
  }

  /** For the `stream` option of a pool. */
  readonly socket = (): Socket => {
    const socket = this.watched();
    if (this.stalled) process.nextTick(() => socket.destroy(stall()));
    return socket;
  };

  async close(): Promise<void> {
    await this.probe.end();
    clearInterval(this.timer);
  }

  private watched(): Socket {
    const socket = new Socket();
    this.sockets.add(socket);
    return socket.once('close', () => this.sockets.delete(socket));
  }

  private beat(): void {
    if (this.unanswered++ === 0) {
      void this.ask();
    } else if (this.unanswered > SILENT_BEATS) {
      if (!this.stalled) log.warn('the database does not answer; refusing requests until it does');
      this.stalled = true;
      for (const socket of this.sockets) socket.destroy(stall());
    }
  }

  private async ask(): Promise<void> {
    try {
      await this.probe.query('SELECT');
      if (this.stalled) log.info('the database answers again');
      this.stalled = false;
    } catch {
      // A connection that is refused or lost fails its own query at once.
    }
    this.unanswered = 0;
  }
}
