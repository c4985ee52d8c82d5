import { isJsonObject, type JsonObject } from '#evidence';
import type { ModelFacts } from '../../budgets/prices.js';
import { invalidRequest } from '../../platform/errors.js';
import { JsonDocument } from '../../platform/http/json-document.js';
import { translateGeneration } from '../translation/generation.js';
import { composeMessages } from './anthropic/compose.js';
import { composeBatchEmbed, composeGenerate } from './gemini/compose.js';
import { openAiChat } from './openai/chat.js';
import * as openAi from './openai/compose.js';
import type { Operation, Protocol } from './protocol.js';
import type { Provider } from './provider.js';
import type { Composer, Task } from './task.js';

const CONVERSING = {
  'openai.chat': openAi.composeChat,
  'anthropic.messages': composeMessages,
  'gemini.generate': composeGenerate,
};

/** The protocols that can carry each operation. */
const COMPOSERS: Record<Operation, Partial<Record<string, Composer>>> = {
  'generate.text': CONVERSING,
  'understand.image': CONVERSING,
  'embed.text': { 'openai.embeddings': openAi.composeEmbeddings, 'gemini.batch_embed': composeBatchEmbed },
  'transcribe.audio': {
    'openai.transcriptions': openAi.composeTranscription,
    'gemini.generate': composeGenerate,
  },
  'generate.image': { 'openai.images': openAi.composeImages },
  'edit.image': { 'openai.image_edits': openAi.composeImageEdits },
  'generate.audio': { 'openai.speech': openAi.composeSpeech },
};

/** Options win over what was composed, and one that is an object adds to ours. */
function withOptions(payload: JsonObject, options: JsonObject): JsonObject {
  const merged = Object.entries(options).map(([name, option]): [string, unknown] => {
    const ours = payload[name];
    return [name, isJsonObject(ours) && isJsonObject(option) ? { ...ours, ...option } : option];
  });
  return { ...payload, ...Object.fromEntries(merged) };
}

// Parsed, so that what is judged has no undefined member that would not be sent.
const toDocument = (payload: JsonObject) => JsonDocument.parse(JSON.stringify(payload));

function word(
  task: Task,
  provider: Provider,
  model: string,
  facts: ModelFacts,
): ReturnType<Composer> & { protocol: Protocol } {
  const composers = COMPOSERS[task.operation];
  for (const protocol of provider.protocols) {
    const composer = composers[protocol.name];
    if (composer) return { protocol, ...composer(task, facts) };
  }
  // A protocol with no composer of its own can still be reached by translating a chat.
  const [protocol] = provider.protocols;
  const chat = composers[openAiChat.name]?.(task, facts).payload;
  const translated =
    chat && translateGeneration(toDocument(chat), { from: openAiChat, to: protocol, model, facts });
  if (translated) return { protocol, payload: translated.payload.value };
  throw invalidRequest('operation', `${provider.name} does not offer ${task.operation}`);
}

/** Words a task for a provider, or throws the 400 that says why it cannot be. */
export function compose(
  task: Task,
  provider: Provider,
  model: string,
  facts: ModelFacts,
  options: JsonObject,
) {
  const { protocol, payload, uploads } = word(task, provider, model, facts);
  const composed = toDocument({ model, ...withOptions(payload, options) });
  // The protocol knows how its cap is spelt.
  return {
    protocol,
    payload: protocol.govern(composed, { model, outputCap: task.maxOutputTokens }),
    uploads,
    capIsOurs:
      task.maxOutputTokens === undefined && payload.max_tokens !== undefined && !('max_tokens' in options),
  };
}
