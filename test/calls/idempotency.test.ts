import { randomUUID } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest';
import { governed, permitId, rule } from '../support/calls.js';
import { sql } from '../support/database.js';
import { eventually } from '../support/evidence.js';
import { startKeel } from '../support/processes.js';
import { answerChat, chatRequest, framesFor, sendJson, startEvents } from '../support/upstream.js';

const KEYED = { 'idempotency-key': 'order-1' };
const send = (client, body = chatRequest(), headers = {}) =>
  client.post('/v1/proxy/openai', body, { ...KEYED, ...headers });
const fresh = (fields = {}) => ({
  'x-keel-timestamp': String(Math.floor(Date.now() / 1000)),
  'x-keel-nonce': randomUUID(),
  ...fields,
});

/** A provider that answers only when `release` is called. */
function held() {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  return { release, answer: (call, response) => released.then(() => answerChat(call, response)) };
}

test('a replay says that it is one, and its stored reply is encrypted', async () => {
  const { client, project } = await governed();
  const [first, again] = [await send(client), await send(client)];

  expect([first, again].map(({ headers }) => headers.get('x-keel-idempotent-replay'))).toEqual([
    null,
    'true',
  ]);
  expect(again.headers.get('x-keel-request-id')).toBe(first.headers.get('x-keel-request-id'));
  expect((await client.get('/v1/permits')).body.items).toHaveLength(1);
  const [stored] = await sql('SELECT sealed_reply FROM idempotent_calls WHERE project_id = $1', [project.id]);
  expect(stored.sealed_reply.length).toBeGreaterThan(first.text.length);
  expect(stored.sealed_reply.toString()).not.toContain('Hello');
});

test('a key belongs to one project and one route, and its reply to one subject', async () => {
  const [{ client, upstream, project }, other] = await Promise.all([governed(), governed()]);
  await send(client);
  await send(other.client);
  await client.post('/v1/execute', { model: 'gpt-4o-mini', input: chatRequest() }, KEYED);

  expect([upstream.calls.length, other.upstream.calls.length]).toEqual([2, 1]);
  const conflict = await send(await project.key('client'));
  expect(conflict).toMatchObject({ status: 409, body: { error: { code: 'idempotency_conflict' } } });
  expect(conflict.headers.get('x-should-retry')).toBe('false');
});

test('a denial is replayed; a provider failure, a broken stream and a bad request are not', async () => {
  const failures = [
    (_call, response) => sendJson(response, {}, 429),
    (_call, response) => sendJson(response, {}, 500),
    (call, response) => startEvents(response).end(framesFor(call)[0]),
  ];
  const { client, upstream } = await governed({
    rules: [rule('deny_if_model_not_in', { allowed: ['gpt-4o-mini'] })],
    answer: (call, response) => (failures.shift() ?? answerChat)(call, response),
  });

  expect((await send(client, chatRequest({ n: 0 }))).status).toBe(400);
  for (let tries = 0; tries < 5; tries++) await send(client, chatRequest({ stream: true }));
  expect(upstream.calls).toHaveLength(4);
  const denied = () => send(client, chatRequest({ model: 'gpt-4o' }), { 'idempotency-key': 'order-2' });
  expect(permitId(await denied())).toBe(permitId(await denied()));
});

test('a caller that gave up gets the answer of its first call when it asks again', async () => {
  const { answer, release } = held();
  const { client, upstream } = await governed({ answer });
  const leaving = new AbortController();
  const first = client.fetch('POST', '/v1/proxy/openai', chatRequest(), KEYED, leaving.signal);
  await eventually(() => expect(upstream.calls).toHaveLength(1));
  leaving.abort();
  await expect(first).rejects.toThrow('aborted');
  const again = send(client);
  await client.get('/healthz');
  release();

  expect((await again).text).toContain('Hello there');
  expect(upstream.calls).toHaveLength(1);
});

test("a revoked key gets no replay, and learns nothing of the project's set-up", async () => {
  const { client, project } = await governed();
  await send(client);
  await project.owner.post(`/v1/projects/${project.id}/api-keys/${client.id}/revoke`);

  expect((await send(client)).status).toBe(401);
  expect((await client.post('/v1/execute', { model: 'no-such-alias', input: chatRequest() })).status).toBe(
    401,
  );
});

test('the claim of a server that died is taken over once its lease has run out', async () => {
  const { client, upstream, project } = await governed();
  await send(client);
  await sql('UPDATE idempotent_calls SET sealed_reply = NULL, expires_at = now() WHERE project_id = $1', [
    project.id,
  ]);

  expect((await send(client)).status).toBe(200);
  expect(upstream.calls).toHaveLength(2);
});

describe('with a second replica, which requires freshness and keeps replies for two seconds', () => {
  let replica;
  beforeAll(async () => {
    replica = await startKeel({
      ...inject('keel').env,
      KEEL_REQUIRE_FRESHNESS: 'true',
      KEEL_IDEMPOTENCY_TTL_SECONDS: '2',
    });
  });
  afterAll(() => replica.stop());

  test('concurrent duplicates on both make one call, and all get its stream', async () => {
    const { answer, release } = held();
    const { client, upstream } = await governed({ answer });
    const duplicate = (caller) => send(caller, chatRequest({ stream: true }), fresh());
    const pending = [duplicate(client)];
    await eventually(() => expect(upstream.calls).toHaveLength(1));
    for (let n = 0; n < 10; n++) pending.push(duplicate(n % 2 ? client : client.at(replica.url)));
    expect((await send(client.at(replica.url), chatRequest(), fresh())).status).toBe(409);
    release();

    const replies = await Promise.all(pending);
    expect(replies[0].text).toContain('[DONE]');
    expect(new Set(replies.map((reply) => permitId(reply) + reply.text)).size).toBe(1);
    expect(upstream.calls).toHaveLength(1);
  });

  test('a stored reply expires and is deleted', async () => {
    const { client, upstream, project } = await governed();
    await send(client.at(replica.url), chatRequest(), fresh());
    const stored = () => sql('SELECT FROM idempotent_calls WHERE project_id = $1', [project.id]);
    await eventually(async () => expect(await stored()).toEqual([]));
    await send(client);

    expect(upstream.calls).toHaveLength(2);
  });

  test('a stale request or a used nonce is refused', async () => {
    const { client, upstream } = await governed();
    const call = async (headers) => {
      const { status, body } = await client.at(replica.url).post('/v1/proxy/openai', chatRequest(), headers);
      return [status, body.error?.code];
    };
    const used = fresh();

    for (const headers of [
      {},
      fresh({ 'x-keel-timestamp': '1000' }),
      fresh({ 'x-keel-timestamp': 'now' }),
      fresh({ 'x-keel-nonce': 'short' }),
    ])
      expect(await call(headers)).toEqual([401, 'request_not_fresh']);
    expect(await call(used)).toEqual([200, undefined]);
    expect(await call(used)).toEqual([409, 'nonce_reuse']);
    expect(upstream.calls).toHaveLength(1);
  });
});
