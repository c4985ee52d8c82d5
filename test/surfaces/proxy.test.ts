import { gzipSync, brotliCompressSync } from 'node:zlib';
import AnthropicZero from 'anthropic-sdk-0';
import { expect, test } from 'vitest';
import { fakes } from '../../bench/firewall/fakes.js';
import { VECTOR } from '../support/answers.js';
import { collect, governed, nativeBody, officialClients, permitOf, rule } from '../support/calls.js';
import { Client } from '../support/client.js';
import { sql } from '../support/database.js';
import { PROVIDER_KEY } from '../support/project.js';
import { chatRequest, framesFor, sendJson } from '../support/upstream.js';

const MESSAGE = nativeBody('anthropic');
const GEMINI = { model: 'gemini-2.5-flash', contents: 'Say hello.' };

test("OpenAI's client reaches Responses and embeddings", async () => {
  const { openai, upstream } = await governed();
  const request = { model: 'gpt-4o-mini', input: 'Say hello.' };

  expect((await openai.responses.create(request)).output_text).toBe('Hello there');
  expect((await openai.responses.stream(request).finalResponse()).usage.output_tokens).toBe(100);
  const embedded = await openai.embeddings.create({ model: 'text-embedding-3-small', input: 'a' });
  expect(embedded.data[0].embedding).toEqual(VECTOR);
  expect(upstream.calls.map(({ url }) => url)).toEqual(['/v1/responses', '/v1/responses', '/v1/embeddings']);
});

test("both generations of Anthropic's client get the usage that the provider reported", async () => {
  const { anthropic, upstream, client } = await governed();
  const older = new AnthropicZero({ baseURL: `${client.url}/v1/proxy/anthropic`, apiKey: client.token });

  for (const sdk of [older, anthropic]) {
    const [start] = await collect(sdk.messages.create({ ...MESSAGE, stream: true }));
    expect(start.message.usage).toEqual({ input_tokens: 1000, output_tokens: 1 });
  }
  expect(upstream.calls.map(({ headers }) => headers)).toMatchObject([
    { 'anthropic-version': '2023-06-01', 'x-api-key': PROVIDER_KEY },
    { 'anthropic-version': '2026-10-21', authorization: `Bearer ${PROVIDER_KEY}` },
  ]);
});

test("Google's client generates, streams, counts and embeds, and the key stays out of the URL", async () => {
  const { google, upstream } = await governed();

  expect((await google.models.generateContent(GEMINI)).text).toBe('Hello there');
  const chunks = await collect(google.models.generateContentStream(GEMINI));
  expect(chunks.map(({ text }) => text).join('')).toBe('Hello there');
  expect((await google.models.countTokens(GEMINI)).totalTokens).toBe(1000);
  const embedded = await google.models.embedContent({ model: 'gemini-embedding-001', contents: 'a' });
  expect(embedded.embeddings).toEqual([{ values: VECTOR }]);
  expect(upstream.calls.map(({ url }) => url).join()).not.toContain('CANARY');
});

test('a Gemini stream without alt=sse is one JSON array', async () => {
  const { client, upstream } = await governed();
  const { model, ...body } = nativeBody('google');
  const reply = await client.fetch(
    'POST',
    `/v1/proxy/google/v1beta/models/${model}:streamGenerateContent`,
    body,
  );

  expect(JSON.parse(await reply.text())).toEqual(
    framesFor(upstream.calls[0]).map((frame) => JSON.parse(frame.slice(5))),
  );
});

test('counting tokens is governed, and free', async () => {
  const { anthropic, client } = await governed();
  const { max_tokens, ...request } = MESSAGE;
  const { data, response } = await anthropic.messages.countTokens(request).withResponse();

  expect(data).toEqual({ input_tokens: 1000 });
  expect(await permitOf(client, response)).toMatchObject({
    resource_operation: 'count.tokens',
    actual_cost_usd_micros: 0,
  });
});

