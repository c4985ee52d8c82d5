// Every provider on every surface, in one project, whose export is then verified.
import { hash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { LLMock } from '@copilotkit/aimock';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import {
  PROVIDERS,
  endedExecution,
  eventsIn,
  executionOf,
  noticed,
  permitId,
  permitOf,
  readUntil,
  rule,
  useEveryProvider,
} from '../support/calls.js';
import { eventually, exportEvidence } from '../support/evidence.js';
import { PROVIDER_KEY, createProject } from '../support/project.js';
import {
  answerChat,
  framesFor,
  openUpstream,
  sendJson,
  startEvents,
  wantsStream,
} from '../support/upstream.js';

/** Of 1,000 tokens in and 100 out, at list prices. */
const COSTS = { openai: 210, anthropic: 4500, google: 550, xai: 350, meta: 1675 };

const canonical = (mode) => ({
  streams: mode === 'stream',
  enveloped: true,
  request: ({ provider, model }, content) => [
    '/v1/executions',
    {
      operation: 'generate.text',
      mode,
      messages: [{ role: 'user', content }],
      routing: { provider, model },
      parameters: { max_output_tokens: 500 },
    },
  ],
});
const bare = (streams) => ({
  streams,
  request: ({ provider, model, payload }, text) => [
    `/v1/proxy/${provider}`,
    { model, ...payload(text, 500), stream: streams },
  ],
});
const native = (streams) => ({
  streams,
  request: ({ provider, model, payload, path }, text) => [
    `/v1/proxy/${provider}${path(streams)}`,
    { ...(provider !== 'google' && { model, stream: streams }), ...payload(text, 500) },
  ],
});
const SURFACES = {
  execute: {
    enveloped: true,
    request: ({ provider, model, payload }, text) => [
      '/v1/execute',
      { provider, model, input: payload(text, 500) },
    ],
  },
  executions: canonical('sync'),
  'streamed executions': canonical('stream'),
  'bare proxy': bare(false),
  'streamed bare proxy': bare(true),
  'native proxy': native(false),
  'streamed native proxy': native(true),
};
const ROWS = Object.keys(PROVIDERS).flatMap((provider) =>
  Object.keys(SURFACES).map((surface) => [provider, surface]),
);

/** The prompt tells the stand-in what to do. */
function obey(call, response) {
  if (call.bytes.includes('Fail'))
    return sendJson(response, { error: { type: 'overloaded_error', message: `Busy, ${PROVIDER_KEY}` } }, 503);
  if (!call.bytes.includes('Hang')) return answerChat(call, response);
  call.abandoned = once(response, 'close');
  call.finish = () => answerChat(call, response);
  if (!wantsStream(call)) return;
  const frames = framesFor(call);
  const begun = frames.splice(0, frames.findIndex((frame) => frame.includes(' there')) + 1);
  startEvents(response).write(begun.join(''));
  call.finish = () => response.end(frames.join(''));
}

let project, upstream;
const permitIds = new Set();
const bySubject = (id) => ({ field: 'subject.id', op: 'eq', value: id });
const callsWith = (text) => upstream.calls.filter(({ bytes }) => bytes.includes(text));
const unique = (word) => `${word} ${randomUUID().replace(/\d/g, 'x')}`;

async function send(provider, surface, text, headers = {}) {
  const reply = await project.client.post(...SURFACES[surface].request(PROVIDERS[provider], text), headers);
  permitIds.add(permitId(reply));
  return reply;
}

beforeAll(async () => {
  [project, upstream] = await Promise.all([createProject(), openUpstream(obey)]);
  await useEveryProvider(project, upstream.url);
  await project.addPolicy(
    rule('deny', undefined, bySubject('denied')),
    rule('constrain_max_output_tokens', { cap_tokens: 150 }, bySubject('clamped')),
    rule(
      'deny_if_cost_exceeds',
      { window: 'monthly', cap_micros: 100_000_000 },
      { not: bySubject('unlimited') },
    ),
  );
});
afterAll(() => upstream.close());

describe.each(ROWS)('%s on %s', (provider, surface) => {
  const { streams, enveloped, request } = SURFACES[surface];
  const { model, path, capIn } = PROVIDERS[provider];

  test('is sent as it was signed, answered and charged', async () => {
    const text = unique('Hello');
    const reply = await send(provider, surface, text);

    const [call] = callsWith(text);
    expect(call.url).toBe(path(streams));
    expect(Object.values(call.headers).join()).toContain(PROVIDER_KEY);
    expect(Object.values(call.headers).join()).not.toContain(project.client.token);
    expect(reply.text).toMatch(streams ? /Hello.* there/s : /Hello there/);
    expect(Object.fromEntries(reply.headers)).toMatchObject({
      'x-keel-decision': 'allow',
      'x-keel-provider': provider,
      'x-keel-model': model,
      'x-keel-routing-reason': 'explicit_request',
      'x-keel-firewall-result': 'pass',
    });
    expect(await executionOf(project.client, reply)).toMatchObject({
      permit: { binding_request_hash: hash('sha256', call.bytes) },
      execution: { status: 'completed', closure_status: 'closed' },
      usage: {
        input_tokens: 1000,
        output_tokens: 100,
        cost_usd_micros: COSTS[provider],
        estimated_final: false,
      },
    });
  });

  test('is denied before the provider sees anything', async () => {
    const text = unique('Hello');
    const reply = await send(provider, surface, text, { 'x-keel-subject': 'user:denied' });

    expect(reply.status).toBe(403);
    expect(reply.text).toContain(enveloped ? '"code":"denied"' : '"permit_denied"');
    expect(reply.headers.get('x-should-retry')).toBe('false');
    expect(callsWith(text)).toEqual([]);
  });

  test('is clamped, and replayed byte for byte at no second call', async () => {
    const text = unique('Hello');
    const headers = { 'x-keel-subject': 'user:clamped', 'idempotency-key': text };
    const first = await send(provider, surface, text, headers);
    const again = await send(provider, surface, text, headers);

    expect(callsWith(text).map(({ json }) => capIn(json))).toEqual([150]);
    expect([again.status, again.text, permitId(again)]).toEqual([200, first.text, permitId(first)]);
    expect(again.headers.get('content-type')).toBe(first.headers.get('content-type'));
    expect((await send(provider, surface, `${text}!`, headers)).status).toBe(409);
  });

  /** Leaves a call half way, lets `then` end it at the provider, and gives its record. */
  async function leave(headers, then) {
    const text = unique('Hang');
    const leaving = new AbortController();
    const pending = project.client.fetch(
      'POST',
      ...request(PROVIDERS[provider], text),
      headers,
      leaving.signal,
    );
    if (streams) await readUntil(await pending, ' there');
    else await eventually(() => expect(callsWith(text)).toHaveLength(1));
    leaving.abort();
    await Promise.allSettled([pending]);
    await then(callsWith(text)[0]);

    const latest = async () => (await project.client.get('/v1/permits?limit=1')).body.items[0];
    const record = await endedExecution(project.client, latest);
    permitIds.add(record.permit.id);
    return record;
  }

  test('reads on to its usage when its caller leaves under a money limit', async () => {
    const { execution, usage } = await leave({}, async (call) => {
      await noticed(project.client);
      call.finish();
    });
    expect([execution.closure_status, usage.estimated_final]).toEqual(['client_disconnected', false]);
    expect(usage.cost_usd_micros).toBe(COSTS[provider]);
  });

  test('stops the provider and charges an estimate when its caller leaves under none', async () => {
    const { execution, usage } = await leave(
      { 'x-keel-subject': 'user:unlimited' },
      (call) => call.abandoned,
    );
    expect([execution.closure_status, usage.estimated_final]).toEqual(['client_disconnected', true]);
    expect(usage.cost_usd_micros).toBeGreaterThan(0);
    expect(usage.output_tokens).toBe(streams ? 3 : 0);
  });

  test("reports the provider's failure without its key, and charges nothing", async () => {
    const reply = await send(provider, surface, unique('Fail'));

    expect(reply.status).toBe(enveloped ? 502 : 503);
    expect(reply.body.error.message).toContain('Busy, [redacted]');
    expect(await permitOf(project.client, reply)).toMatchObject({
      status: 'closed',
      actual_cost_usd_micros: 0,
    });
  });
});

describe('with aimock as the provider', () => {
  const mock = new LLMock({ port: 0, host: '127.0.0.1' });
  beforeAll(async () => {
    const usage = { prompt_tokens: 1000, completion_tokens: 100, input_tokens: 1000, output_tokens: 100 };
    mock.onMessage('Greet', {
      content: 'Good day',
      usage: { ...usage, promptTokenCount: 1000, candidatesTokenCount: 100 },
    });
    await useEveryProvider(project, await mock.start());
  });
  afterAll(() => mock.stop());

  test.each(ROWS)('%s on %s is answered and charged the same', async (provider, surface) => {
    const reply = await send(provider, surface, 'Greet me.');

    expect(reply.text).toContain('Good day');
    if (surface === 'streamed executions')
      expect(eventsIn(reply.text).map(({ event }) => event)).toEqual([
        'execution.started',
        'content.delta',
        'execution.completed',
        'done',
      ]);
    expect(await executionOf(project.client, reply)).toMatchObject({
      execution: { closure_status: 'closed' },
      usage: { cost_usd_micros: COSTS[provider], estimated_final: false },
    });
  });
});

test('the export of all those calls verifies, and holds no prompt, reply or key', async () => {
  const evidence = await exportEvidence(project.admin);

  permitIds.delete(null);
  expect(new Set(evidence.bundle.records.map(({ permit }) => permit.id))).toEqual(permitIds);
  expect(await evidence.verify('--replay-decisions')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(new RegExp(`closures_verified: +${ROWS.length * 6}\\n`)),
  });
  expect(evidence.bytes.toString()).not.toMatch(/Hello|Greet|Good day|CANARY/);
});
