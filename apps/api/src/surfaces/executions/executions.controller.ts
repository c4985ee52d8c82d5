import { Controller, Req, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Caller, type KeyCaller } from '../../identity/caller.js';
import { Route } from '../../identity/route.js';
import { ProviderBody, type RawRequest } from '../../platform/http/fastify.js';
import { GOVERNED_CALL } from '../call-origin.js';
import { HttpCalls } from '../http-calls.js';
import { envelopeReplies } from './envelope.js';
import { envelopeSchema } from './envelope.schemas.js';
import { executeCall, executeRequest } from './execute-call.js';

@Controller()
export class ExecutionsController {
  constructor(private readonly calls: HttpCalls) {}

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
