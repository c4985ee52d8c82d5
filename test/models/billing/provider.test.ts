// The other tests trust the stand-in's bill, so it is checked here, with no Keel between it and the official clients.
import Anthropic from '@anthropic-ai/sdk';
import { GoogleGenAI } from '@google/genai';
import OpenAI from 'openai';
import { describe, expect, it, onTestFinished } from 'vitest';
import { collect } from '../../support/calls.js';
import { Client } from '../../support/client.js';
import { pdf, png, wav } from './media.js';
import { prose } from './provider/prose.js';
import { openProvider } from './provider/server.js';

async function direct(plan = {}) {
  const provider = await openProvider(() => plan);
  onTestFinished(provider.close);
  const options = { apiKey: 'unused', maxRetries: 0, timeout: 60_000 };
  return {
    provider,
    openai: new OpenAI({ ...options, baseURL: `${provider.url}/v1` }),
    anthropic: new Anthropic({ ...options, baseURL: provider.url }),
    google: new GoogleGenAI({ apiKey: 'unused', httpOptions: { baseUrl: provider.url } }).models,
    costs: () => provider.generations.map(({ cost }) => cost),
  };
}

const said = (content) => [{ role: 'user', content }];
/** With the four tokens that frame a message, 10,000. */
const TEN_THOUSAND = prose(9996);

