import { Controller, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { Caller, type KeyCaller } from '../../identity/caller.js';
import { Route, type Access } from '../../identity/route.js';
import { PROVIDERS } from '../../models/providers/catalogue.js';
import {
  anthropicDialect,
  googleDialect,
  openAiDialect,
  type Dialect,
} from '../../models/providers/dialects.js';
import { GOVERNED_CALL } from '../call-origin.js';
import { ModelLists } from './model-lists.js';
import { modelList, modelRecord } from './model-shapes.js';
import { withAndWithoutV1 } from './paths.js';

const access: Access = { scopes: GOVERNED_CALL.scopes };
const description =
  "In Gemini's shape under /v1beta, in Anthropic's with an anthropic-version header, and otherwise in OpenAI's.";

const BY_PROXY_PATH = new Map(
  PROVIDERS.map((provider) => [
    `/v1/proxy/${provider.name}${provider.modelsPath.replace(/^\/models$/, '/v1/models')}`,
    provider,
  ]),
);

function dialectOf({ url, headers }: FastifyRequest): Dialect {
  if (url.startsWith('/v1beta/')) return googleDialect;
  return headers['anthropic-version'] ? anthropicDialect : openAiDialect;
}

@Controller()
export class ModelsController {
  constructor(private readonly models: ModelLists) {}

  @Route('GET', [...withAndWithoutV1('/models'), '/v1beta/models'], {
    summary: 'List the models that this key may use',
    description,
    access,
    returns: modelList,
  })
  list(@Caller() caller: KeyCaller, @Req() request: FastifyRequest) {
    return this.models.list(caller, request, dialectOf(request));
  }

  @Route('GET', [...withAndWithoutV1('/models/*'), '/v1beta/models/*'], {
    summary: 'Get a model that this key may use',
    description,
    access,
    returns: modelRecord,
  })
  get(@Caller() caller: KeyCaller, @Req() request: FastifyRequest) {
    return this.models.get(caller, request, dialectOf(request));
  }

  @Route('GET', [...BY_PROXY_PATH.keys()], {
    summary: "List one provider's models that this key may use",
    access,
    returns: modelList,
  })
  listAtProvider(@Caller() caller: KeyCaller, @Req() request: FastifyRequest) {
    const provider = BY_PROXY_PATH.get(request.routeOptions.url ?? '');
    return this.models.list(caller, request, provider?.protocols[0].dialect ?? openAiDialect, provider?.name);
  }
}
