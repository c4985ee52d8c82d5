import OpenAI from 'openai';
import { describe, expect, test } from 'vitest';
import { permitOf, rule, useEveryProvider } from '../../../support/calls.js';
import { succeeded } from '../../../support/client.js';
import { dailyCap, pricedProject } from '../../../support/limits.js';
import { PROVIDER_KEY } from '../../../support/project.js';
import { startEndpoints } from './stand-in.js';

const DOLLAR = 1_000_000;
const INSTRUCT = 'gpt-3.5-turbo-instruct';
const SECRET = `ghp_${'a1B2c3D4e5F6'.repeat(3)}`;
const HISTORY = [
  { role: 'user', content: 'Read the file.' },
  { role: 'assistant', content: 'It is short.' },
];

/** A project with a daily cap, whose providers of every kind are one stand-in. */
async function setUp({ cap = DOLLAR, rules = [], root = '/v1', ...habits } = {}) {
  const [project, provider] = await Promise.all([
    pricedProject(dailyCap(cap), ...rules),
    startEndpoints(habits),
  ]);
  const { id, owner, client } = project;
  await useEveryProvider(project, provider.url);
  const add = (name, settings) =>
    succeeded(
      owner.put(`/v1/projects/${id}/providers/${name}/key`, {
        raw_key: PROVIDER_KEY,
        base_url: `${provider.url}/v1`,
        ...settings,
      }),
    );
  await add('azure', { base_url: provider.url });
  await add('dated', { kind: 'azure', base_url: provider.url, api_version: '2024-10-21' });
  await add('local', { protocols: ['openai.chat', 'openai.responses'] });
  for (const name of ['mistral', 'groq', 'chat-only']) await add(name);
  const usd_micros = { per_million_tokens: { input: DOLLAR, output: DOLLAR } };
  await succeeded(owner.put(`/v1/projects/${id}/prices`, { provider: 'local', model: 'house', usd_micros }));
  return {
    client,
    provider,
    openai: new OpenAI({ baseURL: client.url + root, apiKey: client.token }),
    spent: async () => (await project.limits())[0].spent,
  };
}

const collect = async (stream) => {
  const chunks = [];
  for await (const chunk of await stream) chunks.push(chunk);
  return chunks;
};

test.each(['/v1', '', '/v1/proxy/openai/v1'])(
  'each endpoint at "%s" gets a permit and a closure, and is charged what is billed',
  async (root) => {
    const { openai, client, provider, spent } = await setUp({ root });
    const calls = [
      ['generate.text', () => openai.responses.compact({ model: 'gpt-5-mini', input: HISTORY })],
      ['count.tokens', () => openai.responses.inputTokens.count({ model: 'gpt-5-mini', input: HISTORY })],
      ['generate.text', () => openai.completions.create({ model: INSTRUCT, prompt: 'Once' })],
      ['moderate.content', () => openai.moderations.create({ input: 'Hello.' })],
    ];
    const objects = [];
    for (const [operation, call] of calls) {
      const { data, response } = await call().withResponse();
      objects.push(data.object ?? data.results[0].flagged);
      expect((await permitOf(client, response)).resource_operation).toBe(operation);
      const record = await succeeded(
        client.get(`/v1/executions/${response.headers.get('x-keel-request-id')}`),
      );
      expect(record.execution.status).toBe('completed');
    }

    expect(objects).toEqual(['response.compaction', 'response.input_tokens', 'text_completion', false]);
    expect(provider.bill()).toBeGreaterThan(0);
    expect(await spent()).toBe(provider.bill());
  },
);

test('policy and the firewall stop each endpoint before the provider sees it', async () => {
  const rules = [rule('deny', undefined, { field: 'model', op: 'eq', value: 'gpt-4o' })];
  const { openai, provider } = await setUp({ rules });
  const calls = [
    (model, text) => openai.responses.compact({ model, instructions: text, input: HISTORY }),
    (model, input) => openai.responses.inputTokens.count({ model, input }),
    (model, text) => openai.completions.create({ model, prompt: ['a', text] }),
    (model, suffix) => openai.completions.create({ model, prompt: 'a', suffix }),
    (model, text) => openai.moderations.create({ model, input: [{ type: 'text', text }] }),
  ];
  for (const call of calls) {
    await expect(call('gpt-4o', 'Hello.')).rejects.toMatchObject({ status: 403, code: 'permit_denied' });
    await expect(call(INSTRUCT, SECRET)).rejects.toMatchObject({ code: 'prompt_firewall_blocked' });
  }
  expect(provider.calls).toEqual([]);
});

