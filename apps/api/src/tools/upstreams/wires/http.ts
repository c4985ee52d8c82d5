// What the two HTTP transports share.
import type { FailureCause } from '../../../permits/failures.js';
import { ConnectError } from '../../../platform/outbound/connect-error.js';
import { NotSent, type IncomingReply } from '../../../platform/outbound/incoming-reply.js';
import type { Outbound } from '../../../platform/outbound/outbound.js';
import { Stop, type StopSignal } from '../../../platform/stop.js';
import { VERSION } from '../../../platform/version.js';
import { NoAnswer } from '../upstream.js';
import { MAX_MESSAGE_BYTES } from './oversized.js';
import { stopped, tooLarge } from './wire.js';

/** How long a server may take over a message that needs no answer. */
const DELIVERY_MS = 10_000;
/** The protocol's own, which a stored header must not replace. */
const RESERVED =
  /^(accept|accept-encoding|content-(type|length)|last-event-id|mcp-(session-id|protocol-version|method|name|param-.*))$/;

export const EVENT_STREAM = 'text/event-stream';

const REFUSALS: Record<number, [FailureCause, string]> = {
  404: ['not_found', 'is not at that URL (HTTP 404); check its path, which often ends in /mcp'],
  405: ['not_found', 'is not at that URL (HTTP 405); check its path, which often ends in /mcp'],
  413: ['too_large', 'found the request too large (HTTP 413)'],
  429: ['rate_limited', 'is limiting the rate of calls (HTTP 429)'],
};

const keyRefused = (status: number, hasStoredHeaders: boolean): [FailureCause, string] => [
  'key_refused',
  hasStoredHeaders
    ? `refused Keel's credentials (HTTP ${status}); check the headers that are stored for it`
    : `asks for credentials (HTTP ${status}), and no header is stored for it; store its token as one`,
];

/** An HTTP status in place of an answer. */
export class HttpFailure extends NoAnswer {
  constructor(
    readonly status: number,
    { hasStoredHeaders }: HttpCaller,
  ) {
    const [failure, problem]: [FailureCause, string] =
      (status === 401 || status === 403 ? keyRefused(status, hasStoredHeaders) : REFUSALS[status]) ??
      (status >= 500
        ? ['provider_error', `had an error of its own (HTTP ${status})`]
        : status >= 400
          ? ['request_refused', `refused the request (HTTP ${status})`]
          : ['not_found', `redirects (HTTP ${status}), and Keel follows no redirect; give its final URL`]);
    // 303 points to the outcome of a request that was carried out.
    super(failure, problem, status >= 500 || status === 303);
  }
}

export const notMcp = () =>
  new NoAnswer('bad_reply', 'sent a reply that is not MCP; check that the URL is its MCP endpoint', true);

export const mediaTypeOf = ({ headers }: IncomingReply) =>
  String(headers['content-type']).split(';', 1)[0]?.trim().toLowerCase();

export async function readText({ headers, body }: IncomingReply): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (Math.max(size, Number(headers['content-length']) || 0) > MAX_MESSAGE_BYTES) throw tooLarge();
    chunks.push(chunk);
  }
  return new TextDecoder().decode(Buffer.concat(chunks));
}

/** One server's stored headers, on requests that all end when it is closed. */
export class HttpCaller {
  readonly closed = new Stop();
  readonly hasStoredHeaders: boolean;
  private readonly headers: Record<string, string> = { 'user-agent': `keel/${VERSION}` };

  constructor(
    private readonly outbound: Outbound,
    stored: Record<string, string>,
  ) {
    this.hasStoredHeaders = Object.keys(stored).length > 0;
    for (const [name, value] of Object.entries(stored))
      if (!RESERVED.test(name.toLowerCase())) this.headers[name.toLowerCase()] = value;
  }

  /**
   * Makes a request, and has `read` read its reply. Whatever that leaves unread is dropped. Throws `NoAnswer`.
   *
   * @param request with no `stop`, it gets a few seconds
   */
  async call<Result>(
    url: URL,
    request: { method: string; headers: Record<string, string>; message?: object; stop?: StopSignal },
    read: (reply: IncomingReply, end: () => void) => Result | Promise<Result>,
  ): Promise<Result> {
    const { method, message, stop } = request;
    if (stop?.stopped) throw stopped(false);
    const headers = { ...this.headers, ...request.headers };
    const body = message && Buffer.from(JSON.stringify(message));
    if (body) headers['content-type'] = 'application/json';
    const over = new Stop();
    const withdrawals = [this.closed.whenStopped(over.stop), stop?.whenStopped(over.stop)];
    const timer = stop ? undefined : setTimeout(over.stop, DELIVERY_MS);
    try {
      return await read(await this.outbound.send(url, { method, headers, body }, over), over.stop);
    } catch (error) {
      throw asNoAnswer(error, over.stopped);
    } finally {
      clearTimeout(timer);
      for (const withdraw of withdrawals) withdraw?.();
      over.stop();
    }
  }
}

function asNoAnswer(error: unknown, wasStopped: boolean): NoAnswer {
  if (error instanceof NoAnswer) return error;
  if (wasStopped) return stopped(!(error instanceof NotSent));
  if (error instanceof ConnectError)
    return new NoAnswer('unreachable', `was not reached: ${error.message}`, false);
  if (error instanceof NotSent)
    return new NoAnswer('never_sent', 'was not called; check that its headers are valid in HTTP', false);
  return new NoAnswer('cut_short', 'closed the connection before it answered', true);
}
