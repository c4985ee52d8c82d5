import type {
  ClientCapabilities,
  JSONRPCMessage,
  ServerCapabilities,
  Transport,
} from '@modelcontextprotocol/client';
import { isJsonObject } from '#evidence';
import type { StopSignal } from '../../platform/stop.js';
import { VERSION } from '../../platform/version.js';
import type { Channel } from './channel.js';
import { modernHeaders } from './modern-headers.js';
import { NoAnswer, type Answer } from './upstream.js';
import { within } from './waiting.js';
import { HttpFailure } from './wires/http.js';

export const CLIENT_INFO = { name: 'keel', version: VERSION };
export const VERSION_KEY = 'io.modelcontextprotocol/protocolVersion';

/** Any caller might be able to answer these. Roots are left out: a server would hold one caller's for all. */
const SHARED_CAPABILITIES: ClientCapabilities = { elicitation: { form: {}, url: {} }, sampling: {} };
/** Some legacy servers say nothing to a request that they do not know. */
const SILENCE_MS = 3000;
/** The SDK's own time limit is put out of reach, since `stop` is the limit. */
const NEVER_MS = 2 ** 31 - 1;
const NOT_MODERN: Answer = { error: { code: -32601, message: 'Method not found' } };

/** What a server says of itself. */
export interface Description {
  protocolVersion: string;
  info: { name: string; version: string } | undefined;
  capabilities: ServerCapabilities;
  instructions: string | undefined;
}

export interface Agreement {
  isModern: boolean;
  description: Description;
}

/**
 * Has the SDK's client agree on a version of the protocol. It is then let go: it would check each result against its
 * own schemas, and drop what they do not know. Throws `NoAnswer`.
 */
export async function shakeHands(
  channel: Channel,
  mode: 'auto' | 'legacy',
  stop: StopSignal,
): Promise<Agreement> {
  const { Client } = await import('@modelcontextprotocol/client');
  const client = new Client(CLIENT_INFO, { capabilities: SHARED_CAPABILITIES, versionNegotiation: { mode } });
  let failure: NoAnswer | undefined;
  const transport: Transport = {
    start: () => Promise.resolve(),
    close: () => Promise.resolve(transport.onclose?.()),
    setProtocolVersion: (version) => channel.wire.setProtocolVersion?.(version),
    async send(message) {
      try {
        if (!('method' in message && 'id' in message)) return await channel.tell(message);
        const answer = await ask(channel, message.method, message.params ?? {}, stop);
        transport.onmessage?.({ jsonrpc: '2.0', id: message.id, ...answer } as JSONRPCMessage);
      } catch (error) {
        if (error instanceof NoAnswer) failure = error;
        throw error;
      }
    },
  };
  try {
    await client.connect(transport, { timeout: NEVER_MS });
    const info = client.getServerVersion();
    return {
      isModern: client.getProtocolEra() === 'modern',
      description: {
        protocolVersion: client.getNegotiatedProtocolVersion() ?? '',
        info: info && { name: info.name, version: info.version },
        capabilities: client.getServerCapabilities() ?? {},
        instructions: client.getInstructions(),
      },
    };
  } catch {
    throw failure ?? new NoAgreement();
  } finally {
    await client.close();
  }
}

export class NoAgreement extends NoAnswer {
  constructor() {
    super('bad_reply', 'refused the handshake, or speaks no version of MCP that Keel knows', false);
  }
}

async function ask(
  channel: Channel,
  method: string,
  params: Record<string, unknown>,
  stop: StopSignal,
): Promise<Answer> {
  if (method !== 'server/discover') return channel.call(method, params, { stop });
  const version = String(isJsonObject(params._meta) && params._meta[VERSION_KEY]);
  const answer = channel.call(method, params, { stop, headers: modernHeaders(version, method, params) });
  try {
    return (await (channel.wire.sharesStream ? within(SILENCE_MS, answer) : answer)) ?? NOT_MODERN;
  } catch (error) {
    // Legacy servers refuse it with all manner of statuses. If the fault is another, `initialize` will meet it too.
    if (error instanceof HttpFailure) return NOT_MODERN;
    throw error;
  }
}