test('an exhausted budget closes every native path, and a path that cannot be metered is never open', async () => {
  const { client, upstream } = await governed({
    rules: [rule('deny_if_cost_exceeds', { window: 'daily', cap_micros: 0 })],
  });
  const gemini = nativeBody('google');
  const metered = [
    ['openai/v1/chat/completions', chatRequest()],
    ['openai/chat/completions', chatRequest()],
    ['openai/v1/responses', { model: 'gpt-4o-mini', input: 'a' }],
    ['openai/v1/embeddings', { model: 'text-embedding-3-small', input: 'a' }],
    ['openai/v1/images/generations', { model: 'gpt-image-1', prompt: 'a' }],
    ['openai/v1/audio/speech', { model: 'gpt-4o-mini-tts', input: 'a', voice: 'alloy' }],
    ['xai/v1/responses', { model: 'grok-3-mini', input: 'a' }],
    ['meta/v1/chat/completions', nativeBody('meta')],
    ['anthropic/v1/messages', MESSAGE],
    ['anthropic/v1/messages/count_tokens', MESSAGE],
    ...['generateContent', 'streamGenerateContent', 'countTokens'].map((method) => [
      `google/v1beta/models/gemini-2.5-flash:${method}`,
      gemini,
    ]),
    ['google/v1beta/models/gemini-embedding-001:embedContent', { content: { parts: [{ text: 'a' }] } }],
  ];
  const unmetered = [
    'openai/v1/batches',
    'openai/v1/chat/completions/x',
    'anthropic/v1/messages/batches',
    'xai/v1/embeddings',
    'google/v1beta/models/a:predict',
  ];

  for (const [path, body] of metered)
    expect([path, (await client.post(`/v1/proxy/${path}`, body)).headers.get('x-keel-decision')]).toEqual([
      path,
      'deny',
    ]);
  for (const path of unmetered)
    expect(await client.post(`/v1/proxy/${path}`, chatRequest())).toMatchObject({
      status: 404,
      body: { error: { message: expect.stringContaining('cannot meter') } },
    });
  expect(upstream.calls).toEqual([]);
});

test("the caller's bytes reach the provider as they were, less the fields meant for Keel", async () => {
  const { client, upstream, project } = await governed();
  const own =
    '"zeta":12345678901234567890, "model":"gpt-4o-mini","messages":[{"role":"user","content":"\\u00e9\\u0000"}]';
  const ours = `"project_id":"${project.id}","identity":{"subject":{"type":"user","id":"u7"}}`;
  const reply = await client.post(
    '/v1/proxy/openai',
    `\ufeff{${ours},${own},"metadata":{"keel_session_id":"s","a":"b"}}`,
  );

  expect(upstream.calls[0].bytes.toString()).toBe(`{${own},"metadata":{"a":"b"}}`);
  expect(await permitOf(client, reply)).toMatchObject({ subject_id: 'u7' });
});

test('a subject in a header may be UTF-8', async () => {
  const { client } = await governed();
  const reply = await client.post('/v1/proxy/openai', chatRequest(), {
    'x-keel-subject': Buffer.from('user:josé').toString('latin1'),
  });

  expect(await permitOf(client, reply)).toMatchObject({ subject_id: 'josé' });
});

test("Anthropic's betas, new fields and new roles pass through, and policy can refuse a beta", async () => {
  const forbidden = rule(
    'deny',
    { message: 'The beta c is off.' },
    { field: 'attrs.betas', op: 'contains', value: 'c' },
  );
  const { client, upstream } = await governed({ rules: [forbidden] });
  const body = {
    ...MESSAGE,
    messages: [...MESSAGE.messages, { role: 'system', content: 'Be brief.' }],
    context_management: { edits: [] },
  };
  const send = (betas, sent = body) =>
    client.post('/v1/proxy/anthropic/v1/messages?beta=true', sent, { 'anthropic-beta': betas });

  expect((await send('a,b')).status).toBe(200);
  expect((await send('a, c')).body.error.message).toBe('The beta c is off.');
  const leaking = await send('a', {
    ...body,
    messages: [{ role: 'system', content: `SSN ${fakes.ssn('a')}` }],
  });
  expect(leaking.body.error).toMatchObject({
    code: 'prompt_firewall_blocked',
    message: expect.stringContaining('messages[0].content'),
  });
  expect(leaking.headers.get('x-keel-firewall-result')).toBe('ssn_like');
  expect(upstream.calls).toMatchObject([{ json: body, headers: { 'anthropic-beta': 'a,b' } }]);
});

test("Keel's own errors reach each official client in the shape that it reads", async () => {
  const { client, ...sdks } = await governed({ rules: [rule('deny')] });
  const strangers = officialClients(new Client(client.url, 'keel_sk_unknown'));
  const googleError = (pending) =>
    pending.catch(({ status, message }) => ({ status, ...JSON.parse(message) }));

  for (const [{ openai, anthropic, google }, cap, status, type, googleStatus] of [
    [strangers, 5, 401, 'authentication_error', 'UNAUTHENTICATED'],
    [sdks, -1, 400, 'invalid_request_error', 'INVALID_ARGUMENT'],
    [sdks, 5, 403, 'permission_error', 'PERMISSION_DENIED'],
  ]) {
    await expect(openai.chat.completions.create(chatRequest({ max_tokens: cap }))).rejects.toMatchObject({
      status,
      type,
    });
    await expect(anthropic.messages.create({ ...MESSAGE, max_tokens: cap })).rejects.toMatchObject({
      status,
      error: { type: 'error', error: { type } },
    });
    expect(
      await googleError(google.models.generateContent({ ...GEMINI, config: { maxOutputTokens: cap } })),
    ).toMatchObject({
      status,
      error: { code: status, status: googleStatus },
    });
  }
});

