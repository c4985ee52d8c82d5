import { z } from 'zod';
import type { JsonObject } from '#evidence';
import type { IncomingReply } from '../../../platform/outbound/incoming-reply.js';
import { keepOpen } from '../standing-stream.js';
import { NoAnswer } from '../upstream.js';
import { pause, within } from '../waiting.js';
import { readEvents } from './event-stream.js';
import { EVENT_STREAM, HttpFailure, mediaTypeOf, notMcp, readText, type HttpCaller } from './http.js';
import { StaleConnection, type Inbox, type Pending, type Wire } from './wire.js';

const ACCEPT = `application/json, ${EVENT_STREAM}`;
/** A server should end a stream once it has answered, which leaves the socket fit for the next request. */
const LINGER_MS = 1000;
const FAREWELL_MS = 1000;
const RESUME = { usualMs: 250, leastMs: 50, mostMs: 60_000 };

/** How servers word a 400 for a session, or a version of the protocol, that they no longer know. */
const FORGOTTEN =
  /session[ _-]?id|(invalid|unknown|no) session|session (not found|expired)|not initiali[sz]ed|protocol version/i;
/** The codes that come with those words. With any other, they are a tool's own. */
const TRANSPORT_CODES = [-32000, -32001, -32022, -32600];

const errorReply = z.object({ id: z.unknown(), error: z.object({ code: z.number(), message: z.string() }) });

/** How far a stream of events has been read. */
interface Place {
  lastEventId?: string;
  retryMs?: number;
}

/** Each message is a POST, whose reply is JSON or a stream of its own. */
export class StreamableHttp implements Wire {
  readonly sharesStream = false;
  private readonly session: Record<string, string> = {};
  private hasAnswered = false;

  constructor(
    private readonly http: HttpCaller,
    private readonly url: URL,
    private readonly inbox: Inbox,
  ) {}

  setProtocolVersion(version: string): void {
    this.session['mcp-protocol-version'] = version;
  }

  async send(message: JsonObject, request?: Pending): Promise<void> {
    const place: Place = {};
    const headers = { accept: ACCEPT, ...this.session, ...request?.headers };
    await this.http.call(
      this.url,
      { method: 'POST', headers, message, stop: request?.stop },
      async (reply, end) => {
        if (reply.status >= 300) return this.readRefusal(reply, request);
        const sessionId = message.method === 'initialize' && reply.headers['mcp-session-id'];
        if (typeof sessionId === 'string') this.session['mcp-session-id'] = sessionId;
        if (!request) return;
        this.hasAnswered = true;
        const type = mediaTypeOf(reply);
        if (type === EVENT_STREAM) return this.readStream(reply, place, request, end);
        if (type !== 'application/json' || !this.inbox.receive(await readText(reply), request.id))
          throw notMcp();
      },
    );
    if (request) await this.resume(request, place);
  }

  async listen(): Promise<void> {
    const { closed } = this.http;
    const place: Place = {};
    let hasOpened = false;
    const read = (opened: () => void) =>
      this.http.call(
        this.url,
        { method: 'GET', headers: this.headersFrom(place), stop: closed },
        async (reply) => {
          const { status } = reply;
          if (status === 200 && mediaTypeOf(reply) === EVENT_STREAM) {
            hasOpened = true;
            opened();
            await this.readStream(reply, place);
            return true;
          }
          if (hasOpened && (status === 400 || status === 404)) this.inbox.expired();
          // 409: the server has yet to notice that the last stream has gone.
          return status >= 500 || status === 409 || status === 429;
        },
      );
    await keepOpen(read, () => this.inbox.resumed(), closed);
  }

  async close(): Promise<void> {
    if (this.session['mcp-session-id']) {
      const farewell = this.http.call(this.url, { method: 'DELETE', headers: this.session }, () => undefined);
      await within(FAREWELL_MS, farewell).catch(() => undefined);
    }
    this.http.closed.stop();
  }

  /** A legacy server may close a stream in mid-request, and send the rest to whoever asks from the last event on. */
  private async resume(request: Pending, place: Place): Promise<void> {
    const { stop } = request;
    while (!request.ended && place.lastEventId && this.session['mcp-session-id']) {
      await pause(Math.min(Math.max(place.retryMs ?? RESUME.usualMs, RESUME.leastMs), RESUME.mostMs), stop);
      const headers = this.headersFrom(place);
      const isResumed = await this.http
        .call(this.url, { method: 'GET', headers, stop }, async (reply, end) => {
          if (reply.status !== 200 || mediaTypeOf(reply) !== EVENT_STREAM) return false;
          await this.readStream(reply, place, request, end);
          return true;
        })
        // However this request failed, the one that it follows up was sent.
        .catch(() => false);
      if (!isResumed) return;
    }
  }

  private headersFrom({ lastEventId }: Place): Record<string, string> {
    return { accept: EVENT_STREAM, ...this.session, ...(lastEventId && { 'last-event-id': lastEventId }) };
  }

  /** A stream that breaks has merely ended, since it may be resumed. */
  private async readStream(
    reply: IncomingReply,
    place: Place,
    request?: Pending,
    end?: () => void,
  ): Promise<void> {
    let linger: NodeJS.Timeout | undefined;
    try {
      await readEvents(reply.body, {
        onRetry: (milliseconds) => (place.retryMs = milliseconds),
        onEvent: ({ id, event = 'message', data }) => {
          place.lastEventId = id ?? place.lastEventId;
          if (data && event === 'message') this.inbox.receive(data, request?.id);
          if (end && request?.ended) linger ??= setTimeout(end, LINGER_MS);
        },
      });
    } catch (error) {
      if (!(error instanceof NoAnswer)) return;
      // Resuming would only fetch it again.
      place.lastEventId = undefined;
      if (request) this.inbox.fail(request.id, error);
    } finally {
      clearTimeout(linger);
    }
  }

  private async readRefusal(reply: IncomingReply, request: Pending | undefined): Promise<void> {
    const { status } = reply;
    const failure = new HttpFailure(status, this.http);
    if (!request || (status !== 400 && status !== 404 && status < 500)) throw failure;
    const text = await readText(reply).catch(() => '');
    const { id, error } = errorIn(text) ?? {};
    const isAnswer = id === request.id;
    const saysForgotten = status < 500 && FORGOTTEN.test(error?.message ?? text);
    const isForgotten = isAnswer
      ? saysForgotten && TRANSPORT_CODES.includes(error?.code ?? 0)
      : saysForgotten || status === 404;
    if (this.hasAnswered && isForgotten)
      throw new StaleConnection(`no longer knows Keel's session (HTTP ${status})`);
    if (!isAnswer || !this.inbox.receive(text, request.id)) throw failure;
  }
}

function errorIn(text: string): z.infer<typeof errorReply> | undefined {
  try {
    return errorReply.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}
