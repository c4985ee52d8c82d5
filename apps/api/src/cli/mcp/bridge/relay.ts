import {
  INVALID_PARAMS,
  PROTOCOL_VERSION_META_KEY,
  isJSONRPCNotification,
  isJSONRPCRequest,
  type JSONRPCMessage,
  type JSONRPCRequest,
  type JSONRPCResponse,
  type RequestId,
} from '@modelcontextprotocol/client';
import type { McpConnection } from '#sdk';
import { ROUNDED, holdsRoundedNumber } from '../rounded-numbers.js';
import { Endpoint, type Hear } from './endpoint.js';
import { asRpcError } from './failures.js';
import { LegacySession } from './legacy-session.js';
import { ModernCalls } from './modern-calls.js';
import { subscribe } from './subscription.js';

const LISTEN = 'subscriptions/listen';

const modernVersionOf = ({ params }: JSONRPCRequest) =>
  params?._meta?.[PROTOCOL_VERSION_META_KEY] as string | undefined;

interface OpenRequest {
  request: JSONRPCRequest;
  cancellation: AbortController;
  done: Promise<void>;
}

/** Carries a client's messages to Keel, and sees that each request gets one response unless it is cancelled. */
export class Relay {
  private readonly endpoint: Endpoint;
  private readonly session: LegacySession;
  private readonly calls: ModernCalls;
  private readonly open = new Map<RequestId, OpenRequest>();

  constructor(
    private readonly connection: McpConnection,
    private readonly tell: Hear,
    private readonly complain: (problem: string) => void,
  ) {
    this.endpoint = new Endpoint(connection);
    this.session = new LegacySession(this.endpoint, tell);
    this.calls = new ModernCalls(this.endpoint, tell);
  }

  take(message: JSONRPCMessage): void {
    if (isJSONRPCRequest(message)) {
      const cancellation = new AbortController();
      const done = this.answer(message, cancellation.signal).finally(() => this.open.delete(message.id));
      this.open.set(message.id, { request: message, cancellation, done });
    } else if (isJSONRPCNotification(message) && message.method === 'notifications/cancelled') {
      void this.cancel(message, this.open.get(message.params?.requestId as RequestId));
    } else {
      void this.pass(message);
    }
  }

  /** Waits for the responses that are due. */
  async finish(): Promise<void> {
    const due = [...this.open.values()].filter(({ request }) => request.method !== LISTEN);
    await Promise.all(due.map(({ done }) => done));
  }

  private async answer(request: JSONRPCRequest, signal: AbortSignal): Promise<void> {
    try {
      const response = await this.responseTo(request, signal);
      if (response) this.tell({ ...response, id: request.id });
    } catch (failure) {
      if (signal.aborted) return;
      const error = asRpcError(failure, this.connection.url);
      this.complain(error.message);
      this.tell({ jsonrpc: '2.0', id: request.id, error });
    }
  }

  private async responseTo(
    request: JSONRPCRequest,
    signal: AbortSignal,
  ): Promise<JSONRPCResponse | undefined> {
    const { method, params } = request;
    if (holdsRoundedNumber(params?.arguments))
      return { jsonrpc: '2.0', error: { code: INVALID_PARAMS, message: ROUNDED } };
    if (method === LISTEN) return subscribe(this.endpoint, request, this.tell, signal);
    const version = modernVersionOf(request);
    return version && method === 'tools/call'
      ? this.calls.send(request, version, signal)
      : this.session.send(request, signal);
  }

  /** Over HTTP a modern request is cancelled by closing its stream, and a legacy one by the notification. */
  private async cancel(notification: JSONRPCMessage, open: OpenRequest | undefined): Promise<void> {
    if (!open) return;
    open.cancellation.abort();
    if (!modernVersionOf(open.request)) await this.pass(notification);
  }

  private async pass(message: JSONRPCMessage): Promise<void> {
    await this.session
      .send(message)
      .catch((failure: unknown) => this.complain(asRpcError(failure, this.connection.url).message));
  }
}
