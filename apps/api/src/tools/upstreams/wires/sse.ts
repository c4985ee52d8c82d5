import type { EventSourceMessage } from 'eventsource-parser';
import type { JsonObject } from '#evidence';
import type { StopSignal } from '../../../platform/stop.js';
import { NoAnswer } from '../upstream.js';
import { readEvents } from './event-stream.js';
import { EVENT_STREAM, HttpFailure, mediaTypeOf, notMcp, type HttpCaller } from './http.js';
import { skippingOversized } from './oversized.js';
import { StaleConnection, type Inbox, type Pending, type Wire } from './wire.js';

/** The oldest HTTP transport: one stream carries all that the server says, beginning with where to POST. */
export class Sse implements Wire {
  readonly sharesStream = true;
  private readonly headers: Record<string, string> = {};

  private constructor(
    private readonly http: HttpCaller,
    private readonly endpoint: URL,
  ) {}

  static open(http: HttpCaller, url: URL, inbox: Inbox, stop: StopSignal): Promise<Sse> {
    const withdraw = stop.whenStopped(http.closed.stop);
    return new Promise<Sse>((resolve, reject) => {
      const onEvent = ({ event = 'message', data }: EventSourceMessage) => {
        if (event === 'endpoint') resolve(new Sse(http, endpointAt(data, url)));
        else if (event === 'message') inbox.receive(data);
      };
      const ended = (reason: NoAnswer) => {
        reject(reason);
        inbox.broken(reason);
      };
      http
        .call(url, { method: 'GET', headers: { accept: EVENT_STREAM }, stop: http.closed }, async (reply) => {
          if (reply.status >= 300) throw new HttpFailure(reply.status, http);
          if (mediaTypeOf(reply) !== EVENT_STREAM) throw notMcp();
          await readEvents(reply.body, { onEvent }, skippingOversized(inbox));
          return new NoAnswer('cut_short', 'closed its event stream', true);
        })
        .then(ended, ended);
    }).finally(withdraw);
  }

  setProtocolVersion(version: string): void {
    this.headers['mcp-protocol-version'] = version;
  }

  async send(message: JsonObject, request?: Pending): Promise<void> {
    const { endpoint, headers } = this;
    const post = { method: 'POST', headers, message, stop: request?.stop };
    const status = await this.http.call(endpoint, post, (reply) => reply.status);
    if (status === 404) throw new StaleConnection("no longer knows Keel's session (HTTP 404)");
    if (status >= 300) throw new HttpFailure(status, this.http);
  }

  close(): Promise<void> {
    this.http.closed.stop();
    return Promise.resolve();
  }
}

function endpointAt(given: string, url: URL): URL {
  const endpoint = URL.canParse(given, url.href) ? new URL(given, url) : undefined;
  if (endpoint?.origin === url.origin) return endpoint;
  throw new NoAnswer(
    'bad_reply',
    'asked for its messages at another origin, where Keel will not send its credentials',
    false,
  );
}
