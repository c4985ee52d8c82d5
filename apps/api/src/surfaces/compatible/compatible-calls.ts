import { Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { KeyCaller } from '../../identity/caller.js';
import type { ModelCall } from '../../models/model-call.js';
import { openAiResponses } from '../../models/providers/openai/responses.js';
import { objectAt } from '../../models/providers/reply-fields.js';
import { invalidRequest } from '../../platform/errors.js';
import type { RawRequest } from '../../platform/http/fastify.js';
import { JsonDocument } from '../../platform/http/json-document.js';
import { parseInput, shortText } from '../../platform/http/validation.js';
import { callOrigin, keelFields, withoutKeelFields } from '../call-origin.js';
import { estimateOrThrow } from '../estimated-count.js';
import { HttpCalls } from '../http-calls.js';
import { nativeReplies } from '../native-replies.js';
import { addressed, type Endpoint } from '../proxy/endpoints.js';
import { asJsonArray } from '../proxy/json-array-stream.js';
import { NotOffered, attemptAt } from './attempt.js';
import { Conversations, mayNameStored } from './conversations/conversations.js';

export const compatibleFields = keelFields.extend({
  model: shortText
    .describe('provider/model, an alias, a virtual model, or the id of a well-known model.')
    .meta({ examples: ['anthropic/claude-haiku-4-5'] }),
});

/** Takes a request in any client's protocol down the one path, to whichever provider its model names. */
@Injectable()
export class CompatibleCalls {
  constructor(
    private readonly calls: HttpCalls,
    private readonly conversations: Conversations,
  ) {}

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
    const origin = callOrigin(caller, request, fields, body.digest, payload);
    const recall = mayNameStored(protocol)
      ? await this.conversations.recall(caller.key, request, payload)
      : undefined;
    const call: ModelCall = {
      ...origin,
      surface: 'compatible',
      wanted: {
        provider: null,
        model: fields.model,
        stream: stream === true,
        bytes: (request.body?.length ?? 0) + (recall?.bytes ?? 0),
      },
      attempt(provider, model, facts) {
        const word = (whole: JsonDocument) => attemptAt(provider, model, facts, protocol, whole);
        return recall ? recall.attempt(provider, word) : word(payload);
      },
    };
    const native = nativeReplies(protocol);
    const presenter =
      recall && protocol === openAiResponses
        ? this.conversations.keeping(native, caller.key, recall)
        : native;
    const wantsArray = inPath?.stream && objectAt(request.query).alt !== 'sse';
    try {
      await this.calls.serve(request, reply, call, wantsArray ? asJsonArray(presenter) : presenter);
    } catch (error) {
      const whole = recall && error instanceof NotOffered ? recall.whole() : payload;
      estimateOrThrow(error, protocol, whole, reply);
    }
  }
}
