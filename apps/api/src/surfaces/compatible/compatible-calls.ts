import { Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { GovernedCall } from '../../executions/governed-call.js';
import type { KeyCaller } from '../../identity/caller.js';
import { invalidRequest } from '../../platform/errors.js';
import type { RawRequest } from '../../platform/http/fastify.js';
import { JsonDocument } from '../../platform/http/json-document.js';
import { parseInput, shortText } from '../../platform/http/validation.js';
import { objectAt } from '../../providers/reply-fields.js';
import { callOrigin, keelFields, withoutKeelFields } from '../call-origin.js';
import { estimateOrThrow } from '../estimated-count.js';
import { HttpCalls } from '../http-calls.js';
import { nativeReplies } from '../native-replies.js';
import { addressed, type Endpoint } from '../proxy/endpoints.js';
import { asJsonArray } from '../proxy/json-array-stream.js';
import { attemptAt } from './attempt.js';

export const compatibleFields = keelFields.extend({
  model: shortText
    .describe('provider/model, an alias, a virtual model, or the id of a well-known model.')
    .meta({ examples: ['anthropic/claude-haiku-4-5'] }),
});

/** Takes a request in any client's protocol down the one path, to whichever provider its model names. */
@Injectable()
export class CompatibleCalls {
  constructor(private readonly calls: HttpCalls) {}

  async serve(
    caller: KeyCaller,
    request: RawRequest,
    reply: FastifyReply,
    { protocol, inPath }: Endpoint,
  ): Promise<void> {
    const body = JsonDocument.parse(request.body);
    const fields = parseInput(compatibleFields, addressed(body, { protocol, inPath }));
    if (body.value.routing != null)
      throw invalidRequest('routing', 'is not available here; use a virtual model');
    const payload = withoutKeelFields(body).with(inPath ? { stream: inPath.stream || undefined } : {});
    const { stream } = payload.value;
    if (typeof (stream ?? false) !== 'boolean') throw invalidRequest('stream', 'expected true or false');
    const call: GovernedCall = {
      ...callOrigin(caller, request, fields, body.digest),
      surface: 'compatible',
      wanted: {
        provider: null,
        model: fields.model,
        stream: stream === true,
        bytes: request.body?.length ?? 0,
      },
      attempt: (provider, model, facts) => attemptAt(provider, model, facts, protocol, payload),
    };
    const presenter = nativeReplies(protocol);
    const wantsArray = inPath?.stream && objectAt(request.query).alt !== 'sse';
    try {
      await this.calls.serve(request, reply, call, wantsArray ? asJsonArray(presenter) : presenter);
    } catch (error) {
      estimateOrThrow(error, protocol, payload, reply);
    }
  }
}
