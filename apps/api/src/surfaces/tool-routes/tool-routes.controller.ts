import { Controller, Req, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Caller, type KeyCaller } from '../../identity/caller.js';
import { Route } from '../../identity/route.js';
import { ProviderBody, type RawRequest } from '../../platform/http/fastify.js';
import { GOVERNED_CALL } from '../call-origin.js';
import { HttpCalls } from '../http-calls.js';
import { ToolDecisions } from './tool-decisions.js';
import { ToolRequests } from './tool-requests.js';
import { decisionRecord, decisionRequest, toolCallReply, toolCallRequest } from './tool-routes.schemas.js';

@Controller()
export class ToolRoutesController {
  constructor(
    private readonly calls: HttpCalls,
    private readonly requests: ToolRequests,
    private readonly decisions: ToolDecisions,
  ) {}

  @ProviderBody()
  @Route('POST', '/v1/mcp/servers/:slug/tools/:tool(^[^:]+)::call', {
    summary: 'Call a tool, with no MCP client',
    description: 'If the server answers with a JSON-RPC error, the reply is a 424.',
    access: GOVERNED_CALL,
    accepts: toolCallRequest,
    returns: toolCallReply,
  })
  async call(
    @Caller() caller: KeyCaller,
    @Req() request: RawRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { call } = await this.requests.toCall(caller, request);
    await this.calls.serveCall(request, reply, call);
  }

  @ProviderBody()
  @Route('POST', '/v1/mcp/decide', {
    summary: 'See what a tool call would get',
    description: 'It runs nothing, gives no permit and uses no limit.',
    access: { scopes: ['client', 'agent', 'admin'] },
    accepts: decisionRequest,
    returns: decisionRecord,
  })
  async decide(@Caller() caller: KeyCaller, @Req() request: RawRequest) {
    return this.decisions.decide(await this.requests.toDecide(caller, request));
  }
}
