import { expect, test } from 'vitest';
import { JsonDocument } from '../../platform/http/json-document.js';
import { anthropicMessages } from './anthropic/messages.js';
import { geminiGenerate } from './gemini/generate.js';
import { openAiChat } from './openai/chat.js';
import { openAiResponses } from './openai/responses.js';

const used = (usage) => Object.fromEntries(Object.entries(usage).filter(([, quantity]) => quantity > 0));

test.each([
  [
    'OpenAI chat',
    openAiChat,
    {
      usage: {
        prompt_tokens: 100,
        completion_tokens: 50,
        total_tokens: 150,
        prompt_tokens_details: { cached_tokens: 60, audio_tokens: 10 },
        completion_tokens_details: { reasoning_tokens: 20 },
      },
    },
    { input: 30, cache_read: 60, input_audio: 10, output: 30, reasoning: 20 },
  ],
  [
    'xAI chat',
    openAiChat,
    {
      usage: {
        prompt_tokens: 706,
        completion_tokens: 22,
        total_tokens: 827,
        prompt_tokens_details: { cached_tokens: 679 },
        completion_tokens_details: { reasoning_tokens: 99 },
      },
    },
    { input: 27, cache_read: 679, output: 22, reasoning: 99 },
  ],
  [
    'Responses',
    openAiResponses,
    {
      usage: { input_tokens: 100, output_tokens: 50, input_tokens_details: { cached_tokens: 900 } },
      output: [{ type: 'web_search_call' }],
    },
    { cache_read: 100, output: 50, web_searches: 1 },
  ],
  [
    'Anthropic',
    anthropicMessages,
    {
      usage: {
        input_tokens: 4,
        output_tokens: 23,
        output_tokens_details: { thinking_tokens: 3 },
        cache_read_input_tokens: 2455,
        cache_creation_input_tokens: 300,
        cache_creation: { ephemeral_1h_input_tokens: 100 },
        iterations: [
          { type: 'message', input_tokens: 4 },
          { type: 'compaction', input_tokens: 1000, output_tokens: 7 },
        ],
      },
    },
    { input: 1004, cache_read: 2455, cache_write: 200, cache_write_1h: 100, output: 27, reasoning: 3 },
  ],
  [
    'Gemini',
    geminiGenerate,
    {
      usageMetadata: {
        promptTokenCount: 100,
        cachedContentTokenCount: 60,
        promptTokensDetails: [{ modality: 'AUDIO', tokenCount: 30 }],
        cacheTokensDetails: [{ modality: 'AUDIO', tokenCount: 20 }],
        toolUsePromptTokenCount: 5,
        candidatesTokenCount: 50,
        thoughtsTokenCount: 9,
      },
    },
    { input: 35, cache_read: 40, cache_read_audio: 20, input_audio: 10, output: 50, reasoning: 9 },
  ],
])("each token of %s's usage is in one bucket, streamed or not", (_name, protocol, reply, buckets) => {
  const reader = protocol.streaming.reader(JsonDocument.of({}));
  reader.read({ data: '', json: { ...reply, response: reply } });

  expect(used(protocol.readReply(reply).usage)).toEqual(buckets);
  expect(used(reader.usage)).toEqual(buckets);
});

test.each([openAiChat, openAiResponses, anthropicMessages, geminiGenerate])(
  '$name takes an empty usage block for none',
  (protocol) => {
    expect(protocol.readReply({ usage: {}, usageMetadata: {}, choices: 7 }).usage).toBeNull();
  },
);
