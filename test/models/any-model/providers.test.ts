import { createHmac, hash } from 'node:crypto';
import { beforeAll, describe, expect, it } from 'vitest';
import { succeeded } from '../../support/client.js';
import { exportEvidence } from '../../support/evidence.js';
import { ALWAYS, PROVIDER_KEY, createProject } from '../../support/project.js';
import { chatRequest, sendJson, startUpstream } from '../../support/upstream.js';
import { TARGETS, putProvider, serve } from './agents.js';
import { converse, startAwsEvents } from './converse.js';

let project;
beforeAll(async () => {
  project = await createProject();
});

const ask = (model, fields = {}, headers = {}) =>
  project.client.post('/v1/chat/completions', chatRequest({ model, ...fields }), headers);
const costOf = async ({ headers }) =>
  (await succeeded(project.admin.get(`/v1/permits/${headers.get('x-keel-permit-id')}`)))
    .actual_cost_usd_micros;

describe('a compatible server', () => {
  it('is reached under any name, with no key, and is recorded as unpriced', async () => {
    const upstream = await startUpstream();
    await succeeded(putProvider(project, 'lab', { base_url: `${upstream.url}/v1/` }));

    const reply = await ask('lab/org/small:8b');

    expect(reply.body.choices[0].message.content).toBe('Hello there');
    expect(upstream.calls[0]).toMatchObject({ url: '/v1/chat/completions', json: { model: 'org/small:8b' } });
    expect(upstream.calls[0].headers).not.toHaveProperty('authorization');
    expect(await costOf(reply)).toBeNull();
  });

  it.each(['deepseek', 'groq', 'mistral', 'openrouter', 'perplexity', 'together', 'qwen', 'kimi', 'glm'])(
    'of the preset %s gets the key, and the cap in the spelling that all of them honour',
    async (provider) => {
      const upstream = await serve(project, { provider, model: 'any' });

      await succeeded(ask(upstream.model, { max_completion_tokens: 5, stream: true }));

      const { headers, json } = upstream.calls[0];
      expect([headers.authorization, json.max_tokens, json.max_completion_tokens]).toEqual([
        `Bearer ${PROVIDER_KEY}`,
        5,
        undefined,
      ]);
      expect('stream_options' in json).toBe(provider !== 'mistral');
    },
  );

  it("is priced by its kind's list, whatever its name", async () => {
    const { model } = await serve(project, {
      provider: 'second',
      model: 'gpt-4o-mini',
      settings: { kind: 'openai' },
    });

    expect(await costOf(await ask(model))).toBe(210);
  });
});

it.each([
  [undefined, '/openai/v1/chat/completions', '/openai/v1/responses'],
  [
    '2025-04-01-preview',
    '/openai/deployments/my%20gpt/chat/completions?api-version=2025-04-01-preview',
    '/openai/responses?api-version=2025-04-01-preview',
  ],
])("addresses Azure's API of version %s", async (api_version, ...urls) => {
  const upstream = await serve(project, { provider: 'azure', model: 'my gpt', settings: { api_version } });

  await succeeded(ask(upstream.model));
  await succeeded(project.client.post('/v1/responses', { model: upstream.model, input: 'Hi' }));

  expect(upstream.calls.map(({ url }) => url)).toEqual(urls);
  expect(upstream.calls.map(({ headers }) => [headers['api-key'], headers.authorization])).toEqual(
    Array(2).fill([PROVIDER_KEY, undefined]),
  );
});

