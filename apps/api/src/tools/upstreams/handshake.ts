import type { ClientCapabilities, ServerCapabilities, Transport } from '@modelcontextprotocol/client';
import { isJsonObject, type JsonObject } from '#evidence';
import type { StopSignal } from '../../platform/stop.js';
import { VERSION } from '../../platform/version.js';
import type { Channel } from './channel.js';
import { modernHeaders } from './modern-headers.js';
import { NoAnswer, type Answer } from './upstream.js';
import { within } from './waiting.js';

export const CLIENT_INFO = { name: 'keel', version: VERSION };
export const VERSION_KEY = 'io.modelcontextprotocol/protocolVersion';

/** Any caller might be able to answer these. Roots are one caller's own, so they are left out. */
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

/** `auto` first asks whether the server is modern. */
export type Mode = 'auto' | 'legacy';

type Ask = (method: string, params: JsonObject) => Promise<Answer>;

export interface Agreement {
  isModern: boolean;
  description: Description;
}

/**
 * Has the SDK's client agree on a version of the protocol. It is then let go: it would check each result against its
 * own schemas, and drop what they do not know. Throws `NoAnswer`.
 */
export async function shakeHands(channel: Channel, mode: Mode, stop: StopSignal): Promise<Agreement> {
  let unanswered: Promise<Answer> | undefined;
  const ask: Ask = async (method, params) => {
    if (method !== 'server/discover') return channel.call(method, params, { stop });
    if (unanswered) return unanswered;
    const discovery = discover(channel, params, stop);
    const answer = await within(SILENCE_MS, discovery);
    if (!answer) unanswered = discovery;
    return answer ?? NOT_MODERN;
  };
  let agreement = await negotiate(channel, mode, ask);
  // A modern server that was slow to start has been taken for a silent legacy one.
  if (!agreement && unanswered) agreement = await negotiate(channel, mode, ask);
  if (agreement) return agreement;
  throw new NoAnswer(
    'bad_reply',
    'refused the handshake, or speaks no version of MCP that Keel knows',
    false,
  );
}

async function negotiate(channel: Channel, mode: Mode, ask: Ask): Promise<Agreement | undefined> {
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
        const answer = await ask(message.method, message.params ?? {});
        transport.onmessage?.({ jsonrpc: '2.0', id: message.id, ...answer });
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
    if (failure) throw failure;
    return undefined;
  } finally {
    await client.close();
  }
}

async function discover(channel: Channel, params: JsonObject, stop: StopSignal): Promise<Answer> {
  const method = 'server/discover';
  const version = String(isJsonObject(params._meta) && params._meta[VERSION_KEY]);
  try {
    return await channel.call(method, params, { stop, headers: modernHeaders(version, method, params) });
  } catch (error) {
    // Legacy servers refuse it in all manner of ways. If the fault is another, `initialize` will meet it too.
    if (error instanceof NoAnswer && error.failure !== 'unreachable') return NOT_MODERN;
    throw error;
  }
}
