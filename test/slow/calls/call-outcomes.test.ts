import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { governed, permitId, permitOf, readUntil, rule } from '../../support/calls.js';
import { capturing, sessionsOf } from '../../support/capture.js';
import { succeeded } from '../../support/client.js';
import { eventually, exportEvidence } from '../../support/evidence.js';
import { gatedAnswer, jobProject } from '../../support/jobs.js';
import { deadUrl, refusing } from '../../support/outcomes.js';
import { createProject } from '../../support/project.js';
import { chatRequest, framesFor, startEvents } from '../../support/upstream.js';
import { createUser } from '../../support/users.js';
import { derive } from '../keys/keyed.js';

const PROMPT = 'the_secret_plan';
const request = (fields = {}) => chatRequest({ messages: [{ role: 'user', content: PROMPT }], ...fields });
const send = (client, fields = {}, headers = {}) => client.post('/v1/proxy/openai', request(fields), headers);
const found = async (client, query) =>
  (await succeeded(client.get(`/v1/permits?${new URLSearchParams(query)}`))).items.map(({ id }) => id);

const webPage = (status) => (_, response) =>
  response.writeHead(status, { 'content-type': 'text/html' }).end(`<p>${PROMPT}</p>`);
const streamEnding = (last) => (call, response) =>
  startEvents(response).end(framesFor(call).slice(0, 2).join('') + last);

test.each([
  ['a refused key', refusing(401, 'invalid_api_key'), 401, 'key_refused'],
  ['no credit', refusing(429, 'insufficient_quota'), 429, 'quota_exhausted'],
  ['an unknown model', refusing(404, 'model_not_found'), 404, 'not_found'],
  ['a web page for a wrong path', webPage(404), 404, 'not_found'],
  ['a rate limit', refusing(429, 'rate_limit_exceeded'), 429, 'rate_limited'],
  ['a prompt that is too long', refusing(400, 'context_length_exceeded'), 400, 'too_large'],
  ['a bad request', refusing(400), 400, 'request_refused'],
  ['an outage', refusing(503), 503, 'provider_error'],
  ["a proxy's timeout", webPage(504), 504, 'timeout'],
  ['an error inside a 200', refusing(200, 'rate_limit_exceeded'), 200, 'rate_limited'],
  ['a sign-in page', webPage(200), 200, 'bad_reply'],
  ['a redirect', (_, response) => response.writeHead(302, { location: '/' }).end(), 302, 'bad_reply'],
  ['a dropped connection', (_, response) => response.destroy(), null, 'cut_short'],
  ['a stream that breaks off', streamEnding(''), 200, 'cut_short', true],
  [
    'a stream that ends in an error',
    streamEnding(`data: ${JSON.stringify({ error: { message: PROMPT, type: 'server_error' } })}\n\n`),
    200,
    'provider_error',
    true,
  ],
])('names the cause of %s, and keeps none of its text', async (_, answer, status, cause, stream = false) => {
  const { project, client } = await governed({ answer });
  await send(client, { stream }).catch(() => {}); // a stream that fails is cut
  const { items } = await succeeded(client.get('/v1/permits?failed=true'));
  expect(items).toMatchObject([
    {
      call: {
        outcome: 'failed',
        provider_status: status,
        duration_ms: expect.any(Number),
        failure: { cause },
      },
    },
  ]);
  expect(items[0].call.failure.message.includes(`(HTTP ${status})`)).toBe(status >= 300);
  const events = await project.owner.get('/v1/governance/events');
  expect(events.text).toContain(`"failure_cause":"${cause}"`);
  expect(JSON.stringify(items) + events.text).not.toContain(PROMPT);
});

