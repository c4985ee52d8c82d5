import { Controller, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { Caller, type KeyCaller } from '../../identity/caller.js';
import { Route } from '../../identity/route.js';
import { OPENAI, PROVIDERS, type BuiltInProvider } from '../../models/providers/catalogue.js';
import { toWireError } from '../../models/providers/dialects.js';
import { objectAt, textAt } from '../../models/providers/reply-fields.js';
import type { ErrorBody } from '../../platform/http/error.filter.js';
import { ProviderBody, type RawRequest } from '../../platform/http/fastify.js';
import { freeForm } from '../../platform/http/validation.js';
import { GOVERNED_CALL } from '../call-origin.js';
import { estimateOrThrow } from '../estimated-count.js';
import { HttpCalls } from '../http-calls.js';
import { dialectOf, endpointAt } from './endpoints.js';
import { proxyCall, proxyFields } from './proxy-call.js';

const BARE_PATHS = PROVIDERS.map(({ name }) => `/v1/proxy/${name}`);
const SUB_PATHS = BARE_PATHS.map((path) => `${path}/*`);

const OTHER_REPLIES = ['text/event-stream', 'audio/mpeg', 'text/plain'];

const providerError = freeForm.describe(
  "The provider's own error, or one of Keel's in the shape that its clients read.",
);

const BY_ROUTE = new Map<string | undefined, BuiltInProvider>(
  PROVIDERS.flatMap((provider) =>
    ['', '/*'].map((tail) => [`/v1/proxy/${provider.name}${tail}`, provider] as const),
  ),
);

const providerOf = ({ routeOptions }: FastifyRequest) => BY_ROUTE.get(routeOptions.url) ?? OPENAI;
const subPathOf = ({ params }: FastifyRequest) => textAt(objectAt(params)['*']);
const nativeErrors: ErrorBody = (error, request) =>
  dialectOf(providerOf(request), subPathOf(request) !== '')(toWireError(error));

@Controller()
export class ProxyController {
  constructor(private readonly calls: HttpCalls) {}

  @ProviderBody(nativeErrors)
  @Route('POST', BARE_PATHS, {
    summary: "Make a governed call in the provider's own shape",
    access: GOVERNED_CALL,
    description: "The payload's shape picks the provider's endpoint.",
    accepts: proxyFields.loose(),
    returns: freeForm,
    alsoReturns: OTHER_REPLIES,
    failsWith: providerError,
  })
  async bare(
    @Caller() caller: KeyCaller,
    @Req() request: RawRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { call, presenter } = await proxyCall(caller, request, providerOf(request));
    await this.calls.serve(request, reply, call, presenter);
  }

  @ProviderBody(nativeErrors)
  @Route('POST', SUB_PATHS, {
    summary: "Make a governed call at one of the provider's own paths",
    access: GOVERNED_CALL,
    description:
      'Takes the paths of chat, Responses, compaction, completions, Messages, Gemini, embeddings, moderation, images, audio and token counting. Any other is 404.',
    accepts: proxyFields.partial().loose(),
    returns: z.union([freeForm, z.array(freeForm).describe('A Gemini stream without alt=sse.')]),
    alsoReturns: OTHER_REPLIES,
    failsWith: providerError,
  })
  async native(
    @Caller() caller: KeyCaller,
    @Req() request: RawRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const provider = providerOf(request);
    const endpoint = endpointAt(provider, subPathOf(request));
    const { call, presenter, payload } = await proxyCall(caller, request, provider, endpoint);
    try {
      await this.calls.serve(request, reply, call, presenter);
    } catch (error) {
      estimateOrThrow(error, endpoint.protocol, payload, reply);
    }
  }
}