describe('the billing stand-in', () => {
  it('bills tiers, fast mode, searches and long context at the published rates', async () => {
    const { openai, anthropic, google, costs } = await direct({ answer: 1000, searches: 2 });
    const flash = { model: 'gemini-2.5-flash', contents: prose(10_000) };
    const opus = { model: 'claude-opus-4-8', max_tokens: 2000, messages: said(TEN_THOUSAND) };
    await google.generateContent(flash);
    await google.generateContent({ ...flash, config: { serviceTier: 'priority' } });
    await google.generateContent({ ...flash, config: { tools: [{ googleSearch: {} }] } });
    await google.generateContent({ model: 'gemini-2.5-pro', contents: prose(300_000) });
    await anthropic.messages.create(opus);
    await anthropic.messages.create({ ...opus, speed: 'fast' });
    await openai.responses.create({ model: 'o3', input: TEN_THOUSAND, service_tier: 'flex' });
    await openai.chat.completions.create({ model: 'gpt-6-astra', messages: said(TEN_THOUSAND), n: 2 });
    expect(costs()).toEqual([5500, 9900, 40_500, 765_000, 75_000, 150_000, 14_000, 225_000]);
  });

  it('bills a cached prefix as a write, by how long it lives, and then as a read', async () => {
    const { anthropic, costs } = await direct({ answer: 0 });
    const ask = (model, ttl) =>
      anthropic.messages.create({
        model,
        max_tokens: 1,
        system: [{ type: 'text', text: prose(10_000), cache_control: { type: 'ephemeral', ttl } }],
        messages: said(prose(96)),
      });
    await ask('claude-opus-5-5', '5m');
    await ask('claude-opus-5-5', '5m');
    await ask('claude-haiku-4-5', '1h');
    expect(costs()).toEqual([50_400, 2400, 20_100]);
  });

  it('counts media by what it shows, other scripts densely, and stored input by its size', async () => {
    const { provider, google } = await direct();
    const count = async (part) =>
      (await google.countTokens({ model: 'gemini-2.5-flash', contents: [part] })).totalTokens;
    const inline = (mimeType, data) => count({ inlineData: { mimeType, data } });
    expect(await inline('image/png', png(1536, 1536))).toBe(4 * 258);
    expect(await inline('audio/wav', wav(3))).toBe(3 * 32);
    expect(await inline('application/pdf', pdf(7))).toBe(7 * 258);
    expect(await inline('application/pdf', pdf(70, true))).toBe(70 * 258);
    expect(await count({ text: '潮'.repeat(100) })).toBe(150);
    expect(await count({ fileData: { fileUri: provider.storage.keepVideo('files/v', 10) } })).toBe(2950);
    expect(provider.bill()).toBe(0);
  });

  it('cuts a stream at its cap, reasoning included, and says so in each protocol', async () => {
    const { provider, openai, anthropic, google } = await direct({ reasoning: 60, answer: 500 });
    const chat = await openai.chat.completions
      .stream({ model: 'o3', messages: said('Hi'), max_completion_tokens: 100 })
      .finalChatCompletion();
    const responses = await collect(
      openai.responses.stream({ model: 'o3', input: 'Hi', max_output_tokens: 100 }),
    );
    const message = await anthropic.messages
      .stream({
        model: 'claude-opus-5',
        max_tokens: 100,
        thinking: { type: 'adaptive' },
        messages: said('Hi'),
      })
      .finalMessage();
    const chunks = await collect(
      google.generateContentStream({
        model: 'gemini-2.5-pro',
        contents: 'Hi',
        config: { maxOutputTokens: 100 },
      }),
    );
    expect(chat.choices[0].finish_reason).toBe('length');
    expect(responses.at(-1).response.incomplete_details.reason).toBe('max_output_tokens');
    expect(message.stop_reason).toBe('max_tokens');
    expect(chunks.at(-1).candidates[0].finishReason).toBe('MAX_TOKENS');
    expect(provider.generations.map(({ used, answer }) => [used.output, answer.length])).toEqual(
      Array(4).fill([100, 160]),
    );
  });

  it('bills the whole of a stream that broke off', async () => {
    const { provider, openai } = await direct({ answer: 1000, breaksOff: 'ended' });
    const request = {
      model: 'gpt-4o',
      messages: said(TEN_THOUSAND),
      stream_options: { include_usage: true },
    };
    const chunks = await collect(openai.chat.completions.create({ ...request, stream: true }));
    expect(chunks.filter(({ usage }) => usage)).toEqual([]);
    expect(provider.bill()).toBe(35_000);
  });

  const thinksAndCalls = { reasoning: 50, answer: 0, toolCall: { name: 'tide', input: {} } };

  it("takes Claude's thinking back only as it was, and after the same prompt", async () => {
    const { anthropic } = await direct(thinksAndCalls);
    const thinking = { type: 'adaptive', display: 'summarized' };
    const first = { model: 'claude-opus-5-5', max_tokens: 2000, thinking, messages: said('Hi') };
    const [thought, call] = (await anthropic.messages.stream(first).finalMessage()).content;
    const result = said([{ type: 'tool_result', tool_use_id: call.id }]);
    const next = (block, fields = {}) =>
      anthropic.messages.create({
        ...first,
        ...fields,
        messages: [...said('Hi'), { role: 'assistant', content: [block, call] }, ...result],
      });

    expect(await next(thought)).toMatchObject({ type: 'message' });
    await expect(next({ ...thought, thinking: 'Changed' })).rejects.toThrow('claude.signature');
    await expect(next(thought, { system: 'New' })).rejects.toThrow('claude.bound-thinking');
  });

  it("takes Gemini's call back only with its signature", async () => {
    const { google } = await direct(thinksAndCalls);
    const ask = (...later) =>
      google.generateContent({
        model: 'gemini-3.8-flash',
        contents: [{ role: 'user', parts: [{ text: 'Hi' }] }, ...later],
      });
    const call = (await ask()).candidates[0].content.parts.at(-1);
    const next = (thoughtSignature) =>
      ask(
        { role: 'model', parts: [{ ...call, thoughtSignature }] },
        { role: 'user', parts: [{ functionResponse: { name: 'tide', response: {} } }] },
      );

    expect((await next(call.thoughtSignature)).candidates).toHaveLength(1);
    await expect(next(undefined)).rejects.toThrow('gemini.missing-signature');
    await expect(next('c2ln')).rejects.toThrow('gemini.signature');
  });

  it("takes OpenAI's unstored reasoning back only with its own encrypted content", async () => {
    const { openai } = await direct({ reasoning: 50 });
    const ask = (...later) =>
      openai.responses.create({
        model: 'gpt-5.5',
        store: false,
        include: ['reasoning.encrypted_content'],
        input: [...said('Hi'), ...later],
      });
    const [thought, answer] = (await ask()).output;
    const next = (encrypted_content) => ask({ ...thought, encrypted_content }, answer, ...said('More'));

    expect(await next(thought.encrypted_content)).toMatchObject({ status: 'completed' });
    await expect(next(undefined)).rejects.toThrow('responses.unstored-reasoning');
    await expect(next('c2ln')).rejects.toThrow('responses.encrypted-content');
  });

  const haiku = { model: 'claude-haiku-4-5', max_tokens: 2000, messages: said('Hi') };
  const contents = [{ parts: [{ text: 'Hi' }] }];
  const COUNT = '/v1beta/models/gemini-2.5-pro:countTokens';
  it.each([
    [
      'maximum of 16384',
      '/v1/chat/completions',
      { model: 'gpt-4o', messages: said('Hi'), max_tokens: 16_385 },
    ],
    ['too long', '/v1/messages', { ...haiku, messages: said(prose(200_000)) }],
    ['below max_tokens', '/v1/messages', { ...haiku, thinking: { type: 'enabled', budget_tokens: 2000 } }],
    ['does not exist', '/v1/responses', { model: 'gpt-0', input: 'Hi' }],
    ['Nothing is stored', '/v1/responses', { model: 'o3', input: 'Hi', previous_response_id: 'resp_0' }],
    ['max_tokens', '/v1/messages/count_tokens', haiku],
    ['stream', '/v1/responses/input_tokens', { model: 'o3', input: 'Hi', stream: true }],
    ['tools', COUNT, { contents, tools: [] }],
    ['model is not specified', COUNT, { generateContentRequest: { contents } }],
  ])('refuses at no cost, with "%s", at %s', async (reason, path, body) => {
    const { provider } = await direct();
    const reply = await new Client(provider.url).post(path, body, { 'anthropic-version': '2023-06-01' });
    expect(reply.body.error.message).toContain(reason);
    expect(provider.generations).toEqual([]);
  });
});