test('says why a provider was not reached, lists only the failures, and its evidence still verifies', async () => {
  const { project, client } = await governed({
    rules: [rule('deny', undefined, { field: 'model', op: 'eq', value: 'gpt-4o' })],
  });
  const [worked, denied] = [await send(client), await send(client, { model: 'gpt-4o' })];
  await project.useProvider('openai', await deadUrl());
  const failed = await send(client);

  expect((await permitOf(client, failed)).call).toMatchObject({
    outcome: 'failed',
    provider_status: null,
    failure: {
      cause: 'unreachable',
      message: expect.stringMatching(/^The provider openai was not reached: .*refused the connection/),
      advice: expect.stringContaining('base URL'),
    },
  });
  expect((await permitOf(client, worked)).call).toMatchObject({
    outcome: 'succeeded',
    provider_status: 200,
    first_token_ms: null,
    failure: null,
  });
  expect((await permitOf(client, denied)).call).toBeNull();
  expect((await client.get(`/v1/permits/${permitId(failed)}/lineage`)).body.current.call_outcome).toBe(
    'failed',
  );
  expect(await found(client, { failed: true })).toEqual([permitId(failed)]);
  expect(await found(client, { failed: false })).toEqual([denied, worked].map(permitId));
  const { code, stdout } = await (await exportEvidence(project.admin)).verify('--replay-decisions');
  expect(code, stdout).toBe(0);
});

test("times a stream's first output, and not the event that opens it", async () => {
  const { client } = await governed({
    async answer(call, response) {
      const [opening, first, ...rest] = framesFor(call);
      startEvents(response).write(opening);
      await sleep(150);
      response.write(first);
      await finish;
      response.end(rest.join(''));
    },
  });
  let release;
  const finish = new Promise((resolve) => (release = resolve));
  const reply = await fetch(`${client.url}/v1/proxy/openai`, {
    method: 'POST',
    headers: { authorization: `Bearer ${client.token}` },
    body: JSON.stringify(request({ stream: true })),
  });
  const whole = reply.clone().text();
  await readUntil(reply, 'Hello');
  expect((await permitOf(client, reply)).call).toMatchObject({ outcome: 'running', duration_ms: null });
  await sleep(150);
  release();
  await whole;
  const { first_token_ms, duration_ms } = (await permitOf(client, reply)).call;
  expect(first_token_ms).toBeGreaterThanOrEqual(145);
  expect(duration_ms - first_token_ms).toBeGreaterThanOrEqual(145);
});

test('a call whose caller left is cancelled, and is no failure', async () => {
  const { client, upstream } = await governed({ answer: gatedAnswer().answer });
  const leaving = new AbortController();
  const sent = fetch(`${client.url}/v1/proxy/openai`, {
    method: 'POST',
    headers: { authorization: `Bearer ${client.token}` },
    body: JSON.stringify(request()),
    signal: leaving.signal,
  });
  await eventually(() => expect(upstream.calls).toHaveLength(1));
  leaving.abort();
  await expect(sent).rejects.toThrow();
  await eventually(async () =>
    expect((await client.get('/v1/permits')).body.items).toMatchObject([
      { call: { outcome: 'cancelled', failure: null } },
    ]),
  );
  expect(await found(client, { failed: true })).toEqual([]);
});

test('a call that ends because its key is revoked says so', async () => {
  const { project, client, upstream } = await governed({ answer: gatedAnswer().answer });
  const sent = send(client);
  await eventually(() => expect(upstream.calls).toHaveLength(1));
  await succeeded(project.owner.post(`/v1/projects/${project.id}/api-keys/${client.id}/revoke`));
  expect((await permitOf(project.owner, await sent)).call).toMatchObject({
    outcome: 'cancelled',
    failure: { cause: 'key_revoked' },
  });
});

test("a derived key goes by its root's name, and finds only the calls that were made with it", async () => {
  const { project } = await governed();
  const app = await project.key('client', { name: 'My app' });
  const child = await derive(app);
  const [ofRoot, ofChild] = [permitId(await send(app)), permitId(await send(child))];
  expect(await found(project.owner, { search: child.id })).toEqual([ofChild]);
  expect(await found(project.owner, { search: 'My app' })).toEqual([ofChild, ofRoot]);
  expect((await child.get(`/v1/names?ids=${app.id},${child.id}`)).body.items).toMatchObject([
    { id: app.id, name: 'My app' },
    { id: child.id, name: 'My app (derived)' },
  ]);
});

