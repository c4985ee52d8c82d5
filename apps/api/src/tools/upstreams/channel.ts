import { isJsonObject, type JsonObject } from '#evidence';
import type { StopSignal } from '../../platform/stop.js';
import { markLongIntegers } from '../long-integers.js';
import type { Peer } from '../peer.js';
import { ACTIONS } from '../request.js';
import { answerQuestion, relayNotification, toNotice } from './server-messages.js';
import { NoAnswer, type Answer, type Notice } from './upstream.js';
import { StaleConnection, stopped, type Dial, type Inbox, type Pending, type Wire } from './wires/wire.js';

/** How long a cancelled request may still be the cause of what a server says, unless it is answered. */
const CANCELLED_MS = 30_000;
const SUBSCRIPTION_ID = 'io.modelcontextprotocol/subscriptionId';
/** Requests that run none of the server's tools, and so ask and log nothing. */
const HOUSEKEEPING = /\/(list|listen|discover|subscribe|unsubscribe|setLevel)$|^(ping|initialize)$/;

export interface CallTerms {
  stop: StopSignal;
  peer?: Peer;
  headers?: Record<string, string>;
  /** Members to add to the request's `_meta`. One that is undefined is removed from it. */
  meta?: JsonObject;
  /** For a subscription: the server has begun it. */
  acknowledged?: () => void;
}

export interface ChannelEvents {
  notice(notice: Notice): void;
  /** No further request should be sent. */
  unusable(): void;
}

interface Exchange extends Pending {
  ended: boolean;
  terms: CallTerms;
  method: string;
  /** The tool or prompt that it is for. */
  name: unknown;
  /** Settles when the wire knows whether the request was sent. */
  sending?: Promise<void>;
  end(outcome: Answer | NoAnswer): void;
}

/** JSON-RPC over a wire that many callers share: it matches what a server says to the request that caused it. */
export class Channel implements Inbox {
  wire!: Wire;
  /** A modern server over HTTP takes a closed stream as a cancellation, and has no message for one. */
  cancelsByMessage = true;
  /** The names of the tools that are known to ask questions which name no request. */
  readonly askers = new Set<unknown>();
  private readonly exchanges = new Map<number, Exchange>();
  private readonly cancelled = new Map<number, NodeJS.Timeout>();
  private lastId = 0;
  private breakage: NoAnswer | undefined;
  private closing: Promise<void> | undefined;

  private constructor(private readonly events: ChannelEvents) {}

  static async open(dial: Dial, events: ChannelEvents, stop: StopSignal): Promise<Channel> {
    const channel = new Channel(events);
    channel.wire = await dial(channel, stop);
    return channel;
  }

  /** Why the wire broke, if it has. */
  get brokenBy(): NoAnswer | undefined {
    return this.breakage;
  }

  /** Throws `NoAnswer`. */
  call(method: string, params: JsonObject, terms: CallTerms): Promise<Answer> {
    const { stop, headers } = terms;
    if (stop.stopped) return Promise.reject(stopped(false));
    if (this.breakage) return Promise.reject(new StaleConnection(this.breakage.message));
    const id = ++this.lastId;
    const message = { jsonrpc: '2.0', id, method, params: withMeta(params, terms, id) };
    return new Promise((resolve, reject) => {
      const end = (outcome: Answer | NoAnswer) => {
        exchange.ended = true;
        this.exchanges.delete(id);
        withdraw();
        if (outcome instanceof NoAnswer) reject(outcome);
        else resolve(outcome);
      };
      const exchange: Exchange = { id, stop, headers, terms, method, name: params.name, ended: false, end };
      const withdraw = stop.whenStopped(() => this.cancel(exchange));
      this.exchanges.set(id, exchange);
      exchange.sending = this.wire.send(message, exchange).then(
        () => {
          if (this.wire.sharesStream || stop.stopped || exchange.ended) return;
          end(new NoAnswer('cut_short', 'closed the connection before it answered', true));
        },
        (error: unknown) => end(error instanceof NoAnswer ? error : unwritable()),
      );
    });
  }

  /** Sends a message that has no answer. Throws `NoAnswer`. */
  tell(message: JsonObject): Promise<void> {
    return this.wire.send({ jsonrpc: '2.0', ...message });
  }

  close(): Promise<void> {
    this.breakage ??= new NoAnswer(
      'server_stopped',
      'had not answered when Keel closed the connection',
      true,
    );
    for (const exchange of this.exchanges.values()) exchange.end(this.breakage);
    for (const timer of this.cancelled.values()) clearTimeout(timer);
    return (this.closing ??= this.wire.close());
  }

