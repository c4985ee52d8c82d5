import type { JsonObject } from '#evidence';
import { Stop } from '../../platform/stop.js';
import type { Channel } from './channel.js';
import type { Opened } from './dialing.js';
import type { Description } from './handshake.js';
import { LegacySession } from './legacy-session.js';
import { ModernSession } from './modern-session.js';
import type { Session } from './session.js';
import { NoAnswer, type Answer, type RequestTerms } from './upstream.js';
import { stopAfter } from './waiting.js';

/** One open connection to a server, from its handshake until it is closed. */
export class Connection {
  readonly description: Description;
  /** Resolves once it has closed, and any process has gone. */
  readonly closed: Promise<void>;
  private readonly channel: Channel;
  private readonly session: Session;
  private readonly closing = new Stop();
  private readonly watches = new Map<string, { begun: Promise<void>; end(): void }>();
  private requests = 0;
  private isRetired = false;
  private isPinging = false;

  /** @param pingMs how long a server that has left a request unanswered may take to show that it is alive */
  constructor(
    { channel, description, isModern }: Opened,
    private readonly pingMs: number,
  ) {
    this.channel = channel;
    this.description = description;
    this.session = isModern ? new ModernSession(channel, description) : new LegacySession(channel);
    this.closed = new Promise((resolve) => this.closing.whenStopped(() => resolve(channel.close())));
  }

  listen(): Promise<void> {
    return this.session.listen(this.closing);
  }

  async request(method: string, params: JsonObject, terms: RequestTerms): Promise<Answer> {
    this.requests++;
    try {
      return await this.session.request(method, params, terms);
    } catch (error) {
      if (!(error instanceof NoAnswer)) throw error;
      if (error.failure === 'unreachable') this.channel.expired();
      else if (terms.stop.stopped && this.channel.wire.sharesStream) void this.checkAlive();
      throw error;
    } finally {
      if (--this.requests === 0 && this.isRetired) this.close();
    }
  }

  /** Does nothing more for a URI that is being watched. */
  watch(uri: string): Promise<void> {
    const known = this.watches.get(uri);
    if (known) return known.begun;
    const stop = new Stop();
    const withdraw = this.closing.whenStopped(stop.stop);
    const end = () => {
      this.watches.delete(uri);
      withdraw();
      stop.stop();
    };
    const begun = this.session.watch(uri, stop);
    this.watches.set(uri, { begun, end });
    begun.catch(() => stop.stopped || end());
    return begun;
  }

  unwatch(uri: string): void {
    this.watches.get(uri)?.end();
  }

  /** Closes it once its requests have ended. */
  retire(): void {
    this.isRetired = true;
    if (this.requests === 0) this.close();
  }

  close(): void {
    this.closing.stop();
  }

  /** A process that hangs, or a stream whose other end has vanished, gives no other sign. */
  private async checkAlive(): Promise<void> {
    if (this.isPinging) return;
    this.isPinging = true;
    // A server that does one thing at a time may merely be busy with another request.
    await this.session.ping(stopAfter(this.pingMs)).catch(() => this.requests > 0 || this.channel.expired());
    this.isPinging = false;
  }
}
