import type { IncomingHttpHeaders } from 'node:http';
import { modelsOfProvider } from '../../budgets/catalogue/providers.js';
import { anthropicCountTokens } from './anthropic/count-tokens.js';
import { anthropicMessages } from './anthropic/messages.js';
import { apiHeaders } from './caller-headers.js';
import { geminiCountTokens } from './gemini/count-tokens.js';
import { geminiBatchEmbed, geminiEmbed } from './gemini/embed.js';
import { geminiGenerate } from './gemini/generate.js';
import { openAiSpeech, openAiTranscriptions } from './openai/audio.js';
import { openAiChat } from './openai/chat.js';
import { openAiCompaction } from './openai/compaction.js';
import { openAiCompletions } from './openai/completions.js';
import { openAiEmbeddings } from './openai/embeddings.js';
import { openAiImageEdits, openAiImages } from './openai/images.js';
import { openAiInputTokens } from './openai/input-tokens.js';
import { openAiModerations } from './openai/moderations.js';
import { openAiResponses } from './openai/responses.js';
import type { Provider } from './provider.js';

/** A provider that every project knows, and that has proxy routes of its own. */
export interface BuiltInProvider extends Provider {
  /** Spelt as the provider's official SDK takes it. */
  baseUrl: string;
  /** Where the first start looks for a key. */
  keyVariable: string;
  /** The ids of its models, by which a request that names no provider finds it. */
  models: RegExp;
  /** Where it lists its models, which costs nothing and so serves to test a key. */
  modelsPath: string;
  /** The credential, and those of the caller's headers that the provider should see. */
  headers(key: string, caller: IncomingHttpHeaders): Record<string, string>;
}

const bearer = (key: string) => ({ authorization: `Bearer ${key}` });

export const OPENAI: BuiltInProvider = {
  name: 'openai',
  baseUrl: 'https://api.openai.com/v1',
  keyVariable: 'OPENAI_API_KEY',
  ...modelsOfProvider('openai'),
  modelsPath: '/models',
  headers: (key, caller) => ({ ...apiHeaders(caller, 'openai-'), ...bearer(key) }),
  protocols: [
    openAiChat,
    openAiResponses,
    openAiEmbeddings,
    openAiImages,
    openAiImageEdits,
    openAiSpeech,
    openAiTranscriptions,
    openAiInputTokens,
    openAiCompaction,
    openAiCompletions,
    openAiModerations,
  ],
};

export const ANTHROPIC: BuiltInProvider = {
  name: 'anthropic',
  baseUrl: 'https://api.anthropic.com',
  keyVariable: 'ANTHROPIC_API_KEY',
  ...modelsOfProvider('anthropic'),
  modelsPath: '/v1/models',
  // The newer clients send their key as a bearer token, with a version that may expect it there.
  headers(key, caller) {
    const headers = { 'anthropic-version': '2023-06-01', ...apiHeaders(caller, 'anthropic-') };
    return {
      ...headers,
      ...(headers['anthropic-version'] < '2026-10-21' ? { 'x-api-key': key } : bearer(key)),
    };
  },
  protocols: [anthropicMessages, anthropicCountTokens],
};

export const GOOGLE: BuiltInProvider = {
  name: 'google',
  baseUrl: 'https://generativelanguage.googleapis.com',
  keyVariable: 'GEMINI_API_KEY',
  ...modelsOfProvider('google'),
  modelsPath: '/v1beta/models',
  headers: (key) => ({ 'x-goog-api-key': key }),
  protocols: [geminiGenerate, geminiCountTokens, geminiBatchEmbed, geminiEmbed],
};

export const XAI: BuiltInProvider = {
  name: 'xai',
  baseUrl: 'https://api.x.ai/v1',
  keyVariable: 'XAI_API_KEY',
  ...modelsOfProvider('xai'),
  modelsPath: '/models',
  headers: bearer,
  protocols: [openAiChat, openAiResponses, openAiCompaction],
};

export const META: BuiltInProvider = {
  name: 'meta',
  baseUrl: 'https://api.meta.ai/v1',
  keyVariable: 'META_API_KEY',
  ...modelsOfProvider('meta'),
  modelsPath: '/models',
  headers: bearer,
  protocols: [openAiChat, openAiEmbeddings],
};

export const PROVIDERS: readonly BuiltInProvider[] = [OPENAI, ANTHROPIC, GOOGLE, XAI, META];

export function findProvider(name: string): BuiltInProvider | undefined {
  return PROVIDERS.find((provider) => provider.name === name);
}