test.each([
  ['gzip', gzipSync, 200],
  ['gzip', gzipSync, 429],
  ['br', brotliCompressSync, 200],
])('a reply compressed with %s is sent plain, with its true length', async (encoding, compress, status) => {
  const text = JSON.stringify({
    choices: [],
    usage: { prompt_tokens: 1000, completion_tokens: 100 },
    é: 'é'.repeat(500),
  });
  const headers = { 'content-type': 'application/json', 'content-encoding': encoding, 'retry-after': '7' };
  const { client } = await governed({
    answer: (_call, response) => response.writeHead(status, headers).end(compress(text)),
  });
  const reply = await client.post('/v1/proxy/openai', chatRequest());

  expect([reply.status, reply.text]).toEqual([status, text]);
  expect(
    ['content-length', 'content-encoding', 'retry-after', 'x-keel-cost-usd'].map((name) =>
      reply.headers.get(name),
    ),
  ).toEqual([String(Buffer.byteLength(text)), null, '7', status === 200 ? '0.000210' : '0.000000']);
});

test.each([
  ['a redirect', 'redirect', (response) => response.writeHead(307, { location: '/v1/elsewhere' }).end()],
  ['a web page', 'other than JSON', (response) => response.writeHead(200).end('<html>')],
  [
    'an unknown encoding',
    'cannot read',
    (response) => response.writeHead(200, { 'content-encoding': 'x' }).end('{}'),
  ],
  [
    'a small archive of a huge reply',
    'more than',
    (response) =>
      response
        .writeHead(200, { 'content-encoding': 'gzip' })
        .end(Buffer.concat(Array(65).fill(gzipSync(Buffer.alloc(2 ** 20))))),
  ],
])('%s from the provider is a 502 that says so', async (_name, message, answer) => {
  const { client, upstream } = await governed({ answer: (_call, response) => answer(response) });
  const reply = await client.post('/v1/proxy/openai', chatRequest());

  expect(reply).toMatchObject({
    status: 502,
    body: { error: { code: 'upstream_error', message: expect.stringContaining(message) } },
  });
  expect(upstream.calls).toHaveLength(1);
});

test('a key that the provider quotes is removed from headers, replies, streams and evidence', async () => {
  const { client, project } = await governed({
    answer(call, response) {
      response.setHeader('x-request-id', PROVIDER_KEY);
      if (!call.json.stream)
        return sendJson(response, { id: PROVIDER_KEY, choices: [] }, call.json.n ? 404 : 200);
      response
        .setHeader('content-type', 'text/event-stream')
        .end(framesFor(call, { text: [PROVIDER_KEY] }).join(''));
    },
  });

  for (const fields of [{}, { n: 1 }, { stream: true }]) {
    const { text, headers } = await client.post('/v1/proxy/openai', chatRequest(fields));
    expect([text.includes('[redacted]'), headers.get('x-request-id')]).toEqual([true, '[redacted]']);
    expect(text).not.toContain('CANARY');
  }
  const chain = JSON.stringify(await sql('SELECT * FROM chain_entries WHERE project_id = $1', [project.id]));
  expect(chain).toContain('"provider_response_id":"[redacted]"');
  expect(chain).not.toContain('CANARY');
});

test('a body of 32 MB works, and a larger or absurdly nested one is refused', async () => {
  const { client, upstream } = await governed();
  const withImage = (length) => ({
    ...MESSAGE,
    messages: [
      {
        role: 'user',
        content: [
          { type: 'image', source: { type: 'base64', media_type: 'image/png', data: 'A'.repeat(length) } },
        ],
      },
    ],
  });
  const send = (body) => client.post('/v1/proxy/anthropic/v1/messages', body);

  expect((await send(withImage(32 * 2 ** 20 - 1000))).status).toBe(200);
  expect(await send(withImage(32 * 2 ** 20))).toMatchObject({
    status: 413,
    body: { type: 'error', error: { type: 'request_too_large' } },
  });
  expect((await send(`{"a":${'['.repeat(100_000)}`)).body.error.message).toContain('nested');
  expect(upstream.calls).toHaveLength(1);
});
