// How the client behaves when the server does not: these run against a scripted server.
import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { DEFAULT_RETRY_CONFIG, KeelClient, KeelError, ThrottledError } from '#sdk';
import { retryDelay } from '../../packages/sdk/src/retry.js';
import { eventually } from '../support/evidence.js';
import { chatRequest, sendJson, sse, startEvents, startUpstream } from '../support/upstream.js';
import { collect } from './clients.js';
import { failure } from './governed-project.js';

const ok = (response) => sendJson(response, { items: [] });
const hangUp = (response) => response.destroy();
const never = () => {};
const failing =
  (status, headers = {}) =>
  (response) =>
    sendJson(
      response.setHeaders(new Headers(headers)),
      { error: { code: 'failed', message: 'It failed.' } },
      status,
    );

/** A client whose server gives these answers in turn, and then repeats the last. */
async function scripted(...answers) {
  const server = await startUpstream((_, response) =>
    (answers[server.calls.length - 1] ?? answers.at(-1))(response),
  );
  const keel = new KeelClient({
    baseUrl: server.url,
    apiKey: 'keel_sk_secret',
    projectId: 'p',
    retryConfig: { initialDelayMs: 1 },
  });
  return { keel, calls: server.calls, server };
}

describe('retries', () => {
  test('carry one idempotency key and a new nonce each', async () => {
    const { keel, calls } = await scripted(failing(500), hangUp, failing(429, { 'retry-after': '0' }), ok);
    await keel.proxy.openai(chatRequest());
    const distinct = (name) => new Set(calls.map(({ headers }) => headers[name]).filter(Boolean)).size;
    expect([calls.length, distinct('idempotency-key'), distinct('x-keel-nonce')]).toEqual([4, 1, 4]);
  });

  test('of a permit carry one idempotency_key', async () => {
    const { keel, calls } = await scripted(failing(502), ok);
    await keel.permits.create({});
    expect(calls.map(({ json }) => json)).toEqual(
      Array(2).fill({ project_id: 'p', idempotency_key: calls[0].json.idempotency_key }),
    );
    expect(calls[0].json.idempotency_key).toHaveLength(32);
  });

  test.each([
    ['stop after three', failing(503), (keel) => keel.permits.get('x'), 4],
    ['skip a refusal', failing(400), (keel) => keel.permits.get('x'), 1],
    ['obey x-should-retry', failing(503, { 'x-should-retry': 'false' }), (keel) => keel.permits.get('x'), 1],
    ['never risk making two keys after an error', failing(500), (keel) => keel.apiKeys.create(), 1],
    ['never risk making two keys after a lost reply', hangUp, (keel) => keel.apiKeys.create(), 1],
  ])('%s', async (_, answer, call, attempts) => {
    const { keel, calls } = await scripted(answer);
    expect(await failure(call(keel))).toBeInstanceOf(KeelError);
    expect(calls).toHaveLength(attempts);
  });

  test('wait as long as Retry-After says, and otherwise back off up to a limit', () => {
    const delay = (retriesMade, headers = {}) =>
      retryDelay(
        { ...DEFAULT_RETRY_CONFIG, maxRetries: 20 },
        { retriesMade, repeatable: true, response: new Response(null, { status: 429, headers }) },
      );
    expect(delay(0, { 'retry-after': '45' })).toBe(45_000);
    expect(delay(0, { 'retry-after': 'Thu, 01 Jan 2015 00:00:00 GMT' })).toBe(0);
    for (const [retriesMade, longest] of [
      [0, 500],
      [2, 2000],
      [10, 30_000],
    ]) {
      expect(delay(retriesMade)).toBeGreaterThan(longest * 0.74);
      expect(delay(retriesMade)).toBeLessThanOrEqual(longest);
    }
  });

  test('give way to a ThrottledError when the wait is too long', async () => {
    const { keel, calls } = await scripted(failing(429, { 'retry-after': '3600' }));
    const error = await failure(keel.permits.get('x'));
    expect(error).toBeInstanceOf(ThrottledError);
    expect(error).toBeInstanceOf(KeelError);
    expect([error.retryAfterSeconds, calls.length]).toEqual([3600, 1]);
  });
});

