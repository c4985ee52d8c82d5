import { Controller, Param, Req, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Caller, type KeyCaller, type ProjectCaller } from '../../identity/caller.js';
import { EVERY_ROLE, Route } from '../../identity/route.js';
import { ProviderBody, type RawRequest } from '../../platform/http/fastify.js';
import { shortText } from '../../platform/http/validation.js';
import { GOVERNED_CALL } from '../call-origin.js';
import { HttpCalls } from '../http-calls.js';
import { envelopeReplies } from './envelope.js';
import { envelopeSchema } from './envelope.schemas.js';
import { executeCall, executeRequest } from './execute-call.js';
import { executionCall } from './execution-call.js';
import { ExecutionRecords, executionRecord } from './execution-records.js';
import { executionRequest } from './execution-request.js';

@Controller()
export class ExecutionsController {
  constructor(
    private readonly calls: HttpCalls,
    private readonly records: ExecutionRecords,
  ) {}

  @ProviderBody()
  @Route('POST', '/v1/executions', {
    summary: "Make a governed call in no provider's shape",
    access: GOVERNED_CALL,
    accepts: executionRequest,
    returns: envelopeSchema,
    alsoReturns: ['text/event-stream'],
  })
  create(@Caller() caller: KeyCaller, @Req() request: RawRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.calls.serve(request, reply, executionCall(caller, request), envelopeReplies);
  }

  @Route('GET', '/v1/executions/:id', {
    summary: 'Read what became of a call',
    access: { scopes: ['client', 'admin', 'agent'], roles: EVERY_ROLE },
    returns: executionRecord,
  })
  get(@Caller() caller: ProjectCaller, @Param('id', { schema: shortText }) id: string) {
    return this.records.get(caller, id);
  }

  @ProviderBody()
  @Route('POST', '/v1/execute', {
    summary: "Make a governed call from a provider's payload",
    access: GOVERNED_CALL,
    accepts: executeRequest,
    returns: envelopeSchema,
  })
  execute(
    @Caller() caller: KeyCaller,
    @Req() request: RawRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.calls.serve(request, reply, executeCall(caller, request), envelopeReplies);
  }
}
