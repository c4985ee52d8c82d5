import { expect, test } from 'vitest';
import { fakes } from '../../bench/firewall/fakes.js';
import { executionOf, governed, nativeBody, permitOf, rule } from '../support/calls.js';
import { succeeded } from '../support/client.js';
import { createProject } from '../support/project.js';
import { COST_MICROS, answerChat, chatRequest, sendJson, startUpstream } from '../support/upstream.js';

const MINI = { provider: 'openai', model: 'gpt-4o-mini' };
const NANO = { provider: 'openai', model: 'gpt-4.1-nano' };
const HAIKU = { provider: 'anthropic', model: 'claude-haiku-4-5' };

const execute = (client, routing, fields = {}) =>
  client.post('/v1/executions', {
    operation: 'generate.text',
    messages: [{ role: 'user', content: 'Hi' }],
    routing,
    ...fields,
  });

const miniAnswers = (status) => (call, response) =>
  call.json.model === MINI.model
    ? sendJson(response, { error: { message: 'No.', code: 'no' } }, status)
    : answerChat(call, response);

const modelsCalled = (upstream) => upstream.calls.map(({ json }) => json.model);

test('a target is found from whatever part of it is named', async () => {
  const { client } = await governed();
  const cases = [
    [undefined, MINI, 'default_model'],
    [{ provider: 'anthropic' }, HAIKU, 'default_model'],
    [{ model: HAIKU.model }, HAIKU, 'explicit_request'],
    [{ model: 'models/gemini-2.5-pro' }, { provider: 'google', model: 'gemini-2.5-pro' }, 'explicit_request'],
    [{ model: 'xai/some-model' }, { provider: 'xai', model: 'some-model' }, 'explicit_request'],
  ];

  for (const [routing, { provider, model }, reason_code] of cases)
    expect((await execute(client, routing)).body.routing).toEqual({
      requested_provider: routing?.provider ?? null,
      requested_model: routing?.model ?? null,
      selected_provider: provider,
      selected_model: model,
      reason_code,
      fallback_occurred: false,
    });
  expect((await execute(client, { model: 'mystery' })).body.error.field).toBe('model');
  expect((await execute(client, { provider: 'mystery', model: 'a' })).body.error.field).toBe('provider');
});

test('a provider with no key is refused, with the fix', async () => {
  const { client, id } = await createProject();

  expect(await execute(client, HAIKU)).toMatchObject({
    status: 403,
    body: {
      error: {
        code: 'provider_key_not_configured',
        message: expect.stringContaining(`${id}/providers/anthropic/key`),
      },
    },
  });
});

test('an alias stands for its best active target, and policy judges that target', async () => {
  const { client, project, upstream } = await governed({
    rules: [rule('deny_if_model_not_in', { allowed: ['fast', NANO.model] })],
  });
  const point = ({ provider, model }, fields = {}) =>
    succeeded(
      project.owner.post('/v1/control-plane/aliases', {
        alias: 'fast',
        provider,
        model_id: model,
        ...fields,
      }),
    );
  const call = () =>
    client.post('/v1/execute', { model: 'fast', input: nativeBody('openai', { model: undefined }) });

  const { id } = await point(NANO);
  expect((await call()).body).toMatchObject({
    resolved: { ...NANO, alias: 'fast' },
    routing: { reason_code: 'model_alias' },
  });
  await point(HAIKU, { priority: 1 });
  expect((await call()).body).toMatchObject({ status: 'denied', resolved: HAIKU });
  expect(
    (await client.post('/v1/proxy/openai', chatRequest({ model: 'fast' }))).headers.get('x-keel-model'),
  ).toBe(NANO.model);
  await point(HAIKU, { priority: 1, is_active: false });
  expect((await project.owner.delete(`/v1/control-plane/aliases/${id}`)).status).toBe(204);
  expect((await call()).status).toBe(400);
  expect((await project.owner.get('/v1/control-plane/aliases')).body.aliases).toMatchObject([
    { is_active: false },
  ]);
  expect(modelsCalled(upstream)).toEqual([NANO.model, NANO.model]);
});

