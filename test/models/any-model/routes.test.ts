import { beforeAll, describe, expect, it } from 'vitest';
import { fakes } from '../../../bench/firewall/fakes.js';
import { VECTOR } from '../../support/answers.js';
import { succeeded } from '../../support/client.js';
import { ALWAYS, PROVIDER_KEY, createProject } from '../../support/project.js';
import { chatRequest, framesFor, sendJson, sse, startEvents } from '../../support/upstream.js';
import { TARGETS, serve } from './agents.js';
import { anthropic, google, openAi } from './clients.js';

const OPENAI = { provider: 'openai', model: 'gpt-4o-mini' };
const CODEX_TOOLS = [
  { type: 'namespace', name: 'mcp', description: 'Tools', tools: [{ type: 'function', name: 'read' }] },
  {
    type: 'custom',
    name: 'apply_patch',
    format: { type: 'grammar', syntax: 'lark', definition: 'start: /.+/' },
  },
];

let project;
beforeAll(async () => {
  project = await createProject();
});

describe("a call in the provider's own protocol", () => {
  it('passes through untouched in both directions, with tools that no other protocol has', async () => {
    const unknown = sse(
      { type: 'response.custom_tool_call_input.delta', delta: '*** Begin' },
      'response.custom_tool_call_input.delta',
    );
    const answer = (call) => framesFor(call).toSpliced(1, 0, unknown).join('');
    const upstream = await serve(project, OPENAI, (call, response) =>
      startEvents(response).end(answer(call)),
    );
    const body = (model) =>
      `{ "model":"${model}", "input": "Hi",\n"stream": true, "client_metadata": { "x": 12345678901234567890 }, "tools": ${JSON.stringify(CODEX_TOOLS)} }`;

    const reply = await project.client.post('/v1/responses', body('openai/gpt-5.5'));

    expect(upstream.calls.map(({ url, bytes }) => [url, bytes.toString()])).toEqual([
      ['/responses', body('gpt-5.5')],
    ]);
    expect(reply.text).toBe(answer(upstream.calls[0]));
  });

  it("reaches Gemini from Google's SDK, with the provider in the path", async () => {
    const upstream = await serve(project, TARGETS.gemini);

    const reply = await google(project.client).models.generateContent({
      model: upstream.model,
      contents: 'Hi',
    });

    expect(reply.text).toBe('Hello there');
    expect(upstream.calls[0].url).toBe('/v1beta/models/gemini-3-flash-preview:generateContent');
  });
});

describe('a translated call', () => {
  it('is refused by name for a tool that only its own provider knows, and nothing is sent', async () => {
    const upstream = await serve(project, TARGETS.anthropic);

    const reply = await project.client.post('/v1/responses', {
      model: upstream.model,
      input: 'Hi',
      stream: true,
      tools: [...CODEX_TOOLS, { type: 'local_shell' }],
    });

    expect(reply.status).toBe(400);
    expect(reply.body.error).toMatchObject({
      param: 'tools[2].type',
      message: expect.stringContaining('"local_shell" cannot be translated'),
    });
    expect(upstream.calls).toEqual([]);
  });

  it('is capped, priced and recorded as the provider saw it', async () => {
    const capped = await createProject();
    await capped.addPolicy({ if: ALWAYS, action: 'constrain_max_output_tokens', params: { cap_tokens: 50 } });
    const upstream = await serve(capped, TARGETS.anthropic);

    const reply = await capped.client.post(
      '/v1/chat/completions',
      chatRequest({ model: upstream.model, max_tokens: 999 }),
    );
    const permit = await succeeded(capped.admin.get(`/v1/permits/${reply.headers.get('x-keel-permit-id')}`));

    expect(upstream.calls[0].json.max_tokens).toBe(50);
    // 1,000 tokens in at $1 a million, and 100 out at $5.
    expect(permit).toMatchObject({
      resource_provider: 'anthropic',
      resource_model: 'claude-haiku-4-5',
      actual_cost_usd_micros: 1500,
    });
  });

  it("is denied in the caller's protocol", async () => {
    const closed = await createProject();
    await closed.addPolicy({ if: ALWAYS, action: 'deny' });
    const upstream = await serve(closed, OPENAI);

    const reply = await closed.client.post(
      '/v1/messages',
      chatRequest({ model: upstream.model, max_tokens: 9 }),
    );

    expect([reply.status, reply.body.type, reply.body.error.type]).toEqual([
      403,
      'error',
      'permission_error',
    ]);
    expect(upstream.calls).toEqual([]);
  });

  it.each(Object.keys(TARGETS))('to %s is stopped by the firewall for what a tool returned', async (name) => {
    const upstream = await serve(project, TARGETS[name]);
    const contents = [
      { role: 'user', parts: [{ text: 'Look up the customer.' }] },
      { role: 'model', parts: [{ functionCall: { name: 'lookup' } }] },
      { role: 'user', parts: [{ functionResponse: { name: 'lookup', response: { ssn: fakes.ssn('a') } } }] },
    ];

    const reply = await project.client.post(`/v1beta/models/${upstream.model}:generateContent`, { contents });

    expect([reply.status, reply.headers.get('x-keel-firewall-result')]).toEqual([403, 'ssn_like']);
    expect(upstream.calls).toEqual([]);
  });

  it.each([true, false])('names the hints that it did not use (stream: %s)', async (stream) => {
    const { model } = await serve(project, TARGETS.gemini);

    const reply = await project.client.post(
      '/v1/chat/completions',
      chatRequest({ model, stream, user: 'u1', store: true }),
    );

    expect(reply.headers.get('x-keel-unused-hints')).toBe('user, store');
  });

  it("relays a provider's advice on retrying, and never its key", async () => {
    const { model } = await serve(project, TARGETS.anthropic, (_call, response) => {
      response.setHeader('retry-after', '7');
      sendJson(
        response,
        { type: 'error', error: { type: 'rate_limit_error', message: `Too many for ${PROVIDER_KEY}` } },
        429,
      );
    });

    const reply = await project.client.post('/v1/chat/completions', chatRequest({ model }));

    expect([reply.status, reply.headers.get('retry-after')]).toEqual([429, '7']);
    expect(reply.body.error).toMatchObject({ code: 'rate_limit_error', message: 'Too many for [redacted]' });
  });

  it('streams as one JSON array for a Gemini caller that does not ask for events', async () => {
    await serve(project, { provider: 'ollama', model: 'qwen3:8b' });

    const reply = await project.client.post('/v1beta/models/ollama/qwen3:8b:streamGenerateContent', {
      contents: [{ parts: [{ text: 'Hi' }] }],
    });

    expect(reply.body.map(({ candidates }) => candidates[0].content.parts[0].text)).toEqual([
      'Hello',
      ' there',
      '',
    ]);
    expect(reply.headers.get('x-keel-model')).toBe('qwen3:8b');
  });

  it('goes through Responses for a model that OpenAI serves nowhere else', async () => {
    const upstream = await serve(project, OPENAI);

    const reply = await openAi(project.client).chat.completions.create(
      chatRequest({ model: 'openai/gpt-5-codex' }),
    );

    expect([reply.choices[0].message.content, upstream.calls[0].url]).toEqual(['Hello there', '/responses']);
  });
});