test('each kind of provider is called at its own address', async () => {
  const { openai, provider, spent } = await setUp();
  for (const model of ['azure/gpt-5-mini', 'dated/gpt-5-mini', 'xai/grok-3-mini', 'local/house'])
    await openai.responses.compact({ model, input: HISTORY });
  for (const model of [
    'azure/gpt-35-turbo-instruct',
    'dated/gpt-35-turbo-instruct',
    'local/house',
    'davinci-002',
    'babbage-002',
  ])
    await openai.completions.create({ model, prompt: 'Once' });
  for (const model of ['local/guard', 'mistral/mistral-moderation-latest'])
    await openai.moderations.create({ model, input: 'Hello. '.repeat(100) });

  expect(provider.calls.map(({ url }) => url)).toEqual([
    ...Array(2).fill('/openai/v1/responses/compact'),
    ...Array(2).fill('/v1/responses/compact'),
    '/openai/v1/completions',
    '/openai/deployments/gpt-35-turbo-instruct/completions?api-version=2024-10-21',
    ...Array(3).fill('/v1/completions'),
    ...Array(2).fill('/v1/moderations'),
  ]);
  expect(await spent()).toBe(provider.bill());
});

test.each([
  ['/v1', 'anthropic/claude-haiku-4-5', 'anthropic'],
  ['/v1', 'groq/llama-3.1-8b-instant', 'groq'],
  ['/v1/proxy/meta/v1', 'muse-spark-1.3', 'meta'],
])('at %s, %s has its tokens estimated, and the rest refused', async (root, model, name) => {
  const { openai, provider } = await setUp({ root });
  const { data, response } = await openai.responses.inputTokens
    .count({ model, input: 'word'.repeat(1000) })
    .withResponse();
  expect(data).toEqual({ object: 'response.input_tokens', input_tokens: expect.closeTo(1020, -2) });
  expect(response.headers.get('x-keel-estimated')).toBe('true');

  const refusal = { status: 400, param: 'model', message: expect.stringContaining(`is served by ${name}`) };
  await expect(openai.responses.compact({ model, input: HISTORY })).rejects.toMatchObject(refusal);
  await expect(openai.completions.create({ model, prompt: 'a' })).rejects.toMatchObject(refusal);
  await expect(openai.moderations.create({ model, input: 'a' })).rejects.toMatchObject(refusal);
  expect(provider.calls).toEqual([]);
});

test("the bare proxy route tells a completion and a moderation by the payload's shape", async () => {
  const { client, provider } = await setUp();
  await succeeded(client.post('/v1/proxy/openai', { model: INSTRUCT, prompt: 'a' }));
  await succeeded(client.post('/v1/proxy/openai', { model: 'omni-moderation-latest', input: 'a' }));
  expect(provider.calls.map(({ url }) => url)).toEqual(['/v1/completions', '/v1/moderations']);
});

describe('completions', () => {
  test.each([
    ['n', { prompt: 'a', n: 20, max_tokens: 100 }],
    ['best_of', { prompt: 'a', n: 2, best_of: 20, max_tokens: 100 }],
    ['a list of prompts', { prompt: Array(10).fill('a'), best_of: 3, max_tokens: 100 }],
    ['lists of tokens', { prompt: Array(20).fill([1, 2, 3]), max_tokens: 100 }],
    ['a suffix for each prompt', { prompt: Array(200).fill('a'), suffix: 'end '.repeat(500), max_tokens: 1 }],
    ['the default cap', { prompt: Array(100).fill('a') }],
    ['a stream', { prompt: ['a', 'b'], n: 10, max_tokens: 100, stream: true }],
  ])(
    'with %s are charged their bill, and refused by a budget that is just below it',
    async (_name, fields) => {
      const request = { model: INSTRUCT, ...fields };
      const roomy = await setUp();
      const reply = roomy.openai.completions.create(request);
      await (fields.stream ? collect(reply) : reply);
      expect(await roomy.spent()).toBe(roomy.provider.bill());

      const tight = await setUp({ cap: roomy.provider.bill() - 1 });
      await expect(tight.openai.completions.create(request)).rejects.toMatchObject({ status: 403 });
      expect(tight.provider.calls).toEqual([]);
    },
  );

  test('with no cap hold 16 tokens, which no budget or rule raises, and a list of tokens is one prompt', async () => {
    const rules = [rule('constrain_max_output_tokens', { cap_tokens: 500 })];
    const { openai, provider } = await setUp({ cap: 300, rules });
    const request = { model: INSTRUCT, prompt: Array(30).fill(7) };
    expect((await openai.completions.create(request)).usage.completion_tokens).toBe(16);
    expect(provider.calls[0].json).toEqual(request);
  });

  test("are lowered to a rule's cap, whether theirs is given, implied or null", async () => {
    const { openai, provider } = await setUp({
      rules: [rule('constrain_max_output_tokens', { cap_tokens: 5 })],
    });
    for (const max_tokens of [100, undefined, null, 0])
      await openai.completions.create({ model: INSTRUCT, prompt: 'a', echo: true, max_tokens });
    expect(provider.calls.map(({ json }) => json.max_tokens)).toEqual([5, 5, 5, 0]);
  });

  test('stay in a budget with a null cap, and at a server that has no default cap', async () => {
    const { openai, provider } = await setUp({ cap: 2000, defaultCap: 100_000 });
    await openai.completions.create({ model: 'local/house', prompt: 'a' });
    await openai.completions.create({ model: INSTRUCT, prompt: 'a', max_tokens: null });
    expect(provider.calls[0].json.max_tokens).toBe(16);
    expect(provider.bill()).toBeGreaterThan(1000);
    expect(provider.bill()).toBeLessThanOrEqual(2000);
  });

  test('stream their text, and show the usage only to a caller that asked', async () => {
    const { openai } = await setUp();
    const request = { model: INSTRUCT, prompt: 'Once', max_tokens: 2, stream: true };
    const plain = await collect(openai.completions.create(request));
    const asked = await collect(
      openai.completions.create({ ...request, stream_options: { include_usage: true } }),
    );
    expect(plain.map(({ choices }) => choices[0].text)).toEqual([' and and', '']);
    expect(asked.at(-1).usage.completion_tokens).toBe(2);
  });

  test('that report no usage are not charged for their echo as output', async () => {
    const { openai, provider, spent } = await setUp({ silent: true });
    const prompt = 'word'.repeat(2000);
    await collect(openai.completions.create({ model: INSTRUCT, prompt, n: 8, echo: true, stream: true }));
    expect(await spent()).toBeGreaterThanOrEqual(provider.bill());
    // The prompt is then taken at a token for each byte.
    expect(await spent()).toBeLessThan(provider.bill() * 4.2);
  });

  test.each([
    [{ prompt: Array(2049).fill('a') }, 'prompt'],
    [{ prompt: 'a', best_of: '20' }, 'best_of'],
    [{ prompt: 'a', Best_Of: 20 }, 'Best_Of'],
    [{ prompt: 'a', max_tokens: -1 }, 'max_tokens'],
  ])('that cannot be bounded are refused by name (%#)', async (fields, param) => {
    const { openai } = await setUp();
    await expect(openai.completions.create({ model: INSTRUCT, ...fields })).rejects.toMatchObject({
      status: 400,
      param,
    });
  });
});

