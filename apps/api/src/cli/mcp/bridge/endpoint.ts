import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  StreamableHTTPClientTransport,
  isJSONRPCRequest,
  isJSONRPCResponse,
  type FetchLike,
  type JSONRPCMessage,
  type JSONRPCResponse,
  type StreamableHTTPClientTransportOptions,
} from '@modelcontextprotocol/client';
import type { McpConnection } from '#sdk';
import { CutShort, connectionProblem } from './failures.js';

/** Long enough for a server that is being restarted, and short enough for a person who forgot to start it. */
const PATIENCE_MS = 4000;
const RETRY_MS = 200;

const KEEP_LISTENING = {
  initialReconnectionDelay: 500,
  reconnectionDelayGrowFactor: 1.5,
  maxReconnectionDelay: 10_000,
  maxRetries: Infinity,
};

/** A server with `KEEL_REQUIRE_FRESHNESS` wants these on each call, and no MCP client sends them. */
const freshness = () => ({
  'x-keel-timestamp': String(Math.floor(Date.now() / 1000)),
  'x-keel-nonce': randomUUID(),
});

/** What goes with a message. `initialize` settles the first two, for a legacy client. */
export interface Terms {
  sessionId?: string;
  protocolVersion?: string;
  headers?: Record<string, string>;
}

export type Hear = (message: JSONRPCMessage) => void;

/** A refused connection carried nothing, so trying again cannot run a tool twice. */
const patientFetch: FetchLike = async (url, init) => {
  const deadline = Date.now() + (init?.method === 'POST' ? PATIENCE_MS : 0);
  for (;;) {
    try {
      return await fetch(url, init);
    } catch (error) {
      if (connectionProblem(error) !== 'ECONNREFUSED' || Date.now() >= deadline) throw error;
      await sleep(RETRY_MS);
    }
  }
};

/** One of Keel's MCP endpoints. Each message gets a transport of its own, so that ending one disturbs no other. */
export class Endpoint {
  constructor(private readonly connection: McpConnection) {}

  /** Sends a message. For a request it gives the response, and what comes before that goes to `hear`. */
  async send(message: JSONRPCMessage, terms: Terms, hear: Hear, requestSignal?: AbortSignal) {
    const transport = await this.open(terms);
    const close = () => void transport.close();
    requestSignal?.addEventListener('abort', close);
    try {
      const response = await new Promise<JSONRPCResponse | undefined>((resolve, reject) => {
        const cut = () => reject(new CutShort());
        transport.onmessage = (heard) => (isJSONRPCResponse(heard) ? resolve(heard) : hear(heard));
        transport.onclose = cut;
        transport
          .send(message, { headers: terms.headers, requestSignal, onRequestStreamEnd: cut })
          .then(() => isJSONRPCRequest(message) || resolve(undefined), reject);
      });
      return { response, sessionId: transport.sessionId };
    } finally {
      requestSignal?.removeEventListener('abort', close);
    }
  }

  /** Ends a legacy handshake. The transport then opens the session's own stream, and reopens it when it breaks. */
  async listen(terms: Terms, hear: Hear, onReopened: () => void, onError: (error: Error) => void) {
    let openings = 0;
    const watchedFetch: FetchLike = async (url, init) => {
      const isReopening = init?.method === 'GET' && openings++ > 0;
      const response = await patientFetch(url, init);
      if (isReopening && response.ok) onReopened();
      return response;
    };
    const transport = await this.open(terms, { fetch: watchedFetch, reconnectionOptions: KEEP_LISTENING });
    transport.onmessage = hear;
    await transport.send({ jsonrpc: '2.0', method: 'notifications/initialized' });
    transport.onerror = onError;
    return transport;
  }

  private async open({ sessionId, protocolVersion }: Terms, options?: StreamableHTTPClientTransportOptions) {
    const { url, headers } = this.connection;
    const transport = new StreamableHTTPClientTransport(new URL(url), {
      sessionId,
      protocolVersion,
      requestInit: { headers: { ...headers, ...freshness() } },
      fetch: patientFetch,
      ...options,
    });
    await transport.start();
    return transport;
  }
}
