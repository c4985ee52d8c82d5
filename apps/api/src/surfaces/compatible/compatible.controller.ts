import { Controller, Req, Res, applyDecorators } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { Caller, type KeyCaller } from '../../identity/caller.js';
import { Route, type RouteSpec } from '../../identity/route.js';
import { anthropicCountTokens } from '../../models/providers/anthropic/count-tokens.js';
import { anthropicMessages } from '../../models/providers/anthropic/messages.js';
import { GOOGLE } from '../../models/providers/catalogue.js';
import {
  anthropicDialect,
  googleDialect,
  openAiDialect,
  type Dialect,
} from '../../models/providers/dialects.js';
import { openAiChat } from '../../models/providers/openai/chat.js';
import { openAiCompaction } from '../../models/providers/openai/compaction.js';
import { openAiCompletions } from '../../models/providers/openai/completions.js';
import { openAiEmbeddings } from '../../models/providers/openai/embeddings.js';
import { openAiInputTokens } from '../../models/providers/openai/input-tokens.js';
import { openAiModerations } from '../../models/providers/openai/moderations.js';
import { openAiResponses } from '../../models/providers/openai/responses.js';
import { objectAt, textAt } from '../../models/providers/reply-fields.js';
import { ProviderBody, type RawRequest } from '../../platform/http/fastify.js';
import { freeForm } from '../../platform/http/validation.js';
import { GOVERNED_CALL, keelFields } from '../call-origin.js';
import { errorsIn } from '../native-replies.js';
import { endpointAt, type Endpoint } from '../proxy/endpoints.js';
import { CompatibleCalls, compatibleFields } from './compatible-calls.js';
import { withAndWithoutV1 } from './paths.js';

function CompatibleRoute(
  paths: string[],
  dialect: Dialect,
  summary: string,
  shapes: Pick<RouteSpec, 'accepts' | 'returns'> = {},
) {
  return applyDecorators(
    ProviderBody(errorsIn(dialect)),
    Route('POST', paths, {
      summary,
      access: GOVERNED_CALL,
      accepts: compatibleFields.loose(),
      returns: freeForm,
      alsoReturns: ['text/event-stream'],
      ...shapes,
    }),
  );
}

/** The model is all that comes before the last colon: ours may hold slashes, and colons too. */
function geminiEndpoint({ params }: RawRequest): Endpoint {
  const path = textAt(objectAt(params)['*']);
  const colon = path.lastIndexOf(':');
  const { protocol, inPath } = endpointAt(
    GOOGLE,
    colon > 0 ? `models/_${path.slice(colon)}` : `models/${path}`,
  );
  return { protocol, inPath: { model: path.slice(0, colon), stream: inPath?.stream ?? false } };
}

@Controller()
export class CompatibleController {
  constructor(private readonly calls: CompatibleCalls) {}

  @CompatibleRoute(
    withAndWithoutV1('/chat/completions'),
    openAiDialect,
    "Call any model in OpenAI's chat protocol",
  )
  chat(@Caller() caller: KeyCaller, @Req() request: RawRequest, @Res() reply: FastifyReply) {
    return this.calls.serve(caller, request, reply, { protocol: openAiChat });
  }

  @CompatibleRoute(
    withAndWithoutV1('/responses'),
    openAiDialect,
    "Call any model in OpenAI's Responses protocol",
  )
  responses(@Caller() caller: KeyCaller, @Req() request: RawRequest, @Res() reply: FastifyReply) {
    return this.calls.serve(caller, request, reply, { protocol: openAiResponses });
  }

  @CompatibleRoute(
    withAndWithoutV1('/responses/input_tokens'),
    openAiDialect,
    "Count a request's tokens in OpenAI's Responses protocol",
  )
  inputTokens(@Caller() caller: KeyCaller, @Req() request: RawRequest, @Res() reply: FastifyReply) {
    return this.calls.serve(caller, request, reply, { protocol: openAiInputTokens });
  }

  @CompatibleRoute(
    withAndWithoutV1('/responses/compact'),
    openAiDialect,
    'Compact a conversation, at a provider that can',
  )
  compact(@Caller() caller: KeyCaller, @Req() request: RawRequest, @Res() reply: FastifyReply) {
    return this.calls.serve(caller, request, reply, { protocol: openAiCompaction });
  }

  @CompatibleRoute(
    withAndWithoutV1('/completions'),
    openAiDialect,
    'Complete a prompt, at a provider that has legacy completions',
  )
  completions(@Caller() caller: KeyCaller, @Req() request: RawRequest, @Res() reply: FastifyReply) {
    return this.calls.serve(caller, request, reply, { protocol: openAiCompletions });
  }

  @CompatibleRoute(
    withAndWithoutV1('/moderations'),
    openAiDialect,
    'Classify content, at a provider that has moderation',
    { accepts: compatibleFields.partial().loose() },
  )
  moderations(@Caller() caller: KeyCaller, @Req() request: RawRequest, @Res() reply: FastifyReply) {
    return this.calls.serve(caller, request, reply, { protocol: openAiModerations });
  }

  @CompatibleRoute(
    withAndWithoutV1('/embeddings'),
    openAiDialect,
    "Embed text with any model in OpenAI's protocol",
  )
  embeddings(@Caller() caller: KeyCaller, @Req() request: RawRequest, @Res() reply: FastifyReply) {
    return this.calls.serve(caller, request, reply, { protocol: openAiEmbeddings });
  }

  @CompatibleRoute(withAndWithoutV1('/messages'), anthropicDialect, "Call any model in Anthropic's protocol")
  messages(@Caller() caller: KeyCaller, @Req() request: RawRequest, @Res() reply: FastifyReply) {
    return this.calls.serve(caller, request, reply, { protocol: anthropicMessages });
  }

  @CompatibleRoute(
    withAndWithoutV1('/messages/count_tokens'),
    anthropicDialect,
    "Count a request's tokens in Anthropic's protocol",
  )
  countTokens(@Caller() caller: KeyCaller, @Req() request: RawRequest, @Res() reply: FastifyReply) {
    return this.calls.serve(caller, request, reply, { protocol: anthropicCountTokens });
  }

  @CompatibleRoute(
    // The Vercel AI SDK leaves `models/` out before a name that holds a slash.
    ['/v1beta/models/*', '/models/*', '/v1beta/*'],
    googleDialect,
    "Call any model in Gemini's protocol, as {model}:{method}",
    {
      accepts: keelFields.loose(),
      returns: z.union([freeForm, z.array(freeForm).describe('A stream without alt=sse.')]),
    },
  )
  gemini(@Caller() caller: KeyCaller, @Req() request: RawRequest, @Res() reply: FastifyReply) {
    return this.calls.serve(caller, request, reply, geminiEndpoint(request));
  }
}