describe('compaction', () => {
  const request = { model: 'gpt-5.5', input: HISTORY };

  test("fits a budget far below the model's longest answer, with an agent's tools, and is sent no cap", async () => {
    const { openai, provider, spent } = await setUp({ cap: 0.6 * DOLLAR });
    const withTools = { ...request, tools: [{ type: 'web_search' }] };
    await openai.responses.compact(withTools);
    expect(provider.calls.map(({ json }) => json)).toEqual([withTools]);
    expect(await spent()).toBe(provider.bill());
  });

  test("is refused where its summary could pass the budget, although a rule's cap would fit", async () => {
    const rules = [rule('constrain_max_output_tokens', { cap_tokens: 100 })];
    const { openai, provider } = await setUp({ cap: 0.3 * DOLLAR, rules, summaryTokens: 12_000 });
    await expect(openai.responses.compact(request)).rejects.toMatchObject({ status: 403 });
    expect(provider.bill()).toBe(0);
  });

  test('of a long history is counted, and then fits', async () => {
    const { openai, provider } = await setUp({ cap: 2 * DOLLAR });
    await openai.responses.compact({
      ...request,
      input: [{ role: 'user', content: 'some text '.repeat(12_000) }],
    });
    expect(provider.calls.map(({ url }) => url)).toEqual([
      '/v1/responses/input_tokens',
      '/v1/responses/compact',
    ]);
  });

  test('that reports no usage is charged no less than its bill', async () => {
    const { openai, provider, spent } = await setUp({ silent: true, summaryTokens: 12_000 });
    await openai.responses.compact(request);
    expect(await spent()).toBeGreaterThanOrEqual(provider.bill());
  });

  test('masks a secret in the last turn, which the agent cannot take back', async () => {
    const { openai, provider } = await setUp();
    await openai.responses.compact({
      ...request,
      input: [...HISTORY, { role: 'user', content: `Use ${SECRET}` }],
    });
    expect(provider.calls[0].json.input.at(-1).content).toBe('Use [REDACTED]');
  });

  test('is refused for a compatible server that does not speak Responses', async () => {
    const { openai } = await setUp();
    await expect(openai.responses.compact({ ...request, model: 'chat-only/house' })).rejects.toMatchObject({
      status: 400,
    });
  });
});

test('moderation runs under a budget of nothing, with any model that has no price, and with an image', async () => {
  const { openai, provider } = await setUp({ cap: 0 });
  const input = [{ type: 'image_url', image_url: { url: 'https://example.com/a.png' } }];
  for (const model of [undefined, 'text-moderation-stable', 'local/guard']) {
    const { response } = await openai.moderations.create({ model, input }).withResponse();
    expect(Number(response.headers.get('x-keel-cost-usd') ?? NaN)).toBe(0);
  }
  expect(provider.calls.map(({ json }) => json.model)).toEqual([
    'omni-moderation-latest',
    'text-moderation-stable',
    'guard',
  ]);
  await expect(
    openai.moderations.create({ model: 'mistral/mistral-moderation-latest', input: 'a' }),
  ).rejects.toMatchObject({ status: 403 });
});
