import { expect, test } from 'vitest';
import { governed, nativeBody, permitOf, rule } from '../support/calls.js';
import { sql } from '../support/database.js';
import { chatRequest, sendJson } from '../support/upstream.js';

const CAP = rule('constrain_max_output_tokens', { cap_tokens: 2000 });
const TOKENS_A_MINUTE = (max_tokens) => rule('throttle_if_tokens_exceed', { window_seconds: 60, max_tokens });
const { generationConfig, ...GEMINI } = nativeBody('google');

/** The worst case that a call's permit held. */
async function heldFor(client, provider, body) {
  const permit = await permitOf(client, await client.post(`/v1/proxy/${provider}`, body));
  return permit.budgets_json.estimated_cost_usd_micros;
}

test('every spelling of the cap is clamped, and a smaller one is kept', async () => {
  const { client, upstream } = await governed({ rules: [CAP] });
  const cases = [
    [
      'openai',
      chatRequest({ max_tokens: 1, max_completion_tokens: 9000 }),
      { max_tokens: 1, max_completion_tokens: 2000 },
    ],
    ['openai', chatRequest({ max_tokens: null }), { max_completion_tokens: 2000 }],
    ['openai', { model: 'gpt-4o-mini', input: 'a', max_output_tokens: 9000 }, { max_output_tokens: 2000 }],
    ['google', GEMINI, { generationConfig: { maxOutputTokens: 2000 } }],
    [
      'google',
      { ...GEMINI, generation_config: { max_output_tokens: 9000, topK: 3 } },
      { generation_config: { max_output_tokens: 2000, topK: 3 } },
    ],
    [
      'google',
      { ...GEMINI, generationConfig: { max_output_tokens: 9000 } },
      { generationConfig: { max_output_tokens: 2000 } },
    ],
    [
      'anthropic',
      nativeBody('anthropic', { max_tokens: 9000, thinking: { type: 'enabled', budget_tokens: 8000 } }),
      { max_tokens: 2000, thinking: { type: 'enabled', budget_tokens: 1999 } },
    ],
    [
      'anthropic',
      nativeBody('anthropic', { fallbacks: [{ model: 'claude-haiku-4-5', max_tokens: 9000 }] }),
      { max_tokens: 200, fallbacks: [{ model: 'claude-haiku-4-5', max_tokens: 2000 }] },
    ],
  ];

  for (const [provider, body, sent] of cases) {
    const reply = await client.post(`/v1/proxy/${provider}`, body);
    expect(upstream.calls.pop().json).toMatchObject(sent);
    expect(reply.headers.get('x-keel-max-output-tokens')).toBe('2000');
  }
});

test('a payload whose cap or cost cannot be read is refused by its field', async () => {
  const { client, upstream } = await governed({ rules: [CAP] });
  const cases = [
    ['proxy/openai', chatRequest({ Max_Tokens: 9000 }), 'Max_Tokens'],
    ['proxy/openai', chatRequest({ MODEL: 'gpt-4o' }), 'MODEL'],
    ['proxy/openai', { model: 'gpt-4o-mini', input: 'a', background: true }, 'background'],
    ['proxy/openai', { model: 'gpt-image-1', prompt: 'a', stream: true }, 'stream'],
    [
      'proxy/google',
      { ...GEMINI, generationConfig: { maxOutputTokens: '9000' } },
      'generationConfig.maxOutputTokens',
    ],
    ['proxy/google', { ...GEMINI, generationConfig, generation_config: {} }, 'generation_config'],
    ['proxy/anthropic', nativeBody('anthropic', { max_tokens: undefined }), 'max_tokens'],
    ['proxy/anthropic', nativeBody('anthropic', { fallbacks: 'default' }), 'fallbacks'],
    ['execute', { model: 'gpt-4o-mini', input: chatRequest({ n: 0 }) }, 'input.n'],
  ];

  for (const [path, body, field] of cases) {
    const { status, body: refusal } = await client.post(`/v1/${path}`, body);
    expect([status, refusal.error.field, refusal.error.message.split(':')[0]]).toEqual([400, field, field]);
  }
  expect(upstream.calls).toEqual([]);
});

test('the larger of two caps is the one that is judged', async () => {
  const { client, upstream } = await governed({ rules: [TOKENS_A_MINUTE(100)] });
  const reply = await client.post(
    '/v1/proxy/openai',
    chatRequest({ max_tokens: 1, max_completion_tokens: 10_000 }),
  );

  expect([reply.status, reply.headers.get('x-should-retry')]).toEqual([403, 'false']);
  expect(upstream.calls).toEqual([]);
});