  receive(text: string, streamOf?: number): boolean {
    let parsed: unknown;
    try {
      parsed = JSON.parse(text);
    } catch {
      return false;
    }
    const messages = [parsed]
      .flat()
      .filter(isJsonObject)
      .filter(({ jsonrpc }) => jsonrpc === '2.0');
    for (const message of messages) {
      const { id, method } = message;
      const params = isJsonObject(message.params) ? message.params : {};
      if (typeof method !== 'string')
        this.onAnswer(toId(id ?? streamOf), message, message === parsed && text);
      else if (id === undefined) this.onNotification(method, params, streamOf);
      else void this.onQuestion(id, method, params, streamOf);
    }
    return messages.length > 0;
  }

  fail(id: number, reason: NoAnswer): void {
    this.exchanges.get(id)?.end(reason);
  }

  broken(reason: NoAnswer): void {
    if (this.breakage) return;
    this.breakage = reason;
    for (const exchange of this.exchanges.values()) exchange.end(reason);
    this.events.unusable();
  }

  expired(): void {
    this.events.unusable();
  }

  resumed(): void {
    this.events.notice({ type: 'connected' });
  }

  private cancel(exchange: Exchange): void {
    const { id, method } = exchange;
    void exchange.sending?.then(() => exchange.end(stopped(true)));
    if (!this.cancelsByMessage || this.breakage || method === 'initialize') return;
    if (!HOUSEKEEPING.test(method))
      this.cancelled.set(id, setTimeout(() => this.cancelled.delete(id), CANCELLED_MS).unref());
    this.tell({ method: 'notifications/cancelled', params: { requestId: id } }).catch(() => undefined);
  }

  /** @param text as it was written, unless it came in a batch */
  private onAnswer(id: number, message: JsonObject, text: string | false): void {
    clearTimeout(this.cancelled.get(id));
    this.cancelled.delete(id);
    const exchange = this.exchanges.get(id);
    if (!exchange) return;
    const marked = text && Object.hasOwn(ACTIONS, exchange.method) && markLongIntegers(text);
    const { result, error } = marked ? (JSON.parse(marked) as JsonObject) : message;
    exchange.end(toAnswer(result, error));
  }

  private onNotification(method: string, params: JsonObject, streamOf: number | undefined): void {
    const notice = toNotice(method, params);
    if (notice) return this.events.notice(notice);
    const named = isJsonObject(params._meta) ? params._meta[SUBSCRIPTION_ID] : undefined;
    if (method === 'notifications/subscriptions/acknowledged')
      return this.exchanges.get(streamOf ?? toId(named))?.terms.acknowledged?.();
    const cause = this.causeOf(method === 'notifications/progress' ? toId(params.progressToken) : streamOf);
    if (typeof cause === 'object' && cause.terms.peer) relayNotification(cause.terms.peer, method, params);
  }

  private async onQuestion(
    id: unknown,
    method: string,
    params: JsonObject,
    streamOf?: number,
  ): Promise<void> {
    if (streamOf === undefined && method !== 'ping') {
      const [name, ...others] = new Set(this.candidates().map((each) => each.name));
      if (name && others.length === 0) this.askers.add(name);
    }
    const cause = this.causeOf(streamOf);
    const answer = await answerQuestion(method, params, cause === 'several' ? cause : cause?.terms.peer);
    if (!this.breakage) await this.tell({ id, ...answer }).catch(() => undefined);
  }

  /** A message that names no request is put down to one only if no other can have caused it. */
  private causeOf(id: number | undefined): Exchange | 'several' | undefined {
    if (id !== undefined) return this.exchanges.get(id);
    const [first, second] = this.candidates();
    return first && (second || this.cancelled.size > 0) ? 'several' : first;
  }

  private candidates(): Exchange[] {
    return [...this.exchanges.values()].filter(({ method }) => !HOUSEKEEPING.test(method));
  }
}

/** Some servers give a number back as text. NaN is no request's id. */
const toId = (value: unknown) =>
  typeof value === 'number' || typeof value === 'string' ? Number(value) : NaN;

const unwritable = () =>
  new NoAnswer('never_sent', 'was not called: the request cannot be written as JSON', false);

/** A caller's own progress token is never sent, since another caller could have chosen the same. */
function withMeta(params: JsonObject, { meta, peer }: CallTerms, id: number): JsonObject {
  const given = isJsonObject(params._meta) ? params._meta : undefined;
  const members = Object.entries({ ...given, ...meta, progressToken: peer?.progress && id });
  const present = members.filter(([, value]) => value !== undefined);
  return given || present.length > 0 ? { ...params, _meta: Object.fromEntries(present) } : params;
}

function toAnswer(result: unknown, error: unknown): Answer | NoAnswer {
  if (isJsonObject(error) && typeof error.code === 'number' && typeof error.message === 'string')
    return {
      error: { code: error.code, message: error.message, ...('data' in error && { data: error.data }) },
    };
  if (isJsonObject(result)) return { result };
  return new NoAnswer('bad_reply', 'sent a reply with neither a result nor an error', true);
}
