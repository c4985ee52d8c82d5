import { Controller, Req, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Executions } from '../executions/executions.js';
import { Caller, type KeyCaller } from '../identity/caller.js';
import { Route } from '../identity/route.js';
import { invalidRequest } from '../platform/errors.js';
import { ProviderBody, type RawRequest } from '../platform/http/fastify.js';
import { JsonDocument } from '../platform/http/json-document.js';
import { freeForm, parseInput, shortText } from '../platform/http/validation.js';
import { findProvider } from '../providers/catalogue.js';
import { GOVERNED_CALL, callOrigin, keelFields } from './call-origin.js';
import { envelopeReplies } from './envelope.js';
import { httpSink } from './http-sink.js';

const executeFields = keelFields.extend({ provider: shortText, model: shortText });

@Controller()
export class ExecuteController {
  constructor(private readonly executions: Executions) {}

  @ProviderBody()
  @Route('POST', '/v1/execute', {
    summary: "Make a governed call from a provider's payload",
    access: GOVERNED_CALL,
    accepts: executeFields.extend({ input: freeForm }),
    returns: freeForm,
  })
  execute(
    @Caller() caller: KeyCaller,
    @Req() request: RawRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const body = JsonDocument.parse(request.body);
    const fields = parseInput(executeFields, body.value);
    const provider = findProvider(fields.provider);
    const payload = body.child('input');
    if (!provider) throw invalidRequest('provider', 'is not a known provider');
    if (!payload) throw invalidRequest('input', "expected an object in the provider's own shape");
    if (payload.value.stream)
      throw invalidRequest('input.stream', 'is not available here; use a proxy route');
    const target = { provider, model: fields.model, protocol: provider.chat };
    const call = {
      ...callOrigin(caller, request, fields),
      ...target,
      surface: 'execute',
      parentPermitId: null,
      payload,
    };
    return this.executions.run(call, envelopeReplies, httpSink(reply));
  }
}