test.each([
  ['a request', never],
  ['the wait before a retry', failing(503, { 'retry-after': '60' })],
])('a signal stops %s, with its own reason', async (_, answer) => {
  const { keel, calls } = await scripted(answer);
  const stop = new AbortController();
  const outcome = failure(keel.permits.get('x', { signal: stop.signal }));
  await eventually(() => expect(calls).toHaveLength(1));
  stop.abort('enough');
  expect(await outcome).toBe('enough');
});

test.each(
  [
    ['no answer', never, { status: 0, code: 'timeout' }, 50],
    ['half an answer', (response) => response.write('{'), { status: 0, code: 'timeout' }, 50],
    [
      "a proxy's page",
      (response) => response.writeHead(502).end('<html>'),
      { status: 502, code: 'http_502' },
    ],
    ['another site', (response) => response.end('<html>'), { status: 200, code: 'invalid_response' }],
    ['a dropped connection', hangUp, { status: 0, code: 'connection_error' }],
  ].map((row) => [...row, undefined].slice(0, 4)),
)('%s is a KeelError', async (_, answer, expected, timeoutMs) => {
  const { keel } = await scripted(answer);
  expect(await failure(keel.permits.get('x', { timeoutMs }))).toMatchObject({
    name: 'KeelError',
    ...expected,
  });
});

test('an id stays one segment of the path', async () => {
  const { keel, calls } = await scripted(ok);
  await keel.permits.get('../api-keys?x=#');
  expect(calls[0].url).toBe('/v1/permits/..%2Fapi-keys%3Fx%3D%23');
  for (const id of ['', '..', undefined])
    expect(await failure(keel.permits.get(id))).toMatchObject({ code: 'invalid_request', field: 'id' });
});

test('settings are read as people paste them, and the key is never printed', () => {
  const keel = new KeelClient({ baseUrl: ' http://127.0.0.1:1/v1/\r', apiKey: 'keel_sk_secret\n' });
  expect(keel.baseUrl).toBe('http://127.0.0.1:1');
  expect(inspect(keel, { depth: null }) + JSON.stringify(keel)).not.toContain('secret');
  expect(() => new KeelClient({ baseUrl: 'localhost:4000' })).toThrow('must look like http://127.0.0.1:4000');
  expect(() => new KeelClient({ apiKey: 'keel_sk_sec\nret' })).toThrow(/^KEEL_API_KEY, or the option/);
});

describe('streams', () => {
  const started = sse({ id: 'exec_1' }, 'execution.started');

  test('that stop short are an error, not a short answer', async () => {
    const { keel } = await scripted((response) => startEvents(response).end(started));
    expect(await failure(collect(keel.executions.stream({})))).toMatchObject({ code: 'stream_interrupted' });
  });

  test('close their connection when the loop is left', async () => {
    let closed = false;
    const { keel } = await scripted((response) =>
      startEvents(response)
        .on('close', () => (closed = true))
        .write(started),
    );
    for await (const { event } of keel.executions.stream({})) if (event === 'execution.started') break;
    await eventually(() => expect(closed).toBe(true));
  });

  test('of events resume after the last one', async () => {
    const event = (id) => (response) => startEvents(response).end(`id: ${id}\n${sse({ event_id: id })}`);
    const { keel, calls } = await scripted(event('b'), event('c'), failing(401));
    const seen = [];
    const error = await failure(
      collect(keel.events.stream({ last_event_id: 'a' }), ({ event_id }) => seen.push(event_id)),
    );
    expect([seen, error.status]).toEqual([['b', 'c'], 401]);
    expect(calls.map(({ url }) => url.split('=')[1])).toEqual(['a', 'b', 'c']);
  });
});