test.each([429, 500])('after a %i the next target answers, under a child permit', async (status) => {
  const { client, upstream } = await governed({ answer: miniAnswers(status) });
  const reply = await execute(client, {
    ...MINI,
    fallback_chain: [HAIKU],
    allow_cross_provider_fallback: true,
  });

  expect(reply.body).toMatchObject({
    status: 'completed',
    routing: {
      requested_model: MINI.model,
      selected_model: HAIKU.model,
      reason_code: 'fallback',
      fallback_occurred: true,
    },
  });
  expect(upstream.calls.map(({ url }) => url)).toEqual(['/v1/chat/completions', '/v1/messages']);
  const { routing, usage } = await executionOf(client, reply);
  expect(routing.attempts).toMatchObject([
    { ...MINI, status: 'failed' },
    { ...HAIKU, status: 'completed' },
  ]);
  expect(usage.cost_usd_micros).toBe(1500);
  expect(await permitOf(client, reply)).toMatchObject({
    parent_permit_id: routing.attempts[0].permit_id,
    delegation_depth: 1,
  });
});

test('a provider that cannot be reached costs nothing, and is fallen back from', async () => {
  const { client, project } = await governed();
  const gone = await startUpstream();
  await project.useProvider('openai', gone.url);
  gone.close();
  const reply = await execute(client, {
    ...MINI,
    fallback_chain: [HAIKU],
    allow_cross_provider_fallback: true,
  });

  expect(await executionOf(client, reply)).toMatchObject({
    routing: { attempts: [{ closure_status: 'dispatch_error' }, { closure_status: 'closed' }] },
    usage: { cost_usd_micros: 1500, estimated_final: false },
  });
});

test('a call crosses providers only with the flag, and never as a stream', async () => {
  const { client, upstream } = await governed({ answer: miniAnswers(500) });
  const routing = { ...MINI, fallback_chain: [HAIKU, NANO] };
  await execute(client, routing);
  await execute(client, { ...routing, allow_cross_provider_fallback: true }, { mode: 'stream' });

  expect(modelsCalled(upstream)).toEqual([MINI.model, NANO.model, MINI.model, NANO.model]);
});

test("the envelope's usage has a metric for each kind of token that was used", async () => {
  const { client } = await governed();

  expect((await execute(client, MINI)).body.usage.metrics).toEqual([
    { meter: 'input', unit: 'token', quantity: 1000, estimated: false, metadata: {} },
    { meter: 'output', unit: 'token', quantity: 100, estimated: false, metadata: {} },
  ]);
});

test("the provider's refusal of a request is not a reason to fall back", async () => {
  const { client, upstream } = await governed({ answer: miniAnswers(400) });

  expect((await execute(client, { ...MINI, fallback_chain: [NANO] })).body.error).toMatchObject({
    status_code: 400,
    provider_code: 'no',
  });
  expect(modelsCalled(upstream)).toEqual([MINI.model]);
});

test.each([
  [400, {}, { 'x-should-retry': 'false', 'retry-after': null }],
  [429, { 'retry-after': '7' }, { 'x-should-retry': null, 'retry-after': '7' }],
  [500, { 'x-should-retry': 'false' }, { 'x-should-retry': 'false', 'retry-after': null }],
])("the envelope's 502 for a provider's %i says whether and when to retry", async (status, said, advice) => {
  const { client } = await governed({
    answer: (call, response) => miniAnswers(status)(call, response.setHeaders(new Headers(said))),
  });
  const { headers, body } = await execute(client, MINI);

  expect(body).toMatchObject({ status_code: 502, error: { status_code: status } });
  expect(Object.fromEntries(Object.keys(advice).map((name) => [name, headers.get(name)]))).toEqual(advice);
});

