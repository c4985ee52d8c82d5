import { Controller, Inject, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Admission } from '../../calls/admission.js';
import { Caller, type KeyCaller } from '../../identity/caller.js';
import { Route } from '../../identity/route.js';
import { isRefusal } from '../../platform/errors.js';
import { toApiError } from '../../platform/http/error.filter.js';
import { ProviderBody, type RawRequest } from '../../platform/http/fastify.js';
import { SETTINGS, type Settings } from '../../platform/settings.js';
import { Shutdown } from '../../platform/shutdown.js';
import { MAX_ARGUMENT_BYTES } from '../../tools/limits.js';
import { GOVERNED_CALL, callOrigin } from '../call-origin.js';
import { Messages } from './messages.js';
import { Subscriptions } from './notices/subscriptions.js';
import { rpcFailure, rpcMessage } from './schemas.js';
import { Sessions } from './state/sessions.js';
import type { Endpoint, Visit } from './visit.js';
import { assertExactNumbers, readBody } from './wire/body.js';
import { Exchange } from './wire/exchange.js';
import { assertPageAllowed } from './wire/page-origin.js';
import { CODES, RpcRefusal, rpcErrorBody, rpcErrorOf } from './wire/rpc-errors.js';

const PATHS = ['/mcp', '/mcp/search', '/mcp/servers/:slug'];
const ENVELOPE_BYTES = 64 * 1024;
const EVENT_STREAM = 'text/event-stream';

const McpBody = () => ProviderBody(rpcErrorBody, MAX_ARGUMENT_BYTES + ENVELOPE_BYTES);
const MCP_ROUTE = { access: { ...GOVERNED_CALL, issuerTokens: true }, failsWith: rpcFailure };

function endpointOf({ params, routeOptions }: FastifyRequest): Endpoint {
  const { slug } = params as { slug?: string };
  if (slug !== undefined) return { kind: 'server', slug };
  return { kind: routeOptions.url === '/mcp' ? 'all' : 'search' };
}

@Controller()
export class McpController {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly admission: Admission,
    private readonly messages: Messages,
    private readonly subscriptions: Subscriptions,
    private readonly sessions: Sessions,
    private readonly shutdown: Shutdown,
  ) {}

  @McpBody()
  @Route('POST', PATHS, {
    ...MCP_ROUTE,
    summary: 'Send an MCP message',
    description:
      'Streamable HTTP, in the revisions from 2025-03-26 to 2026-07-28. `/mcp` has every server, with names as `<server>__<name>`. `/mcp/search` has only the tools `search` and `execute`. `/mcp/servers/{slug}` has one server, with its names unchanged. A message that is not a request gets 202.',
    accepts: rpcMessage,
    returns: rpcMessage,
    alsoReturns: [EVENT_STREAM],
  })
  post(@Caller() caller: KeyCaller, @Req() request: RawRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.serve(caller, request, reply, (visit, exchange) => {
      const { value, text } = readBody(request.body);
      const { id, method } = value;
      if (method !== undefined && (typeof id === 'string' || typeof id === 'number')) request.rpcId = id;
      assertExactNumbers(text);
      return this.messages.take(visit, value, request, exchange);
    });
  }

  @McpBody()
  @Route('GET', PATHS, {
    ...MCP_ROUTE,
    summary: "Listen for an MCP session's notifications",
    description: 'For the revisions up to 2025-11-25. It needs the `Mcp-Session-Id` that `initialize` gave.',
    returns: EVENT_STREAM,
  })
  get(
    @Caller() caller: KeyCaller,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.serve(caller, request, reply, async (visit, exchange) => {
      const session = this.sessions.of(visit);
      if (!session) throw notAllowed(reply, 'Only a session has a stream. Send MCP messages here by POST.');
      await this.subscriptions.stream(visit, session, exchange);
      exchange.end();
    });
  }

  @McpBody()
  @Route('DELETE', PATHS, {
    ...MCP_ROUTE,
    summary: 'Leave an MCP session',
    description:
      'Always 405, as the protocol allows: a session holds nothing on the server, and only expires.',
  })
  delete(
    @Caller() caller: KeyCaller,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.serve(caller, request, reply, (visit) => {
      this.sessions.of(visit);
      throw notAllowed(reply, 'A session holds nothing here, so there is no need to end it.');
    });
  }

  /** The one place where a caller becomes a visit. */
  private admit(caller: KeyCaller, request: FastifyRequest): Visit {
    assertPageAllowed(request.headers, this.settings.KEEL_CORS_ORIGINS);
    // The gateway tells one call from another by its arguments, and not by the message that carried them.
    const origin = callOrigin(caller, request, {}, '');
    // People who sign in with a token share one key.
    const { id, subject_id, expires_at } = caller.key;
    return { endpoint: endpointOf(request), origin, holder: `${id} ${subject_id ?? ''}`, until: expires_at };
  }

  private serve(
    caller: KeyCaller,
    request: FastifyRequest,
    reply: FastifyReply,
    handle: (visit: Visit, exchange: Exchange) => Promise<void>,
  ): Promise<void> {
    const exchange = new Exchange(reply);
    const attempt = async () => {
      try {
        await handle(this.admit(caller, request), exchange);
      } catch (error) {
        if (exchange.begun)
          return exchange.end({
            jsonrpc: '2.0',
            id: request.rpcId,
            error: rpcErrorOf(toApiError(error, request)),
          });
        exchange.release();
        // The key may have come from a cache, and one that has ended must learn nothing.
        if (isRefusal(error) && error.status !== 401) await this.admission.assertKeyInForce(caller);
        throw error;
      }
    };
    const work = attempt();
    if (request.holding) request.holding.work ??= work;
    return this.shutdown.waitFor(work);
  }
}

function notAllowed(reply: FastifyReply, message: string): RpcRefusal {
  void reply.header('allow', 'GET, POST');
  return new RpcRefusal(405, { code: CODES.refused, message });
}
