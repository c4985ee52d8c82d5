import {
  asObject,
  asText,
  type CallOptions,
  type Method,
  type PathFor,
  type ReplyOf,
  type RouteOptions,
} from './api.js';
import {
  freshnessHeaders,
  misconfigured,
  resolveConnection,
  type Connection,
  type ConnectionOptions,
} from './connection.js';
import { KeelError, errorOf } from './errors.js';
import { DEFAULT_RETRY_CONFIG, retryDelay, sleep, type RetryConfig } from './retry.js';

const DEFAULT_TIMEOUT_MS = 30_000;
const GOVERNED_CALL_TIMEOUT_MS = 600_000;

export interface KeelClientOptions extends ConnectionOptions {
  retryConfig?: Partial<RetryConfig>;
  /** For each attempt. Defaults to ten minutes where Keel calls a provider, and to 30 seconds elsewhere. */
  timeoutMs?: number;
  /** Sent with every request. */
  headers?: Record<string, string>;
  fetch?: typeof fetch;
}

export interface Call extends CallOptions {
  params?: object;
  query?: object;
  body?: unknown;
  /** Keel calls a provider, which takes time. */
  governed?: boolean;
  /** The request carries an idempotency key, or changes nothing. */
  repeatable?: boolean;
}

/** A reply and its parsed body. The body of a successful stream or download is left unread. */
export interface Exchange {
  response: Response;
  body: unknown;
}

export const failureOf = ({ response, body }: Exchange) => errorOf(response.status, response.headers, body);

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Sends requests, with timeouts and retries. */
export class Transport {
  // Private at run time too, so that logging a client does not print its key.
  readonly #connection: Connection;
  readonly #options: KeelClientOptions;
  readonly retry: RetryConfig;

  constructor(options: KeelClientOptions) {
    this.#connection = resolveConnection(options);
    this.#options = options;
    this.retry = { ...DEFAULT_RETRY_CONFIG, ...options.retryConfig };
  }

  get baseUrl(): string {
    return this.#connection.baseUrl;
  }

  get projectId(): string {
    if (this.#connection.projectId) return this.#connection.projectId;
    throw misconfigured('This call needs a project. Pass projectId, or set KEEL_PROJECT_ID.');
  }

  /** The JSON of a successful reply. */
  async json<M extends Method, P extends PathFor<M>>(
    method: M,
    path: P,
    call: RouteOptions<M, P> & Pick<Call, 'governed' | 'repeatable'> = {},
  ): Promise<ReplyOf<M, P>> {
    const exchange = await this.exchange(method, path, call, 'read');
    if (!exchange.response.ok) throw failureOf(exchange);
    return exchange.body as ReplyOf<M, P>;
  }

  /** A successful reply, unread. */
  async open(method: Method, path: string, call: Call = {}): Promise<Response> {
    const exchange = await this.exchange(method, path, call, 'unread');
    if (!exchange.response.ok) throw failureOf(exchange);
    return exchange.response;
  }

  /** The last attempt's reply, whatever its status. */
  async exchange(method: Method, path: string, call: Call, success: 'read' | 'unread'): Promise<Exchange> {
    const url = this.urlOf(path, call);
    const body = JSON.stringify(call.body);
    const repeatable = call.repeatable ?? ['get', 'put'].includes(method);
    for (let retriesMade = 0; ; retriesMade++) {
      const init = { method: method.toUpperCase(), headers: this.headersOf(call), body };
      const outcome = await this.attempt(url, init, call, success);
      const response = outcome instanceof KeelError ? undefined : outcome.response;
      const delay = response?.ok ? undefined : retryDelay(this.retry, { retriesMade, repeatable, response });
      if (delay !== undefined) await sleep(delay, call.signal);
      else if (outcome instanceof KeelError) throw outcome;
      else return outcome;
    }
  }

  /** Returns a failed connection, which may be worth repeating, and throws what is not. */
  private async attempt(
    url: string,
    init: RequestInit,
    call: Call,
    success: 'read' | 'unread',
  ): Promise<Exchange | KeelError> {
    const timeoutMs =
      call.timeoutMs ??
      this.#options.timeoutMs ??
      (call.governed ? GOVERNED_CALL_TIMEOUT_MS : DEFAULT_TIMEOUT_MS);
    const timeout = new AbortController();
    const timer = setTimeout(() => timeout.abort(), Math.min(timeoutMs, 2 ** 31 - 1));
    const signal = call.signal ? AbortSignal.any([call.signal, timeout.signal]) : timeout.signal;
    let response: Response, text: string;
    try {
      response = await (this.#options.fetch ?? fetch)(url, { ...init, signal });
      if (response.ok && success === 'unread') return { response, body: undefined };
      text = await response.text();
    } catch (cause) {
      call.signal?.throwIfAborted();
      if (timeout.signal.aborted)
        throw new KeelError(0, 'timeout', `Keel did not answer within ${timeoutMs} ms.`);
      const reason = asObject(asObject(cause).cause);
      const why = asText(reason.code ?? reason.message ?? asObject(cause).message);
      return new KeelError(0, 'connection_error', `Cannot reach Keel at ${this.baseUrl} (${why}).`, {
        cause,
      });
    } finally {
      clearTimeout(timer);
    }
    const body = parseJson(text);
    if (response.ok && response.status !== 204 && body === undefined)
      throw new KeelError(
        response.status,
        'invalid_response',
        `The reply is not JSON. Is ${this.baseUrl} Keel's address?`,
      );
    return { response, body };
  }

  urlOf(path: string, { params, query }: Call): string {
    const filled = path.replace(/\{(\w+)\}/g, (_, name: string) => {
      const value = asObject(params)[name] ?? (name === 'project_id' ? this.projectId : undefined);
      // An empty value, "." or ".." would turn the request into one for another route.
      if (typeof value !== 'string' || /^\.{0,2}$/.test(value))
        throw new KeelError(0, 'invalid_request', `${name}: expected an id`, { field: name });
      return encodeURIComponent(value);
    });
    const pairs = Object.entries(query ?? {}).flatMap(([name, value]) =>
      [value as unknown]
        .flat()
        .flatMap((each) => (each == null ? [] : [[name, `${each as string}`] as [string, string]])),
    );
    return `${this.baseUrl}${filled}${pairs.length > 0 ? `?${new URLSearchParams(pairs).toString()}` : ''}`;
  }

  headersOf(call: Call): Headers {
    const { apiKey, projectId } = this.#connection;
    const namesProject = [call.params, call.query, call.body].some((part) => asObject(part).project_id);
    const headers = new Headers({
      ...(apiKey && { authorization: `Bearer ${apiKey}` }),
      ...(projectId && !namesProject && { 'x-keel-project-id': projectId }),
      ...(call.body !== undefined && { 'content-type': 'application/json', ...freshnessHeaders() }),
    });
    for (const [name, value] of Object.entries({ ...this.#options.headers, ...call.headers }))
      headers.set(name, value);
    return headers;
  }
}
