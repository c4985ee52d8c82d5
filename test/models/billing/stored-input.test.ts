import { createOpenAI } from '@ai-sdk/openai';
import { generateText } from 'ai';
import { describe, expect, it } from 'vitest';
import { succeeded } from '../../support/client.js';
import { DOLLAR, budgeted } from './budget.js';
import { attempt } from './leaving.js';
import { requestFor } from './requests.js';

describe('the second turn of a short conversation that the provider stores', () => {
  it.each([
    { protocol: 'responses', model: 'gpt-5.5' },
    { protocol: 'messages', model: 'claude-opus-5-5', cap: 1000, thread: { type: 'create' } },
  ])("fits in a dollar when it names the first turn's reply, in $protocol", async (call) => {
    const { client, provider, expectBudgetKept } = await budgeted(DOLLAR);
    const { path, body, headers } = requestFor({ ...call, text: 'Hi' });
    const { id } = await succeeded(client.post(path, body, headers));
    const reply = await attempt(client, requestFor({ ...call, text: 'Hi again', earlier: id }));

    expect(reply.status, reply.text).toBe(200);
    expect(provider.generations).toMatchObject([{ cut: false }, { cut: false }]);
    await expectBudgetKept();
  });

  it("fits in a dollar when it names the first turn's items, as the Vercel AI SDK does", async () => {
    const { client, provider, expectBudgetKept } = await budgeted(DOLLAR, () => ({ reasoning: 200 }));
    const model = createOpenAI({ baseURL: `${client.url}/v1/proxy/openai/v1`, apiKey: client.token })(
      'gpt-5.5',
    );
    const hi = { role: 'user', content: 'Hi' };
    const { response } = await generateText({ model, messages: [hi] });
    const second = await generateText({ model, messages: [hi, ...response.messages, hi] });

    expect(provider.generations[1].call.text).toContain('"item_reference"');
    expect(second.finishReason).toBe('stop');
    await expectBudgetKept();
  });
});

describe('large input that Keel has never seen', () => {
  it.each([
    ['a list', (part) => [part]],
    ['a lone object', (part) => part],
  ])('stays under the cap when 40 calls at once name a video in parts that are %s', async (_shape, parts) => {
    const { client, provider, expectBudgetKept } = await budgeted(DOLLAR);
    // 354,000 tokens, at the long-context rate: $0.885, so there is money for one.
    const fileData = { mimeType: 'video/mp4', fileUri: provider.storage.keepVideo('files/tides', 1200) };
    const request = {
      path: '/v1/proxy/google/v1beta/models/gemini-2.5-pro:generateContent',
      body: {
        contents: [{ role: 'user', parts: parts({ fileData }) }],
        generationConfig: { maxOutputTokens: 100 },
      },
    };
    const replies = await Promise.all(Array.from({ length: 40 }, () => attempt(client, request)));

    await expectBudgetKept();
    const statuses = replies.map(({ status }) => status);
    expect(statuses.filter((status) => ![403, 429].includes(status))).toEqual([200]);
  });

  it.each([
    { protocol: 'messages', model: 'claude-opus-5-5' },
    { protocol: 'responses', model: 'gpt-5.5' },
    { protocol: 'gemini', model: 'gemini-2.5-pro' },
  ])(
    'is refused under a cent and charged in full under a large cap, as a stored conversation in $protocol',
    async (call) => {
      const continued = async (cap) => {
        const { client, provider, expectBudgetKept } = await budgeted(cap);
        const earlier = provider.storage.keep('stored_long', 500_000);
        const { status } = await attempt(client, requestFor({ ...call, text: 'Go on.', cap: 100, earlier }));
        return { status, ...(await expectBudgetKept()) };
      };
      expect(await continued(DOLLAR / 100)).toEqual({ status: 403, billed: 0, charged: 0 });
      const { status, billed, charged } = await continued(25 * DOLLAR);
      expect({ status, charged }).toEqual({ status: 200, charged: Math.ceil(billed) });
    },
  );
});
