import { expect, test } from 'vitest';
import { governed, rule } from '../../support/calls.js';
import { succeeded } from '../../support/client.js';
import { catalogue, listed, priceList } from '../../support/price-lists.js';
import {
  CHAT,
  DOLLAR,
  MESSAGES,
  RESPONSES,
  called,
  gemini,
  heldFor,
  prose,
  says,
  withBudget,
} from './project.js';

const opus = (fields = {}) => ({
  model: 'claude-opus-5-5',
  max_tokens: 1000,
  messages: says('Hi'),
  ...fields,
});

test('input is held at a cache-write rate only if the request can write to the cache', async () => {
  const { client } = await withBudget(100);
  const rateWith = async (cache_control) => {
    const request = opus({ messages: says([{ type: 'text', text: 'Hi', cache_control }]) });
    return (await called(client, MESSAGES, request)).permit.permit_decision.resource_attributes_json.demand
      .rates;
  };
  expect(await rateWith(undefined)).toEqual({ input: 4 * DOLLAR, output: 20 * DOLLAR });
  expect(await rateWith({ type: 'ephemeral' })).toMatchObject({ input: 5 * DOLLAR });
  expect(await rateWith({ type: 'ephemeral', ttl: '1h' })).toMatchObject({ input: 8 * DOLLAR });
});

test('a dearer tier is held when it is asked for', async () => {
  const { client } = await withBudget(100);
  const plain = await heldFor(client, MESSAGES, opus());
  expect(await heldFor(client, MESSAGES, opus({ speed: 'fast' }))).toBeGreaterThanOrEqual(2 * plain);
});

test('a large cap is lowered to the room left, and the reply says so', async () => {
  const { client, upstream } = await withBudget(2);
  const { reply, permit } = await called(client, MESSAGES, opus({ max_tokens: 128_000 }));

  const sent = upstream.calls[0].json.max_tokens;
  expect(sent).toBeGreaterThan(94_900);
  expect(permit.hold_usd_micros).toBeLessThanOrEqual(2 * DOLLAR);
  expect(reply.headers.get('x-keel-max-output-tokens')).toBe(String(sent));
  expect(reply.headers.get('x-keel-warning')).toBe('budget.output_cap_lowered');
});

test("a call with no cap gets the smaller of a policy's cap and its model's maximum, translated or not", async () => {
  const { client, upstream } = await governed({
    rules: [rule('constrain_max_output_tokens', { cap_tokens: 32_000 })],
  });
  for (const model of ['gpt-4o-mini', 'claude-haiku-4-5'])
    await client.post('/v1/chat/completions', { model, messages: says('Hi') });
  expect(upstream.calls.map(({ json }) => json.max_completion_tokens ?? json.max_tokens)).toEqual([
    16_384, 32_000,
  ]);
});

test('a call with no cap that is translated for Claude still fits a budget below 8,192 tokens', async () => {
  const { client, upstream } = await withBudget(0.02);
  const request = { model: 'claude-haiku-4-5', messages: says('Hi') };
  expect((await client.post('/v1/chat/completions', request)).status).toBe(200);
  expect(upstream.calls[0].json.max_tokens).toBeGreaterThan(3900);
  expect(upstream.calls[0].json.max_tokens).toBeLessThan(4000);
});

test("a tool search that the caller runs is not held as the provider's", async () => {
  const { client } = await withBudget(100);
  const request = (execution) => ({
    model: 'gpt-5.5',
    input: prose(36_000),
    max_output_tokens: 1000,
    tools: [{ type: 'tool_search', execution }],
  });
  expect(await heldFor(client, RESPONSES, request('client'))).toBeLessThan(0.25 * DOLLAR);
});

test('a small PDF is held by its pages', async () => {
  const objects = [
    '<< /Type /Catalog /Pages 2 0 R >>',
    '<< /Type /Pages /Kids [3 0 R] /Count 1 >>',
    '<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Contents 4 0 R >>',
    `<< /Length 1512 >>\nstream\nBT (${prose(1500)}) Tj ET \nendstream`,
  ];
  const body = objects.map((object, index) => `${index + 1} 0 obj\n${object}\nendobj\n`).join('');
  const data = Buffer.from(`%PDF-1.4\n${body}trailer\n<< /Root 1 0 R >>\n%%EOF\n`).toString('base64');
  const { client, upstream } = await withBudget(100);
  const document = { type: 'document', source: { type: 'base64', media_type: 'application/pdf', data } };

  const held = await heldFor(
    client,
    MESSAGES,
    opus({ model: 'claude-sonnet-4-6', messages: says([document]) }),
  );
  expect(held).toBeLessThan(0.1 * DOLLAR);
  expect(upstream.calls).toHaveLength(1);
});

test("a video is held at its model's real window, whether its part is in a list or not", async () => {
  const { client } = await withBudget(100);
  const part = { fileData: { mimeType: 'video/mp4', fileUri: 'https://example.test/files/a' } };
  for (const parts of [[part], part]) {
    const request = { contents: [{ role: 'user', parts }], generationConfig: { maxOutputTokens: 1000 } };
    expect(await heldFor(client, gemini('gemini-2.5-pro'), request)).toBe(1_048_576 * 2.5 + 15_000);
  }
});