describe('Bedrock', () => {
  const HELLO = { text: ['Hello', ' 你好'] };
  const answer = (call, response) => sendJson(response, converse.whole(call, HELLO));

  /** Signature Version 4 worked out from the request as it arrived, without AWS's library. */
  function signatureOf({ method, url, headers, bytes }, scope, names) {
    const path = url.split('/').map(encodeURIComponent).join('/');
    const lines = names.split(';').map((name) => `${name}:${headers[name]}\n`);
    const request = [method, path, '', lines.join(''), names, hash('sha256', bytes)].join('\n');
    const toSign = ['AWS4-HMAC-SHA256', headers['x-amz-date'], scope, hash('sha256', request)].join('\n');
    return [...scope.split('/'), toSign]
      .reduce((key, text) => createHmac('sha256', key).update(text).digest(), `AWS4${PROVIDER_KEY}`)
      .toString('hex');
  }

  it('gets requests signed with the stored credentials', async () => {
    const settings = {
      region: 'eu-west-1',
      access_key_id: 'STANDIN',
      session_token: 'stand-in-session',
      headers: { set: { 'x-team': 'a' } },
    };
    const upstream = await serve(project, { ...TARGETS.converse, settings }, answer);

    const reply = await ask(upstream.model);

    const [call] = upstream.calls;
    const [, scope, names, signature] =
      /^AWS4-HMAC-SHA256 Credential=STANDIN\/(\S+), SignedHeaders=(\S+), Signature=(\w+)$/.exec(
        call.headers.authorization,
      );
    expect(call.url).toBe('/model/us.anthropic.claude-haiku-4-5-20251001-v1%3A0/converse');
    expect(scope).toMatch(/^\d{8}\/eu-west-1\/bedrock\/aws4_request$/);
    expect(names.split(';')).toEqual(expect.arrayContaining(['host', 'x-amz-security-token', 'x-team']));
    expect(signature).toBe(signatureOf(call, scope, names));
    // 1,000 tokens in at $1.10 a million, and 100 out at $5.50.
    expect(await costOf(reply)).toBe(1650);
  });

  it('gets an API key as a bearer token, and a cap that its thinking fits in', async () => {
    const capped = await createProject();
    await capped.addPolicy({
      if: ALWAYS,
      action: 'constrain_max_output_tokens',
      params: { cap_tokens: 1500 },
    });
    const upstream = await serve(capped, TARGETS.converse, answer);

    await succeeded(
      capped.client.post(
        '/v1/chat/completions',
        chatRequest({ model: upstream.model, reasoning_effort: 'high' }),
      ),
    );

    expect(upstream.calls[0]).toMatchObject({
      headers: { authorization: `Bearer ${PROVIDER_KEY}` },
      json: {
        inferenceConfig: { maxTokens: 1500 },
        additionalModelRequestFields: { thinking: { budget_tokens: 1499 } },
      },
    });
  });

  it("is refused a model's own cap, which policy could not clamp", async () => {
    const { calls } = await serve(project, TARGETS.converse, answer);
    const input = { messages: [], additionalModelRequestFields: { max_gen_len: 9999 } };

    const reply = await project.client.post('/v1/execute', {
      provider: 'bedrock',
      model: 'meta.llama',
      input,
    });

    expect([reply.status, reply.body.error.message, calls]).toEqual([
      400,
      expect.stringContaining('must not set an output cap'),
      [],
    ]);
  });

  it('fails a stream whose checksum is wrong', async () => {
    const { model } = await serve(project, TARGETS.converse, (call, response) => {
      const frames = converse.frames(call, HELLO);
      frames[2][frames[2].length - 8] ^= 1;
      startAwsEvents(response).end(Buffer.concat(frames));
    });

    const { text } = await ask(model, { stream: true });

    expect(text).toContain('upstream_error');
    expect(text).not.toContain('[DONE]');
  });
});

describe('header rules', () => {
  const SECRET = 'gateway-CANARY-secret';
  const headers = {
    set: { 'Gateway-Auth': `Bearer ${SECRET}`, 'X-Title': 'Hello there' },
    forward: ['X-Trace'],
    remove: ['authorization'],
  };

  it('set, forward and remove headers, and change no answer', async () => {
    const upstream = await serve(project, { provider: 'ruled', model: 'm', settings: { headers } });

    const reply = await ask(upstream.model, {}, { 'x-trace': 't1', 'x-other': 'no', 'x-title': 'mine' });

    const { host, connection, ...sent } = upstream.calls[0].headers;
    expect(Object.keys(sent).sort()).toEqual([
      'accept-encoding',
      'content-length',
      'content-type',
      'gateway-auth',
      'x-title',
      'x-trace',
    ]);
    expect(sent).toMatchObject({
      'gateway-auth': `Bearer ${SECRET}`,
      'x-title': 'Hello there',
      'x-trace': 't1',
    });
    expect(reply.body.choices[0].message.content).toBe('Hello there');
  });

  it('keep their values out of lists, errors and evidence', async () => {
    const own = await createProject();
    const quote = (_call, response) => sendJson(response, { error: { message: `Bad token ${SECRET}` } }, 401);
    const { model } = await serve(own, { provider: 'ruled', model: 'm', settings: { headers } }, quote);

    const reply = await own.client.post('/v1/chat/completions', chatRequest({ model }));
    const list = await own.owner.get(`/v1/projects/${own.id}/providers`);
    const { bytes } = await exportEvidence(own.admin);

    expect(reply.body.error.message).toBe('Bad token [redacted]');
    expect(list.body.items.at(-1).headers).toEqual({
      set: ['gateway-auth', 'x-title'],
      forward: ['x-trace'],
      remove: ['authorization'],
    });
    expect(list.text + bytes.toString()).not.toContain('CANARY');
  });
});

