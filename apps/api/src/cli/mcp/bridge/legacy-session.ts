import { setTimeout as sleep } from 'node:timers/promises';
import {
  isJSONRPCRequest,
  type InitializeResult,
  type JSONRPCMessage,
  type JSONRPCRequest,
  type JSONRPCResponse,
  type Transport,
} from '@modelcontextprotocol/client';
import type { Endpoint, Hear, Terms } from './endpoint.js';
import { statusOf } from './failures.js';
import { listsChanged } from './missed-changes.js';

const RENEWAL_PAUSE_MS = 500;

/**
 * The session that a legacy client opens with `initialize`. The client does that only once, so when the session
 * expires, this opens another in its name. Until `initialize` it adds nothing to a message.
 */
export class LegacySession {
  private terms: Terms = {};
  private greeting: JSONRPCRequest | undefined;
  private capabilities: InitializeResult['capabilities'] = {};
  /** The requests whose effect lasts as long as the session. */
  private readonly standing = new Map<string, JSONRPCRequest>();
  private listener: Transport | undefined;
  /** Settles when no handshake is under way. */
  private handshake: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly endpoint: Endpoint,
    private readonly hear: Hear,
  ) {}

  /** Gives the response, if the message is a request. */
  async send(message: JSONRPCMessage, signal?: AbortSignal): Promise<JSONRPCResponse | undefined> {
    if (isJSONRPCRequest(message) && message.method === 'initialize')
      return this.inTurn(() => this.greet(message));
    if ('method' in message && message.method === 'notifications/initialized')
      return void (await this.inTurn(() => this.listen()));

    await this.handshake;
    const { terms } = this;
    const sending = () => this.endpoint.send(message, this.terms, this.hear, signal);
    if (!isJSONRPCRequest(message)) return void (await sending());
    const { response } = await sending().catch(async (error: unknown) => {
      // Keel ran nothing for a session that it does not know.
      if (!terms.sessionId || statusOf(error) !== 404) throw error;
      await this.renew(terms);
      return sending();
    });
    if (response && 'result' in response) this.remember(message);
    return response;
  }

  private inTurn<Result>(step: () => Promise<Result>): Promise<Result> {
    const done = this.handshake.then(step);
    this.handshake = done.catch(() => undefined);
    return done;
  }

  private async greet(greeting: JSONRPCRequest) {
    const { response, sessionId } = await this.endpoint.send(greeting, {}, this.hear);
    if (response && 'result' in response) {
      this.greeting = greeting;
      this.capabilities = (response.result as InitializeResult).capabilities;
      this.terms = { sessionId, protocolVersion: String(response.result.protocolVersion) };
    }
    return response;
  }

  private async listen(): Promise<void> {
    const { terms } = this;
    await this.listener?.close();
    this.listener = await this.endpoint.listen(terms, this.hear, this.announceLists, (error) => {
      if (statusOf(error) === 401) void this.listener?.close();
      // If this fails, the stream's next try or the client's next request brings it here again.
      if (statusOf(error) === 404 && terms.sessionId)
        sleep(RENEWAL_PAUSE_MS)
          .then(() => this.renew(terms))
          .catch(() => undefined);
    });
  }

  private renew(forgotten: Terms): Promise<void> {
    return this.inTurn(async () => {
      if (this.terms !== forgotten || !this.greeting) return;
      const response = await this.greet(this.greeting);
      if (!response || 'error' in response) return;
      await this.listen();
      for (const request of this.standing.values()) await this.endpoint.send(request, this.terms, this.hear);
      this.announceLists();
    });
  }

  private readonly announceLists = () =>
    listsChanged((list) => this.capabilities[list]?.listChanged).forEach(this.hear);

  private remember(request: JSONRPCRequest): void {
    const { method, params } = request;
    if (method === 'logging/setLevel') this.standing.set(method, request);
    if (method === 'resources/subscribe') this.standing.set(String(params?.uri), request);
    if (method === 'resources/unsubscribe') this.standing.delete(String(params?.uri));
  }
}
