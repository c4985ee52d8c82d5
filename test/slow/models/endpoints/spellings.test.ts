import OpenAI from 'openai';
import { expect, test } from 'vitest';
import { governed, permitOf, rule } from '../../../support/calls.js';
import { succeeded } from '../../../support/client.js';
import { chatRequest } from '../../../support/upstream.js';

const { messages } = chatRequest();

test('a client whose base URL has no /v1 reaches every route', async () => {
  const { client, upstream } = await governed();
  const openai = new OpenAI({ baseURL: client.url, apiKey: client.token });
  const model = 'claude-haiku-4-5';

  expect((await openai.chat.completions.create({ model, messages })).choices[0].message.content).toBe(
    'Hello there',
  );
  // Larger than a route that is not bound for a provider would take.
  expect((await openai.responses.create({ model, input: 'a '.repeat(600_000) })).output_text).toBe(
    'Hello there',
  );
  expect((await openai.embeddings.create({ model: 'text-embedding-3-small', input: 'a' })).data).toHaveLength(
    1,
  );
  expect((await openai.models.list()).data.map(({ id }) => id)).toContain('openai/gpt-4o-mini');
  expect(await openai.models.retrieve('openai/gpt-4o-mini')).toMatchObject({ object: 'model' });
  await succeeded(client.post('/messages', { model, messages, max_tokens: 10 }));
  await succeeded(client.post('/messages/count_tokens', { model, messages }));
  await succeeded(
    client.post(`/models/${model}:generateContent`, { contents: [{ parts: [{ text: 'a' }] }] }),
  );
  expect(upstream.calls).toHaveLength(6);

  const stranger = new OpenAI({ baseURL: client.url, apiKey: 'keel_sk_wrong' });
  await expect(stranger.chat.completions.create({ model, messages })).rejects.toMatchObject({
    status: 401,
    type: 'authentication_error',
  });
});

test("another gateway's prefix names the real provider, to rules and prices too", async () => {
  const rules = [rule('deny', undefined, { field: 'provider', op: 'eq', value: 'glm' })];
  const { project, client, upstream } = await governed({ rules });
  for (const name of ['together', 'kimi', 'glm']) await project.useProvider(name, `${upstream.url}/v1`);
  const call = (model) => client.post('/v1/chat/completions', { model, messages });

  for (const [prefix, provider, model] of [
    ['gemini', 'google', 'gemini-2.5-flash'],
    ['x-ai', 'xai', 'grok-3-mini'],
    ['together_ai', 'together', 'meta-llama/Llama-3-8b-chat-hf'],
    ['moonshot', 'kimi', 'kimi-k2.5'],
  ]) {
    const [theirs, ours] = [await call(`${prefix}/${model}`), await call(`${provider}/${model}`)];
    expect(await permitOf(client, theirs)).toMatchObject({
      resource_provider: provider,
      resource_model: model,
    });
    expect(Number(theirs.headers.get('x-keel-cost-usd'))).toBeGreaterThan(0);
    expect(theirs.headers.get('x-keel-cost-usd')).toBe(ours.headers.get('x-keel-cost-usd'));
  }
  expect((await call('z-ai/glm-4.6')).status).toBe(403);
  expect((await call('dashscope/qwen-max')).body.error.message).toContain(
    '"qwen" is not a provider of this project',
  );
  expect((await call('constructor/x')).status).toBe(400);
});

test("a project's own provider wins over a prefix of the same name", async () => {
  const { project, client, upstream } = await governed();
  await project.useProvider('gemini', `${upstream.url}/mine`);
  await succeeded(client.post('/v1/chat/completions', { model: 'gemini/gemini-2.5-flash', messages }));
  expect(upstream.calls.map(({ url }) => url)).toEqual(['/mine/chat/completions']);
});
