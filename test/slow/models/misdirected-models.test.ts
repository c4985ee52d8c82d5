import OpenAI from 'openai';
import { expect, test } from 'vitest';
import { succeeded } from '../../support/client.js';
import { PROVIDER_KEY, createProject } from '../../support/project.js';
import { chatRequest, startUpstream } from '../../support/upstream.js';

async function setUp(settings = {}) {
  const [project, upstream] = await Promise.all([createProject(), startUpstream()]);
  const claude = { provider: 'anthropic', model: 'claude-haiku-4-5' };
  const config = {
    version: 1,
    providers: {
      openai: { api_key: PROVIDER_KEY, base_url: `${upstream.url}/v1`, ...settings },
      anthropic: { api_key: PROVIDER_KEY, base_url: upstream.url },
      local: { base_url: `${upstream.url}/v1` },
    },
    models: {
      'gpt-smart': { targets: [claude] },
      smart: { targets: [claude] },
      'gpt-4o': { targets: [claude] },
      quick: 'anthropic/claude-haiku-4-5',
      small: 'openai/gpt-4o-mini',
    },
    prices: { 'openai/google/gemma-3': { per_million_tokens: { input: 1, output: 1 } } },
  };
  await succeeded(project.owner.post(`/v1/projects/${project.id}/apply-config`, { config }));
  const openai = new OpenAI({
    baseURL: `${project.client.url}/v1/proxy/openai/v1`,
    apiKey: project.client.token,
  });
  const ask = (model) => openai.chat.completions.create(chatRequest({ model }));
  return { project, upstream, ask };
}

test('a proxy route refuses a name that only /v1 can route, and sends the prompt nowhere', async () => {
  const { project, upstream, ask } = await setUp();
  const names = ['anthropic/claude-haiku-4-5', 'local/phi4', 'smart', 'gpt-smart', 'quick'];
  for (const model of [...names, 'xai/grok-4.3'])
    await expect(ask(model), model).rejects.toMatchObject({
      status: 400,
      message: expect.stringContaining('call /v1 in place of /v1/proxy/openai'),
    });
  const message = chatRequest({ model: 'openai/gpt-4o-mini', max_tokens: 9 });
  expect((await project.client.post('/v1/proxy/anthropic/v1/messages', message)).body).toMatchObject({
    type: 'error',
    error: { message: expect.stringContaining('in place of /v1/proxy/anthropic') },
  });
  expect(upstream.calls).toEqual([]);

  for (const model of names)
    await succeeded(project.client.post('/v1/chat/completions', chatRequest({ model })));
  expect(upstream.calls).toHaveLength(names.length);
});

test('a name that can be a model of that provider goes as it is', async () => {
  const { upstream, ask } = await setUp({ models: ['anthropic/claude-haiku-4-5', 'smart'] });
  const names = [
    'anthropic/claude-haiku-4-5',
    'smart',
    'gpt-4o',
    'google/gemma-3',
    'openai/gpt-oss-20b',
    'meta-llama/Llama-4',
    'phi4',
  ];
  for (const model of [...names, 'small']) await ask(model);
  expect(upstream.calls.map(({ json }) => json.model)).toEqual([...names, 'gpt-4o-mini']);
});
