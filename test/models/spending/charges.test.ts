import { expect, test } from 'vitest';
import { succeeded } from '../../support/client.js';
import { PROVIDER_KEY } from '../../support/project.js';
import { CHAT, MESSAGES, RESPONSES, called, gemini, replying, says, withBudget } from './project.js';

// Every reply here reports 10,000 tokens in and 1,000 out, unless it says otherwise.
const CHAT_USAGE = { prompt_tokens: 10_000, completion_tokens: 1000, total_tokens: 11_000 };
const USAGE = { input_tokens: 10_000, output_tokens: 1000 };
const GEMINI_USAGE = { promptTokenCount: 10_000, candidatesTokenCount: 1000, totalTokenCount: 11_000 };
const contents = [{ role: 'user', parts: [{ text: 'Hi' }] }];
const searched = (action, status = 'completed') => ({
  type: 'web_search_call',
  status,
  action: { type: action },
});

async function chargeFor(path, request, reply, prepare = undefined) {
  const made = await withBudget(100, { answer: replying(reply) });
  await prepare?.(made);
  const { permit } = await called(made.client, path, request);
  expect(permit.accounting_disposition).toBe('metered');
  return permit.actual_cost_usd_micros;
}

test.each([
  [
    "Gemini's priority tier",
    gemini('gemini-2.5-flash'),
    { contents, serviceTier: 'priority' },
    { usageMetadata: GEMINI_USAGE },
    9900,
  ],
  [
    "Anthropic's fast mode",
    MESSAGES,
    { model: 'claude-opus-4-8', max_tokens: 2000, messages: says('Hi'), speed: 'fast' },
    { usage: { ...USAGE, speed: 'fast' } },
    150_000,
  ],
  [
    'a fast mode that was asked for and not given',
    MESSAGES,
    { model: 'claude-opus-4-8', max_tokens: 2000, messages: says('Hi'), speed: 'fast' },
    { usage: { ...USAGE, speed: 'standard' } },
    75_000,
  ],
  [
    'a priority tier that was given unasked',
    CHAT,
    { model: 'gpt-4o', messages: says('Hi') },
    { usage: CHAT_USAGE, service_tier: 'priority' },
    59_500,
  ],
  [
    'a search that grounded Gemini',
    gemini('gemini-2.5-flash'),
    { contents, tools: [{ googleSearch: {} }] },
    { usageMetadata: GEMINI_USAGE, candidates: [{ groundingMetadata: { webSearchQueries: ['a', 'b'] } }] },
    40_500,
  ],
  [
    'a search tool that Gemini was offered and did not use',
    gemini('gemini-2.5-flash'),
    { contents, tools: [{ googleSearch: {} }] },
    { usageMetadata: GEMINI_USAGE, candidates: [{}] },
    5500,
  ],
  [
    'the searches of Responses, and not the pages that it opened',
    RESPONSES,
    { model: 'gpt-5-mini', input: 'Hi', tools: [{ type: 'web_search' }] },
    { usage: USAGE, output: [searched('search'), searched('open_page'), searched('search')] },
    24_500,
  ],
  [
    'the search of a search model that cites nothing',
    CHAT,
    { model: 'gpt-4o-search-preview', messages: says('Hi') },
    { usage: CHAT_USAGE },
    60_000,
  ],
  [
    'the image tool of Responses',
    RESPONSES,
    { model: 'gpt-5-mini', input: 'Hi', tools: [{ type: 'image_generation', model: 'gpt-image-1' }] },
    {
      usage: USAGE,
      output: [{ type: 'image_generation_call', status: 'completed' }],
      tool_usage: {
        image_gen: { input_tokens: 0, output_tokens: 4000, output_tokens_details: { image_tokens: 4000 } },
      },
    },
    164_500,
  ],
  [
    "an advisor's tokens, at its own price",
    MESSAGES,
    {
      model: 'claude-haiku-4-5',
      max_tokens: 2000,
      messages: says('Hi'),
      tools: [{ type: 'advisor_20260301', name: 'advisor', model: 'claude-opus-4-6' }],
    },
    {
      usage: {
        input_tokens: 1000,
        output_tokens: 100,
        iterations: [
          { type: 'message', input_tokens: 1000, output_tokens: 100 },
          { type: 'advisor_message', model: 'claude-opus-4-6', input_tokens: 100_000, output_tokens: 2000 },
        ],
      },
    },
    551_500,
  ],
  [
    'a model that declined part way, beside the fallback that answered',
    MESSAGES,
    {
      model: 'claude-opus-4-8',
      max_tokens: 2000,
      messages: says('Hi'),
      fallbacks: [{ model: 'claude-haiku-4-5' }],
    },
    {
      model: 'claude-haiku-4-5',
      usage: {
        ...USAGE,
        iterations: [
          { type: 'message', model: 'claude-opus-4-8', input_tokens: 10_000, output_tokens: 100 },
          { type: 'fallback_message', model: 'claude-haiku-4-5', ...USAGE },
        ],
      },
    },
    52_500 + 15_000,
  ],
  [
    'the dearer model that served',
    CHAT,
    { model: 'gpt-4o-mini', messages: says('Hi') },
    { usage: CHAT_USAGE, model: 'gpt-4o-2024-08-06' },
    35_000,
  ],
  [
    "a dearer snapshot whose name begins with the model's",
    CHAT,
    { model: 'gpt-4o', messages: says('Hi') },
    { usage: CHAT_USAGE, model: 'gpt-4o-2024-05-13' },
    65_000,
  ],
  [
    'the model asked for, where the reply names one that nobody knows',
    CHAT,
    { model: 'gpt-4o', messages: says('Hi') },
    { usage: CHAT_USAGE, model: 'backend-7' },
    35_000,
  ],
])('charges %s', async (_, path, request, reply, micros) => {
  expect(await chargeFor(path, request, reply)).toBe(micros);
});

