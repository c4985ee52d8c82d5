// All that the endpoints use of the SDK at run time, so that it can be loaded when it is first needed.
import type { IncomingHttpHeaders } from 'node:http';
import {
  SUPPORTED_PROTOCOL_VERSIONS,
  Server,
  classifyInboundRequest,
  type CallToolResult,
  type JSONRPCMessage,
  type JSONRPCRequest,
  type ServerOptions,
  type Transport,
} from '@modelcontextprotocol/server';
import type { JsonObject } from '#evidence';
import { VERSION } from '../../../platform/version.js';
import type { Answer } from '../../../tools/upstreams/upstream.js';
import { CODES, RpcRefusal, badMessage } from './rpc-errors.js';

const MODERN_VERSIONS = ['2026-07-28'];
const IDENTITY = { name: 'keel', version: VERSION };

const ALL_VERSIONS = [...SUPPORTED_PROTOCOL_VERSIONS, ...MODERN_VERSIONS];

export type Introduction = Pick<ServerOptions, 'capabilities' | 'instructions'>;

type Outcome = (Answer & { outputSchema?: JsonObject }) | { introduction: Introduction };

function unsupported(requested: string | undefined, supported: string[]): RpcRefusal {
  const message = `Unsupported protocol version: ${requested?.slice(0, 100)}`;
  return badMessage(CODES.unsupportedVersion, message, { supported, requested });
}

/** The version that a modern message names, or undefined for a legacy one. Throws for what is neither. */
export function modernVersionOf(headers: IncomingHttpHeaders, body: JsonObject): string | undefined {
  const protocolVersionHeader = headers['mcp-protocol-version']?.toString();
  const mcpMethodHeader = headers['mcp-method']?.toString();
  const found = classifyInboundRequest({ httpMethod: 'POST', protocolVersionHeader, mcpMethodHeader, body });
  if (found.kind === 'reject')
    throw new RpcRefusal(found.httpStatus, { code: found.code, message: found.message, data: found.data });
  if (found.kind === 'modern') {
    const { revision } = found.classification;
    if (!MODERN_VERSIONS.includes(revision ?? '')) throw unsupported(revision, MODERN_VERSIONS);
    return revision;
  }
  if (found.reason !== 'initialize' && protocolVersionHeader && !ALL_VERSIONS.includes(protocolVersionHeader))
    throw unsupported(protocolVersionHeader, ALL_VERSIONS);
  return undefined;
}

/** The SDK's server, for one request. A modern request brings its version, where a legacy one has a handshake. */
class OneRequestServer extends Server {
  constructor(modernVersion: string | undefined, introduction?: Introduction) {
    super(IDENTITY, introduction && { supportedProtocolVersions: ALL_VERSIONS, ...introduction });
    this._negotiatedProtocolVersion = modernVersion;
  }
}

/**
 * Has the SDK word the response to a request as its era wants it. The SDK's own HTTP handler would take five times
 * as long, and would strip a result of what it does not know.
 *
 * @param outcome an introduction, for `initialize` and `server/discover`
 */
export async function responseTo(
  request: JSONRPCRequest,
  modernVersion: string | undefined,
  outcome: Outcome,
): Promise<JSONRPCMessage> {
  if ('error' in outcome) return { jsonrpc: '2.0', id: request.id, error: outcome.error };
  const server = new OneRequestServer(
    modernVersion,
    'introduction' in outcome ? outcome.introduction : undefined,
  );
  if ('result' in outcome) {
    // A read that a client kept, or shared, would have no permit. The SDK says as much where a result says nothing.
    const { ttlMs: _ttlMs, cacheScope: _cacheScope, ...result } = outcome.result;
    // A legacy client takes only an object as `structuredContent`, so the SDK wraps anything else, as it does its schema.
    const isWrapped = !modernVersion && request.method === 'tools/call' && Array.isArray(result.content);
    server.fallbackRequestHandler = () =>
      Promise.resolve(
        isWrapped ? server.projectCallToolResult(result as CallToolResult, outcome.outputSchema) : result,
      );
  }
  const nothing = () => Promise.resolve();
  const transport: Transport = { start: nothing, close: nothing, send: nothing };
  await server.connect(transport);
  return new Promise((resolve) => {
    transport.send = (response) => Promise.resolve(resolve(response));
    transport.onmessage?.(request);
  });
}
