import { Controller, Req, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Executions } from '../executions/executions.js';
import type { Presenter } from '../executions/governed-call.js';
import { Caller, type KeyCaller } from '../identity/caller.js';
import { Route } from '../identity/route.js';
import { ProviderBody, type RawRequest } from '../platform/http/fastify.js';
import { JsonDocument } from '../platform/http/json-document.js';
import { freeForm, parseInput, shortText } from '../platform/http/validation.js';
import { OPENAI } from '../providers/catalogue.js';
import { GOVERNED_CALL, callOrigin, keelFields } from './call-origin.js';
import { httpSink, jsonReply } from './http-sink.js';

const proxyFields = keelFields.extend({ model: shortText });

const nativeReplies: Presenter = {
  refused: ({ id, verdict }) =>
    jsonReply(403, {
      error: {
        code: 'permit_denied',
        type: 'permission_error',
        message: verdict.message,
        details: { permit_id: id, decision: verdict.decision, reason_code: verdict.reason_code },
      },
    }),
  answered: (_permit, _charge, answer) => answer,
  failed: (_permit, _charge, { status, code, message }) =>
    jsonReply(status, { error: { code, type: 'server_error', message } }),
};

@Controller()
export class ProxyController {
  constructor(private readonly executions: Executions) {}

  @ProviderBody()
  @Route(
    'POST',
    ['/v1/proxy/openai', '/v1/proxy/openai/chat/completions', '/v1/proxy/openai/v1/chat/completions'],
    {
      summary: "Make a governed call in OpenAI's own shape",
      access: GOVERNED_CALL,
      accepts: proxyFields.loose(),
      returns: freeForm,
    },
  )
  openai(@Caller() caller: KeyCaller, @Req() request: RawRequest, @Res() reply: FastifyReply): Promise<void> {
    const body = JsonDocument.parse(request.body);
    const fields = parseInput(proxyFields, body.value);
    const payload = body.with({ project_id: undefined, identity: undefined });
    const target = { provider: OPENAI, model: fields.model, protocol: OPENAI.chat };
    const call = {
      ...callOrigin(caller, request, fields),
      ...target,
      surface: 'proxy',
      parentPermitId: null,
      payload,
    };
    return this.executions.run(call, nativeReplies, httpSink(reply));
  }
}