it('tests a key by listing models, and says why a test failed', async () => {
  const statuses = [200, 401];
  const upstream = await serve(project, { provider: 'tested' }, (_call, response) =>
    sendJson(response, {}, statuses.shift()),
  );
  const test = () => succeeded(project.owner.post(`/v1/projects/${project.id}/providers/tested/test`));

  expect(await test()).toMatchObject({ provider: 'tested', ok: true });
  expect(await test()).toMatchObject({ ok: false, message: 'The provider answered 401.' });
  expect(upstream.calls[0]).toMatchObject({
    method: 'GET',
    url: '/models',
    headers: { authorization: `Bearer ${PROVIDER_KEY}` },
  });
  upstream.close();
  expect(await test()).toMatchObject({ ok: false });
});

it('tests a key of OpenRouter at /key, since its /models answers anyone', async () => {
  const [provider, kind] = ['tested-router', 'openrouter'];
  const { url } = await serve(project, { provider, settings: { kind } }, (call, response) => {
    const isRight = call.headers.authorization === `Bearer ${PROVIDER_KEY}`;
    sendJson(response, {}, call.url !== '/key' || isRight ? 200 : 401);
  });
  const test = () => succeeded(project.owner.post(`/v1/projects/${project.id}/providers/${provider}/test`));

  expect(await test()).toMatchObject({ ok: true });
  await succeeded(putProvider(project, provider, { kind, raw_key: 'a-wrong-key', base_url: url }));
  expect(await test()).toMatchObject({ ok: false, message: 'The provider answered 401.' });
});

it('forgets a deleted provider at once', async () => {
  const { model } = await serve(project, { provider: 'brief', model: 'm' });
  await succeeded(ask(model));

  await succeeded(project.owner.delete(`/v1/projects/${project.id}/providers/brief/key`));

  expect((await ask(model)).status).toBe(400);
});

it('lists what each kind needs', async () => {
  const { items } = await succeeded(project.owner.get('/v1/provider-kinds'));

  expect(items.find(({ kind }) => kind === 'azure').requires).toEqual(['raw_key', 'base_url']);
});

it.each([
  [
    'opnai',
    { base_url: null },
    'base_url: is required, as opnai is a provider of the kind openai-compatible',
  ],
  ['My.Server', {}, 'provider: expected a name of lower-case letters'],
  ['groq', { raw_key: undefined }, 'raw_key: is required'],
  ['openai', { kind: 'azure' }, 'kind: must be openai'],
  ['bedrock', {}, 'region: is required'],
  ['bedrock', { region: 'us-east-1.example.test/' }, 'region: expected a region'],
  ['bedrock', { region: 'us-east-1', session_token: 'x' }, 'access_key_id: is required with session_token'],
  ['groq', { region: 'us-east-1' }, 'region: is not a setting of the kind groq'],
  ['lab', { headers: { set: { Host: 'a' } } }, 'headers.set.Host: is a header that only Keel may set'],
  ['lab', { headers: { set: { a: 'b\r\nc: d' } } }, 'headers.set.a: expected printable ASCII'],
  ['lab', { headers: { forward: ['Authorization'] } }, "headers.forward[0]: holds the caller's credential"],
])('refuses to set up %s with %j', async (name, settings, message) => {
  const reply = await putProvider(project, name, {
    raw_key: 'k',
    base_url: 'http://127.0.0.1:1',
    ...settings,
  });

  expect([reply.status, reply.body.error.message]).toEqual([400, expect.stringContaining(message)]);
});
