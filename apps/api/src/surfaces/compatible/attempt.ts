import type { ModelFacts } from '../../budgets/prices.js';
import type { Attempt } from '../../models/model-call.js';
import { openAiChat } from '../../models/providers/openai/chat.js';
import { openAiResponses } from '../../models/providers/openai/responses.js';
import type { Protocol } from '../../models/providers/protocol.js';
import { protocolOf, type Provider } from '../../models/providers/provider.js';
import { translateEmbeddings } from '../../models/translation/embeddings.js';
import { translateGeneration } from '../../models/translation/generation.js';
import { fitInPlace } from '../../models/translation/in-place/in-place.js';
import type { Route } from '../../models/translation/translation.js';
import { ApiError, isRefusal } from '../../platform/errors.js';
import type { JsonDocument } from '../../platform/http/json-document.js';
import { translatorFor } from './translator.js';

/** The provider has no endpoint for what the route asks. */
export class NotOffered extends ApiError {
  constructor(provider: Provider, asked: Protocol) {
    const message = `model: is served by ${provider.name}, which has no endpoint like this one (${asked.name})`;
    super(400, 'invalid_request', message, { field: 'model' });
  }
}

function protocolsFor(provider: Provider, { endpoints }: ModelFacts): readonly Protocol[] {
  const needsResponses =
    endpoints?.includes(openAiResponses.name) &&
    !endpoints.includes(openAiChat.name) &&
    protocolOf(provider, openAiResponses.name);
  return needsResponses
    ? provider.protocols.filter(({ name }) => name !== openAiChat.name)
    : provider.protocols;
}

function translated(payload: JsonDocument, route: Route): Attempt | undefined {
  const translation = translateGeneration(payload, route) ?? translateEmbeddings(payload, route);
  if (!translation) return undefined;
  const { protocol, capIsOurs, unusedHints, toolNames } = translation;
  return {
    protocol,
    payload: translation.payload,
    translator: translatorFor(translation, route.from, payload.value.stream === true),
    translatedFrom: payload,
    capIsOurs,
    unusedHints,
    toolNames,
  };
}

function inOwnProtocol(payload: JsonDocument, route: Route): Attempt {
  const { needsTranslation, ...fitted } = fitInPlace(payload, route.to, route);
  try {
    const attempt = needsTranslation ? translated(payload, route) : undefined;
    if (attempt) return attempt;
  } catch (error) {
    // It may hold fields that only its provider knows. The provider then has the last word.
    if (!isRefusal(error)) throw error;
  }
  return { protocol: route.to, ...fitted };
}

/** The caller's own request, fitted to the model, if the provider speaks its protocol. Otherwise a translation. */
export function attemptAt(
  provider: Provider,
  model: string,
  facts: ModelFacts,
  from: Protocol,
  payload: JsonDocument,
): Attempt {
  const protocols = protocolsFor(provider, facts);
  const responses = protocolOf(provider, openAiResponses.name);
  const routeTo = (to: Protocol): Route => ({ from, to, responses, provider: provider.name, model, facts });
  const same = protocols.find(({ name }) => name === from.name);
  if (same) return inOwnProtocol(payload, routeTo(same));
  for (const to of protocols) {
    const attempt = translated(payload, routeTo(to));
    if (attempt) return attempt;
  }
  throw new NotOffered(provider, from);
}