test.each([
  ['field', { novelty: 'a' }, 'novelty'],
  ['content part', { messages: says([{ type: 'hologram', id: 'h1' }]) }, 'messages[0].content[0]'],
  ['tool', { tools: [{ type: 'oracle' }] }, 'tools[0]'],
])(
  'a %s that Keel does not know is held as a whole window, and a refusal names it',
  async (_, fields, path) => {
    const { client, upstream } = await withBudget(0.1);
    const reply = await client.post(CHAT, {
      model: 'gpt-4o',
      messages: says('Hi'),
      max_tokens: 100,
      ...fields,
    });
    expect(reply.status).toBe(403);
    expect(reply.body.error.message).toContain(`leave out ${path}`);
    expect(upstream.calls).toEqual([]);
  },
);

test('tools and models are judged wherever a payload names them', async () => {
  const { client, upstream } = await governed({
    rules: [
      rule('deny_if_tool_in', { denied: ['shell'] }),
      rule('deny_if_model_not_in', { allowed: ['claude-haiku-4-5', 'gpt-5-mini'] }),
    ],
  });
  const haiku = (fields) => opus({ model: 'claude-haiku-4-5', ...fields });
  const shell = { type: 'function', name: 'shell' };
  const namespace = { type: 'namespace', name: 'functions', tools: [shell] };
  const addition = { type: 'tool_addition', tool: { type: 'tool_reference', name: 'shell' } };
  const advisor = { type: 'advisor_20260301', name: 'advisor', model: 'claude-opus-4-6' };
  const reasons = [];
  for (const [path, request] of [
    [RESPONSES, { model: 'gpt-5-mini', input: [{ type: 'additional_tools', tools: [shell] }] }],
    [RESPONSES, { model: 'gpt-5-mini', input: [{ type: 'additional_tools', tools: [namespace] }] }],
    [MESSAGES, haiku({ messages: [...says('Hi'), { role: 'system', content: [addition] }] })],
    [MESSAGES, haiku({ tools: [advisor] })],
    [
      RESPONSES,
      { model: 'gpt-5-mini', input: 'Hi', tools: [{ type: 'image_generation', model: 'gpt-image-2' }] },
    ],
  ])
    reasons.push((await client.post(path, request)).body.error?.details.reason_code);

  expect(reasons).toEqual([
    ...Array(3).fill('policy.tool_not_allowed'),
    ...Array(2).fill('policy.model_not_allowed'),
  ]);
  expect(upstream.calls).toEqual([]);
});

test("a denied tool of Google's is denied in either spelling, and an allowed one allowed as it is spelt", async () => {
  const statusUnder = async (only, name) => {
    const { client } = await governed({ rules: [only] });
    const request = { contents: [{ parts: [{ text: 'Hi' }] }], tools: [{ [name]: {} }] };
    return (await client.post(gemini('gemini-2.5-flash'), request)).status;
  };
  expect(await statusUnder(rule('deny_if_tool_in', { denied: ['googleSearch'] }), 'google_search')).toBe(403);
  expect(await statusUnder(rule('deny_if_tool_in', { denied: ['url_context'] }), 'urlContext')).toBe(403);
  expect(
    await statusUnder(rule('deny_if_tool_not_in', { allowed: ['google_search'] }), 'google_search'),
  ).toBe(200);
});

test('an advisor is held at its own price for each use, and fits a small budget on a model with a long window', async () => {
  const { client } = await withBudget(5);
  const advised = (limits) =>
    heldFor(client, MESSAGES, {
      ...opus({ model: 'claude-sonnet-5', messages: says(prose(20_000)) }),
      tools: [{ type: 'advisor_20260301', name: 'advisor', model: 'claude-opus-4-8', ...limits }],
    });
  // Each use can read 20,000 tokens at $5 a million and write 2,000 at $25.
  expect(await advised({ max_uses: 1, max_tokens: 2000 })).toBeGreaterThan(150_000);
  expect(await advised({ max_uses: 4, max_tokens: 2000 })).toBeGreaterThan(600_000);
  expect(await advised({})).toBeLessThan(2 * DOLLAR);
});

test('limits on uses that are as large as JSON allows are held without error', async () => {
  const { client } = await withBudget(5);
  const most = Number.MAX_SAFE_INTEGER;
  const tools = [
    { type: 'web_search_20250305', name: 'web_search', max_uses: most },
    { type: 'advisor_20260301', name: 'advisor', model: 'claude-opus-4-8', max_uses: most, max_tokens: most },
  ];
  expect((await client.post(MESSAGES, opus({ tools }))).body.error.details.reason_code).toBe(
    'budget.daily_cap_exceeded',
  );
});

test('a model that a loaded list gives a price keeps the window and the maximum of its family', async () => {
  const { project } = await withBudget(5);
  const path = `/v1/projects/${project.id}`;
  const limits = async () => {
    const found = await succeeded(
      project.owner.get(`${path}/models/lookup?provider=openai&model=gpt-6.3-astra`),
    );
    return [found.source, found.context_window, found.max_output_tokens];
  };
  const prices = { 'openai/gpt-6.3-astra': { input_mtok: 8, output_mtok: 40 } };
  for (const text of [priceList(listed('gpt-6.3-astra', 8, 40)), catalogue({ prices })]) {
    await succeeded(project.owner.post(`${path}/price-lists`, { text, source: 'list.json' }));
    expect(await limits()).toEqual(['loaded_list', 1_050_000, 128_000]);
  }
});

test("Claude's web search fits $5 on a model with a long window, though it sets no max_uses", async () => {
  const { client } = await withBudget(5);
  const tools = [{ type: 'web_search_20250305', name: 'web_search' }];
  expect((await client.post(MESSAGES, opus({ model: 'claude-opus-5', tools }))).status).toBe(200);
});
