// The rules must not refuse what a client that knows the provider sends to it.
import { createAnthropic } from '@ai-sdk/anthropic';
import { createGoogleGenerativeAI } from '@ai-sdk/google';
import { createOpenAI } from '@ai-sdk/openai';
import { generateText, stepCountIs, streamText, tool } from 'ai';
import { describe, expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';
import { openProvider } from '../billing/provider/server.js';

const openAi = (url) => createOpenAI({ baseURL: `${url}/v1`, apiKey: 'unused' });
const claude = (url) => createAnthropic({ baseURL: `${url}/v1`, apiKey: 'unused' });
const google = (url) => createGoogleGenerativeAI({ baseURL: `${url}/v1beta`, apiKey: 'unused' });

const MODELS = [
  ['OpenAI chat', (url) => openAi(url).chat('gpt-5-mini'), {}],
  ['Responses', (url) => openAi(url)('gpt-5.5'), {}],
  ['Responses, unstored', (url) => openAi(url)('gpt-6-astra'), { openai: { store: false } }],
  [
    'Claude with a budget',
    (url) => claude(url)('claude-haiku-4-5'),
    { anthropic: { thinking: { type: 'enabled', budgetTokens: 1024 } } },
  ],
  ['Claude, which binds its thinking', (url) => claude(url)('claude-opus-5-5'), {}],
  ['Gemini', (url) => google(url)('gemini-3.8-flash'), {}],
];

const tide = tool({
  description: 'Gives the next high tide.',
  inputSchema: z.object({ port: z.string().min(1), days: z.array(z.int()).optional() }),
  execute: async () => 'At half past nine',
});

const callsThenAnswers = ({ text }) =>
  text.includes('half past nine')
    ? { reasoning: 20, text: 'Soon.' }
    : { reasoning: 20, toolCall: { name: 'tide', input: { port: 'Brest' } } };

describe.each([
  ['whole', generateText],
  ['streamed', streamText],
])('a %s tool loop of the Vercel AI SDK', (_, run) => {
  it.each(MODELS)('is served by %s', async (_name, modelAt, providerOptions) => {
    const provider = await openProvider(callsThenAnswers);
    onTestFinished(provider.close);

    const { text } = await run({
      model: modelAt(provider.url),
      system: 'Be brief.',
      prompt: 'When is the tide?',
      tools: { tide },
      stopWhen: stepCountIs(2),
      providerOptions,
    });

    expect([await text, provider.refusals]).toEqual(['Soon.', []]);
  });
});
