import type { IncomingHttpHeaders } from 'node:http';
import { Injectable } from '@nestjs/common';
import type { JSONRPCMessage, JSONRPCRequest } from '@modelcontextprotocol/server';
import type { FastifyRequest } from 'fastify';
import type { JsonObject } from '#evidence';
import { Admission } from '../../calls/admission.js';
import { toApiError } from '../../platform/http/error.filter.js';
import { Methods } from './methods.js';
import { LegacyCalls } from './rounds/legacy-calls.js';
import type { Round } from './rounds/round.js';
import { Sessions, type Session } from './state/sessions.js';
import type { Visit } from './visit.js';
import type { Exchange } from './wire/exchange.js';
import { assertStandardHeaders } from './wire/headers.js';
import { CODES, inBand, rpcErrorOf } from './wire/rpc-errors.js';

type Protocol = typeof import('./wire/protocol.js');

/** A session's own id is short, and the same for all its calls, so capture can group them by it. */
function within(visit: Visit, session: Session | undefined, headers: IncomingHttpHeaders): Visit {
  if (headers['mcp-session-id'] === undefined) return visit;
  return { ...visit, origin: { ...visit.origin, headers: { ...headers, 'mcp-session-id': session?.id } } };
}

/** Takes one posted message, of either era, to its answer. */
@Injectable()
export class Messages {
  /** The SDK takes a quarter of a second to load, which a server that has no MCP client is spared. */
  private protocol: Protocol | undefined;

  constructor(
    private readonly admission: Admission,
    private readonly methods: Methods,
    private readonly sessions: Sessions,
    private readonly legacy: LegacyCalls,
  ) {}

  async take(visit: Visit, body: JsonObject, http: FastifyRequest, exchange: Exchange): Promise<void> {
    const protocol = (this.protocol ??= await import('./wire/protocol.js'));
    const { headers, holding } = http;
    const modernVersion = protocol.modernVersionOf(headers, body);
    const message = body as JSONRPCMessage;
    const session = modernVersion || body.method === 'initialize' ? undefined : this.sessions.of(visit);
    if (!('method' in message && 'id' in message)) {
      await this.admission.assertKeyInForce(visit.origin);
      if (session) await this.legacy.hear(visit, session, message);
      return exchange.end();
    }

    const request: JSONRPCRequest = message;
    assertStandardHeaders(headers, request, modernVersion);
    const round: Round = {
      visit: within(visit, session, headers),
      request,
      params: request.params ?? {},
      headers,
      modernVersion,
      session,
      exchange,
      hold(work) {
        if (holding) holding.work = work;
      },
      word: (error) => rpcErrorOf(toApiError(error, http)),
    };
    const outcome = await this.methods.answer(round).catch(inBand);
    if (!outcome) {
      if (exchange.mayStream) exchange.startStream();
      return exchange.end();
    }
    const lacksCapability =
      modernVersion && 'error' in outcome && outcome.error.code === CODES.missingCapability;
    exchange.end(await protocol.responseTo(request, modernVersion, outcome), lacksCapability ? 400 : 200);
  }
}