test('a call with no cap is given one that fits the limit, and is told so', async () => {
  const { client, upstream } = await governed({ rules: [TOKENS_A_MINUTE(1000)] });
  const reply = await client.post('/v1/proxy/openai', chatRequest());

  const cap = upstream.calls[0].json.max_completion_tokens;
  expect(cap).toBeGreaterThan(900);
  expect(cap).toBeLessThan(1000);
  expect(reply.headers.get('x-keel-max-output-tokens')).toBe(String(cap));
});

test("the models of a payload's own fallbacks face the policy, and the one that answers sets the price", async () => {
  const { client, upstream } = await governed({
    rules: [
      rule('deny_if_model_not_in', { allowed: ['claude-sonnet-4-6', 'claude-haiku-4-5', 'gpt-4o-mini'] }),
    ],
    answer: (_call, response) =>
      sendJson(response, {
        model: 'claude-haiku-4-5-20251001',
        usage: { input_tokens: 1000, output_tokens: 100 },
      }),
  });
  const fallingBackTo = (model) =>
    client.post('/v1/proxy/anthropic', nativeBody('anthropic', { fallbacks: [{ model }] }));

  expect((await fallingBackTo('claude-opus-4-5')).body.error.message).toContain('claude-opus-4-5');
  expect((await client.post('/v1/proxy/openai', chatRequest({ models: ['gpt-4o'] }))).status).toBe(403);
  expect(upstream.calls).toEqual([]);
  expect((await fallingBackTo('claude-haiku-4-5')).headers.get('x-keel-cost-usd')).toBe('0.001500');
});

test('the hold covers every choice, input that is not in the body, and images by their number', async () => {
  const { client } = await governed({
    rules: [rule('deny_if_cost_exceeds', { window: 'daily', cap_micros: 1e9 })],
  });
  const chat = (fields) => heldFor(client, 'openai', chatRequest({ max_tokens: 1000, ...fields }));
  const image = (url) =>
    chat({ messages: [{ role: 'user', content: [{ type: 'image_url', image_url: { url } }] }] });
  const pixels = `data:image/png;base64,${'A'.repeat(1e6)}`;

  // gpt-4o-mini costs 0.15 micros a token in and 0.6 out, and takes 128,000.
  expect((await chat({ n: 3 })) - (await chat({ n: 1 }))).toBe(1200);
  const continued = {
    model: 'gpt-4o-mini',
    input: 'a',
    max_output_tokens: 1000,
    previous_response_id: 'resp_0',
  };
  expect(await heldFor(client, 'openai', continued)).toBe(128_000 * 0.15 + 600);
  expect(await image(pixels)).toBe(await image('https://example.test/a.png'));
  expect(await image(pixels)).toBeGreaterThan(48_169 * 0.15);
  const pair = Array(2).fill({ type: 'image_url', image_url: { url: 'https://example.test/a.png' } });
  expect(await chat({ messages: [{ role: 'user', type: 'image', content: pair }] })).toBeGreaterThan(
    2 * 48_169 * 0.15,
  );
  expect(await chat({ messages: [{ role: 'user', content: pixels }] })).toBeGreaterThan(1e6 * 0.15);
  expect(
    await heldFor(client, 'google', { ...nativeBody('google'), cachedContent: 'cachedContents/a' }),
  ).toBeGreaterThan(200_000 * 0.3);
});

test('a provider that passes its cap is charged in full, and the overrun is recorded', async () => {
  const usage = {
    prompt_tokens: 706,
    completion_tokens: 22,
    total_tokens: 100_728,
    completion_tokens_details: { reasoning_tokens: 100_000 },
  };
  const { client, project } = await governed({ answer: (_call, response) => sendJson(response, { usage }) });
  const permit = await permitOf(client, await client.post('/v1/proxy/xai', nativeBody('xai')));

  expect(permit).toMatchObject({ actual_output_tokens: 100_022, actual_cost_usd_micros: 50_223 });
  const completed =
    "SELECT payload_json FROM chain_entries WHERE project_id = $1 AND event_type = 'execution.completed'";
  const [{ payload_json }] = await sql(completed, [project.id]);
  expect(payload_json.overrun_micros).toBeGreaterThan(50_000);
});