test('an error in the body of a 200 is a failure: fallen back from, never cached, and free', async () => {
  const { client, upstream } = await governed({ answer: miniAnswers(200) });
  const cached = () => client.post('/v1/proxy/openai', chatRequest(), { 'x-keel-cache-seconds': '60' });

  expect((await execute(client, MINI)).body).toMatchObject({
    status: 'failed',
    error: { code: 'upstream_error', provider_code: 'no' },
    usage: { cost_usd_micros: 0 },
  });
  expect((await execute(client, { ...MINI, fallback_chain: [NANO] })).body).toMatchObject({
    status: 'completed',
    routing: { selected_model: NANO.model },
  });
  for (const reply of [await cached(), await cached()]) {
    expect(reply).toMatchObject({ status: 200, body: { error: { code: 'no' } } });
    expect((await permitOf(client, reply)).closure_status).toBe('provider_error');
  }
  expect(upstream.calls).toHaveLength(5);
});

test('a failed response is charged the usage that it reports', async () => {
  const usage = { input_tokens: 1000, output_tokens: 100 };
  const failed = { status: 'failed', error: { code: 'server_error', message: 'No.' }, usage };
  const { client } = await governed({ answer: (_call, response) => sendJson(response, failed) });
  const reply = await client.post('/v1/proxy/openai/v1/responses', { model: MINI.model, input: 'Hi' });

  expect(await permitOf(client, reply)).toMatchObject({
    closure_status: 'provider_error',
    actual_cost_usd_micros: COST_MICROS,
  });
});

test('a fallback that the policy does not allow gets no call, and ends the chain', async () => {
  const rules = [rule('deny_if_model_not_in', { allowed: [MINI.model, 'gpt-4o'] })];
  const { client, upstream } = await governed({ answer: miniAnswers(500), rules });
  const fallback_chain = [NANO, { ...MINI, model: 'gpt-4o' }];
  const reply = await client.post('/v1/proxy/openai', chatRequest({ routing: { fallback_chain } }));

  expect(reply).toMatchObject({
    status: 403,
    body: { error: { details: { reason_code: 'policy.model_not_allowed' } } },
  });
  expect(upstream.calls.map(({ json }) => json)).toEqual([chatRequest()]);
});

test('a denial or a firewall block never advances to a fallback', async () => {
  const { client, upstream } = await governed({
    rules: [rule('deny_if_model_not_in', { allowed: [NANO.model] })],
  });
  const denied = await execute(client, { ...MINI, fallback_chain: [NANO] });
  const blocked = await execute(
    client,
    { ...NANO, fallback_chain: [NANO] },
    { messages: [{ role: 'user', content: `SSN ${fakes.ssn('a')}` }] },
  );

  expect([denied.body.error.code, blocked.body.error.code]).toEqual(['denied', 'prompt_firewall_blocked']);
  expect((await client.get('/v1/permits')).body.items).toHaveLength(2);
  expect(upstream.calls).toEqual([]);
});

test('routing is refused on a proxy route that does not take it', async () => {
  const { client } = await governed();

  expect((await client.post('/v1/proxy/xai', nativeBody('xai', { routing: {} }))).body.error.field).toBe(
    'routing',
  );
});

test("a call's record is found by either id, and not by another project or another agent", async () => {
  const [{ project }, other] = await Promise.all([governed(), createProject()]);
  const [agent, otherAgent] = await Promise.all([project.key('agent'), project.key('agent')]);
  const { id } = (await execute(agent, MINI)).body;
  const statusFor = async (caller, spelt = id) => (await caller.get(`/v1/executions/${spelt}`)).status;

  expect([await statusFor(agent), await statusFor(project.owner, id.slice('exec_'.length))]).toEqual([
    200, 200,
  ]);
  expect([await statusFor(otherAgent), await statusFor(other.client)]).toEqual([404, 404]);
});