test('finds a permit by any id, both before and after the rollups have reached it', async () => {
  const project = await jobProject();
  const { client, owner } = project;
  const policy = await project.addPolicy(rule('deny', undefined, { field: 'model', op: 'eq', value: 'o3' }));
  const envelope = await succeeded(
    owner.post('/v1/control-plane/budget-envelopes', {
      project_id: project.id,
      name: 'Launch',
      total_budget_usd_micros: 1e6,
    }),
  );
  const app = await project.key('client', { name: 'My app' });
  const ask = async (attributes, fields = {}) =>
    (await succeeded(client.post('/v1/permits', project.permitRequest(attributes, fields)))).id;
  const job = await project.submit({}, { permit: project.permitRequest({}, { idempotency_key: 'nightly' }) });
  const ofJob = (await project.until(job, { status: 'completed' })).permit_id;
  const denied = await ask({ model: 'o3' });
  const enveloped = await ask({}, { budget_envelope_id: envelope.id });
  const asked = await ask({}, { idempotency_key: "order '17'%", subject: { type: 'user', id: '42' } });
  const call = await permitOf(
    client,
    await send(app, { metadata: { keel_session_id: 'chat "9"' } }, { 'idempotency-key': 'retry-3' }),
  );
  const eventOf = async (query) => (await owner.get(`/v1/governance/events?${query}`)).body.items[0].event_id;

  const searches = [
    ['chat "9"', call.id],
    ['retry-3', call.id],
    ["order '17'%", asked],
    [` ${call.id.toUpperCase()} `, call.id],
    [call.request_id, call.id],
    [`exec_${call.request_id}`, call.id],
    [await eventOf(`permit_id=${call.id}`), call.id],
    [app.id, call.id],
    [`api_key:${app.id}`, call.id],
    [app.token.slice(0, 16), call.id],
    ['My app', call.id],
    ['42', asked],
    ['user:42', asked],
    [`idem_${denied}`, denied],
    [policy.id, denied],
    [envelope.id, enveloped],
    [job.job_id, ofJob],
    ['nightly', ofJob],
    [await eventOf(`resource_id=${job.job_id}`), ofJob],
  ];
  for (const [search, id] of searches) expect(await found(owner, { search }), search).toEqual([id]);
  await succeeded(owner.get('/v1/dashboard/observability/usage'));
  for (const [search, id] of searches.slice(0, 3))
    expect(await found(owner, { search }), search).toEqual([id]);
  for (const search of [
    '%',
    'chat',
    'keel_sk_',
    'evt_1',
    `evt_${'f'.repeat(32)}_${'0'.repeat(64)}`,
    ' : ',
    '\\',
  ])
    expect(await found(owner, { search })).toEqual([]);
  expect(await found(await project.key('agent'), { search: call.id })).toEqual([]);

  for (const subject of ['42', 'user:42', 'user: 42'])
    expect(await found(owner, { subject })).toEqual([asked]);
  expect(await found(owner, { subject: 'agent:42' })).toEqual([]);
  expect(await found(owner, { subject: 'My app' })).toEqual([call.id]);
});

test.each(['%00', 'a'.repeat(5000), '%20', 'a&search=b'])('refuses search %#, and names it', async (text) => {
  const { client } = await createProject();
  expect(await client.get(`/v1/permits?search=${text}`)).toMatchObject({
    status: 400,
    body: { error: { field: 'search' } },
  });
});

test('finds the calls of a captured session by the id that the session has there', async () => {
  const { project, client } = await capturing();
  const inSession = await send(client, {}, { 'x-session-id': 'run-1' });
  const [session] = await sessionsOf(project, 1);
  await send(client);
  expect(await found(project.owner, { search: session.id })).toEqual([permitId(inSession)]);
});

test("names a project's keys, users, policies and envelopes, to those who may know them", async () => {
  const [{ project }, { project: other }] = await Promise.all([governed(), governed()]);
  const [member, outsider] = await Promise.all([
    createUser('auditor', [project]),
    createUser('auditor', [other]),
  ]);
  const [app, agent] = [await project.key('client', { name: 'My app' }), await project.key('agent')];
  const policy = await project.addPolicy(rule('deny'));
  await succeeded(project.owner.delete(`/v1/policies/${policy.id}`));
  const ids = [app.id, agent.id, policy.id, member.id, outsider.id, other.client.id];
  const namesFor = async (reader) =>
    (await succeeded(reader.get(`/v1/names?ids=${ids.join()}`))).items.map(({ name }) => name).sort();

  const prefix = agent.token.slice(0, 16);
  expect(await namesFor(project.owner)).toEqual(['My app', prefix, 'Test', member.email].sort());
  expect(await namesFor(app)).toEqual(['My app', 'Test', prefix]);
  expect(await namesFor(agent)).toEqual([prefix]);
  expect((await app.get('/v1/names?ids=42')).status).toBe(400);
});