const through =
  (provider) =>
  ({ project, upstream }) =>
    succeeded(
      project.owner.put(`/v1/projects/${project.id}/providers/${provider}/key`, {
        raw_key: PROVIDER_KEY,
        base_url: upstream.url,
      }),
    );

test('a cost that the provider states wins over the list price', async () => {
  const request = { model: 'openrouter/openai/gpt-4o', messages: says('Hi') };
  const chargeOf = (usage) => chargeFor('/v1/chat/completions', request, { usage }, through('openrouter'));
  expect([await chargeOf(CHAT_USAGE), await chargeOf({ ...CHAT_USAGE, cost: 0.055 })]).toEqual([
    35_000, 55_000,
  ]);
});

test("Azure's tiers and tool fees are charged as OpenAI's are", async () => {
  const request = { model: 'azure/gpt-5-mini', input: 'Hi', tools: [{ type: 'web_search' }] };
  const chargeOf = (reply) =>
    chargeFor('/v1/responses', request, { usage: USAGE, ...reply }, through('azure'));
  expect(await chargeOf({ service_tier: 'priority' })).toBe(8100);
  expect(await chargeOf({ output: [searched('search')] })).toBeGreaterThanOrEqual(14_500);
});

test.each([
  ['model', { model: 'gpt-4o' }, 10_000],
  ['tier', { service_tier: 'priority' }, 1000],
])(
  'once a dearer %s has been served unasked, later calls hold its price',
  async (_, served, outputMicros) => {
    const { client } = await withBudget(100, { answer: replying({ usage: CHAT_USAGE, ...served }) });
    const request = { model: 'gpt-4o-mini', messages: says('Hi'), max_tokens: 1000 };
    const first = await called(client, CHAT, request);
    const second = await called(client, CHAT, request);
    expect(first.permit.hold_usd_micros).toBeLessThan(outputMicros);
    expect(second.permit.hold_usd_micros).toBeGreaterThan(outputMicros);
  },
);

test('an unlisted model of a known family runs at an assumed price, and says so', async () => {
  const { client } = await withBudget(5, { answer: replying({ usage: USAGE, model: 'gpt-6.3-astra' }) });
  const { reply, permit } = await called(client, RESPONSES, { model: 'gpt-6.3-astra', input: 'Hi' });

  expect(reply.status).toBe(200);
  expect(reply.headers.get('x-keel-price-assumed')).toBe('gpt-6-astra');
  expect(reply.headers.get('x-keel-warning')).toContain('budget.price_assumed');
  expect(permit.actual_cost_usd_micros).toBe(150_000);
  expect(permit.permit_decision.resource_attributes_json.demand.assumed_price).toEqual({
    model: 'gpt-6.3-astra',
    from: 'gpt-6-astra',
  });
});

test('a permit for a call that its caller makes says so too', async () => {
  const { client, project } = await withBudget(5);
  const permit = await succeeded(
    client.post('/v1/permits', project.permitRequest({ model: 'gpt-6.3-astra' })),
  );
  expect([permit.decision, permit.warnings.at(-1).code]).toEqual(['allow', 'budget.price_assumed']);
});

test('a model of no known family is refused, as is an assumed price where the project says so', async () => {
  const { client, project, upstream } = await withBudget(5);
  await succeeded(project.owner.patch(`/v1/projects/${project.id}/policy`, { unlisted_models: 'refuse' }));
  for (const model of ['mystery-1', 'gpt-6.3-astra']) {
    expect(await client.post(RESPONSES, { model, input: 'Hi' })).toMatchObject({
      status: 403,
      body: {
        error: {
          code: 'pricing_not_configured',
          message: expect.stringContaining(`keel models set openai/${model}`),
        },
      },
    });
  }
  expect(upstream.calls).toEqual([]);
});

test("a project's price that gives only a tool's fee leaves the model's tokens priced as they were", async () => {
  const answer = replying({ usage: USAGE, output: [searched('search')] });
  const { client, project } = await withBudget(5, { answer });
  const price = { provider: 'openai', model: '*', usd_micros: { per_web_search: 20_000 } };
  await succeeded(project.owner.put(`/v1/projects/${project.id}/prices`, price));

  const { permit } = await called(client, RESPONSES, { model: 'gpt-5-mini', input: 'Hi' });
  expect(permit.actual_cost_usd_micros).toBe(4500 + 20_000);
  expect((await client.post(RESPONSES, { model: 'mystery-1', input: 'Hi' })).status).toBe(403);
});