describe('embeddings', () => {
  it.each([
    ['openai', 'text-embedding-3-small'],
    ['google', 'gemini-embedding-001'],
  ])('come from %s to either SDK', async (provider, name) => {
    const { model, calls } = await serve(project, { provider, model: name });

    const asOpenAi = await openAi(project.client).embeddings.create({
      model,
      input: ['a', 'b'],
      dimensions: 2,
    });
    const asGoogle = await google(project.client).models.embedContent({
      model,
      contents: ['a', 'b'],
      config: { outputDimensionality: 2 },
    });

    expect(asOpenAi.data.map(({ embedding }) => embedding)).toEqual([VECTOR, VECTOR]);
    expect(asGoogle.embeddings.map(({ values }) => values)).toEqual([VECTOR, VECTOR]);
    expect(calls.map(({ json }) => json.dimensions ?? json.requests[1].outputDimensionality)).toEqual([2, 2]);
  });

  it.each([
    [
      'anthropic',
      'Hi',
      'model: is served by anthropic, which has no endpoint like this one (openai.embeddings)',
    ],
    ['google', [1, 2], 'input: a list of tokens cannot be translated'],
  ])('that %s cannot make are refused', async (provider, input, message) => {
    const { model } = await serve(project, { provider, model: 'any' });

    await expect(openAi(project.client).embeddings.create({ model, input })).rejects.toThrow(
      `400 ${message}`,
    );
  });
});

describe('a count of tokens', () => {
  const count = (model, content) =>
    anthropic(project.client)
      .messages.countTokens({ model, messages: [{ role: 'user', content }] })
      .withResponse();

  it("is the provider's, under a permit, where it has the same endpoint", async () => {
    const { data, response } = await count((await serve(project, TARGETS.anthropic)).model, 'Hi');

    expect([data.input_tokens, response.headers.get('x-keel-decision')]).toEqual([1000, 'allow']);
  });

  it('is an estimate, and says so, anywhere else', async () => {
    const upstream = await serve(project, OPENAI);
    const [short, long] = [await count(upstream.model, ''), await count(upstream.model, 'four'.repeat(500))];

    expect(long.data.input_tokens - short.data.input_tokens).toBe(500);
    expect(long.response.headers.get('x-keel-estimated')).toBe('true');
    expect(upstream.calls).toEqual([]);
  });

  it('is not estimated for a revoked key', async () => {
    const { model } = await serve(project, OPENAI);
    const key = await project.key('client');
    await succeeded(key.post('/v1/messages/count_tokens', chatRequest({ model })));
    await succeeded(project.admin.post(`/v1/api-keys/${key.id}/revoke`));

    expect((await key.post('/v1/messages/count_tokens', chatRequest({ model }))).status).toBe(401);
  });
});

it.each([
  ['/v1/chat/completions', { messages: [] }, 400, 'model: is required'],
  ['/v1/chat/completions', chatRequest({ model: 'nobody/nothing' }), 400, 'model: '],
  ['/v1/chat/completions', chatRequest({ model: 'xai/grok-3' }), 403, 'no xai key'],
  ['/v1/messages', chatRequest({ stream: 'yes' }), 400, 'stream: expected true or false'],
  ['/v1/responses', '{"model":', 400, 'body: is not valid'],
  ['/v1beta/models/gemini-2.5-flash:predict', {}, 404, 'predict'],
])('POST %s says what is wrong with %j', async (path, body, status, message) => {
  const reply = await project.client.post(path, body);

  expect([reply.status, reply.body.error.message]).toEqual([status, expect.stringContaining(message)]);
});
