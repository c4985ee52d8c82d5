import { once } from 'node:events';
import { connect } from 'node:net';
import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest';
import { HELLO, protocolAt } from '../support/answers.js';
import {
  collect,
  endedExecution,
  eventsIn,
  executionOf,
  governed,
  nativeBody,
  permitOf,
  readUntil,
} from '../support/calls.js';
import { connected, sql } from '../support/database.js';
import { eventually } from '../support/evidence.js';
import { startKeel } from '../support/processes.js';
import { signIn } from '../support/project.js';
import {
  COST_MICROS,
  chatRequest,
  framesFor,
  sendJson,
  sse,
  startEvents,
  wantsStream,
} from '../support/upstream.js';

const STREAMED = chatRequest({ stream: true });
const OVERLOADED = sse(
  { type: 'error', error: { type: 'overloaded_error', message: 'Overloaded' } },
  'error',
);

/** The frames of an answer up to the one that holds `last`. */
function framesUntil(call, last, script = undefined) {
  const frames = framesFor(call, script);
  return frames.slice(0, frames.findIndex((frame) => frame.includes(last)) + 1).join('');
}

const latestPermit = (client) => async () => (await client.get('/v1/permits?limit=1')).body.items[0];

test.each([
  [undefined, false],
  [{ include_usage: false }, false],
  [{ include_usage: true }, true],
])(
  'with stream_options %j usage is charged, and shown only if it was asked for',
  async (stream_options, shown) => {
    const { client } = await governed();
    const reply = await client.post('/v1/proxy/openai', { ...STREAMED, stream_options });

    expect(reply.text.includes('"usage"')).toBe(shown);
    expect(await permitOf(client, reply)).toMatchObject({ actual_cost_usd_micros: COST_MICROS });
  },
);

test('interleaved choices stay apart', async () => {
  const deltas = [
    [0, 'AAA'],
    [1, 'BBB'],
    [0, ' aaa'],
    [1, ' bbb'],
  ];
  const chunk = (choice) => sse({ id: 'c', choices: [choice] });
  const frames = [
    ...deltas.map(([index, content]) => chunk({ index, delta: { role: 'assistant', content } })),
    ...[0, 1].map((index) => chunk({ index, delta: {}, finish_reason: 'stop' })),
  ];
  const { openai } = await governed({
    answer: (_call, response) => startEvents(response).end(`${frames.join('')}data: [DONE]\n\n`),
  });
  const { choices } = await openai.chat.completions.stream(chatRequest({ n: 2 })).finalChatCompletion();

  expect(choices.map(({ message }) => message.content)).toEqual(['AAA aaa', 'BBB bbb']);
});

test.each([
  // Each at the model's list prices for fresh input, cached input and output.
  [
    'anthropic',
    4 * 3 + 2455 * 0.3 + 23 * 15,
    /"input_tokens":1000/g,
    '"input_tokens":4,"cache_read_input_tokens":2455',
  ],
  [
    'openai',
    4 * 0.15 + 2455 * 0.075 + 23 * 0.6,
    /"prompt_tokens":1000/g,
    '"prompt_tokens":2459,"prompt_tokens_details":{"cached_tokens":2455}',
  ],
  [
    'google',
    4 * 0.3 + 2455 * 0.03 + 23 * 2.5,
    /"promptTokenCount":1000/g,
    '"promptTokenCount":2459,"cachedContentTokenCount":2455',
  ],
])(
  'cache reads on %s are charged once, at their own rate, streamed or not',
  async (provider, micros, input, cached) => {
    const reworded = (text) =>
      text
        .replace(input, cached)
        .replace(/:100\b/g, ':23')
        .replaceAll(':1100', ':2482');
    const { client } = await governed({
      answer: (call, response) =>
        wantsStream(call)
          ? startEvents(response).end(reworded(framesFor(call).join('')))
          : sendJson(response, JSON.parse(reworded(JSON.stringify(protocolAt(call).whole(call, HELLO))))),
    });

    for (const stream of [false, true]) {
      const reply = await client.post(`/v1/proxy/${provider}`, nativeBody(provider, { stream }));
      expect(reply.headers.get('content-type').includes('event-stream')).toBe(stream);
      expect((await permitOf(client, reply)).actual_cost_usd_micros).toBe(Math.ceil(micros));
    }
  },
);

test('a caller that leaves is charged for what was generated, not the placeholder of the first event', async () => {
  const { client } = await governed({
    answer: (call, response) => startEvents(response).write(framesUntil(call, '"Z"', { text: [...'VWXYZ'] })),
  });
  const leaving = new AbortController();
  const body = nativeBody('anthropic', { stream: true });
  await readUntil(await client.fetch('POST', '/v1/proxy/anthropic', body, {}, leaving.signal), '"Z"');
  leaving.abort();

  expect(await endedExecution(client, latestPermit(client))).toMatchObject({
    routing: { attempts: [{ closure_status: 'client_disconnected' }] },
    usage: { input_tokens: 1000, output_tokens: 5, cost_usd_micros: 3075, estimated_final: true },
  });
});

test('a caller that leaves while its call is being decided costs nothing, and the provider sees nothing', async () => {
  const { client, upstream, project } = await governed();
  await client.post('/v1/proxy/openai', chatRequest());
  await connected(async (db) => {
    await db.query('BEGIN');
    await db.query('SELECT FROM chain_heads WHERE project_id = $1 FOR UPDATE', [project.id]);
    const body = JSON.stringify(STREAMED);
    const socket = connect(Number(new URL(client.url).port), '127.0.0.1').resume();
    socket.write(
      `POST /v1/proxy/openai HTTP/1.1\r\nhost: keel\r\nauthorization: Bearer ${client.token}\r\ncontent-type: application/json\r\ncontent-length: ${body.length}\r\n\r\n${body}`,
    );
    const blocked =
      'SELECT FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))';
    await eventually(async () => expect((await db.query(blocked)).rowCount).toBe(1));
    await once(socket.end(), 'close');
    // The server has seen the socket close by the time that it answers a later request.
    await client.get('/healthz');
    await db.query('COMMIT');
  });

  await eventually(async () => expect((await client.get('/v1/permits')).body.items).toHaveLength(2));
  expect(await endedExecution(client, latestPermit(client))).toMatchObject({
    execution: { closure_status: 'client_disconnected' },
    usage: { cost_usd_micros: 0, estimated_final: false },
  });
  expect(upstream.calls).toHaveLength(1);
});

test.each(['closes', 'dies'])('every official client throws when the provider %s half-way', async (how) => {
  const { openai, anthropic, google, client } = await governed({
    answer: (call, response) =>
      startEvents(response).write(`${framesUntil(call, ' there')}data: {"cut`, () =>
        how === 'dies' ? response.destroy() : response.end(),
      ),
  });
  const streams = [
    () => openai.chat.completions.create(STREAMED),
    () => openai.responses.create({ model: 'gpt-4o-mini', input: 'a', stream: true }),
    () => anthropic.messages.create(nativeBody('anthropic', { stream: true })),
    () => google.models.generateContentStream({ model: 'gemini-2.5-flash', contents: 'a' }),
  ];

  for (const open of streams) {
    await expect(collect(open())).rejects.toThrow('stopped before its reply was complete');
    expect(await endedExecution(client, latestPermit(client))).toMatchObject({
      execution: { closure_status: 'provider_error' },
      usage: { output_tokens: 3, estimated_final: true },
    });
  }
  expect((await client.post('/v1/proxy/openai', STREAMED)).text).not.toContain('[DONE]');
  const messages = [{ role: 'user', content: 'a' }];
  const { text } = await client.post('/v1/executions', {
    operation: 'generate.text',
    mode: 'stream',
    messages,
  });
  expect(eventsIn(text).slice(-2)).toMatchObject([
    { event: 'execution.error', data: { status: 'failed', error: { code: 'upstream_error' } } },
    { event: 'done', data: { object: 'execution.done' } },
  ]);
});

describe('an error event inside a 200', () => {
  const body = nativeBody('anthropic', {
    stream: true,
    routing: { fallback_chain: [{ provider: 'anthropic', model: 'claude-haiku-4-5' }] },
  });
  const failingAfter = (last) => (call, response) =>
    startEvents(response).end(
      call.json.model === body.model ? framesUntil(call, last) + OVERLOADED : framesFor(call).join(''),
    );

  test('falls back if nothing has been sent on', async () => {
    const { client, upstream } = await governed({ answer: failingAfter('message_start') });
    const reply = await client.post('/v1/proxy/anthropic', body);

    expect(reply.text).toBe(framesFor(upstream.calls[1]).join(''));
    expect(reply.headers.get('x-keel-model')).toBe('claude-haiku-4-5');
    expect((await executionOf(client, reply)).routing.attempts).toMatchObject([
      { closure_status: 'provider_error' },
      { closure_status: 'closed' },
    ]);
  });

  test('is relayed after content, and no second answer is spliced in', async () => {
    const { client, upstream } = await governed({ answer: failingAfter('Hello') });
    const reply = await client.post('/v1/proxy/anthropic', body);

    expect(upstream.calls).toHaveLength(1);
    expect(reply.text).toBe(framesUntil(upstream.calls[0], 'Hello') + OVERLOADED);
    expect((await executionOf(client, reply)).execution.closure_status).toBe('provider_error');
  });
});

test('of many open streams, finished or left, none keeps a hold or a connection to the provider', async () => {
  const open = new Map();
  const { client, project } = await governed({
    answer(call, response) {
      const begun = framesUntil(call, 'Hello');
      open.set(call.json.user, () => response.end(framesFor(call).join('').slice(begun.length)));
      startEvents(response)
        .on('close', () => open.delete(call.json.user))
        .write(begun);
    },
  });
  const users = Array.from({ length: 150 }, (_, n) => String(n));
  const replies = await Promise.all(
    users.map((user) => client.fetch('POST', '/v1/proxy/openai', { ...STREAMED, user })),
  );
  expect(open.size).toBe(150);
  await Promise.all(
    replies.map((reply, n) => {
      if (n % 3 === 0) return reply.body.cancel();
      open.get(users[n])();
      return reply.text();
    }),
  );

  const endings =
    'SELECT closure_status, count(*)::int FROM permit_states WHERE project_id = $1 AND hold_expires_at IS NULL GROUP BY 1 ORDER BY 1';
  await eventually(async () => {
    expect(open.size).toBe(0);
    expect(await sql(endings, [project.id])).toEqual([
      { closure_status: 'client_disconnected', count: 50 },
      { closure_status: 'closed', count: 100 },
    ]);
  });
});

test('a frame that never ends is cut off', async () => {
  const { client } = await governed({
    answer: (_call, response) => startEvents(response).write(Buffer.alloc(65 * 2 ** 20, 'a')),
  });

  expect(eventsIn((await client.post('/v1/proxy/openai', STREAMED)).text)).toMatchObject([
    { data: { error: { message: expect.stringContaining('in one piece') } } },
  ]);
});

describe('on a server with short time limits', () => {
  let server, owner;
  beforeAll(async () => {
    server = await startKeel({
      ...inject('keel').env,
      KEEL_STREAM_IDLE_SECONDS: '1',
      KEEL_PROVIDER_TIMEOUT_SECONDS: '4',
    });
    owner = await signIn(server.url);
  });
  afterAll(() => server.stop());

  test('a silent stream, a silent provider and a caller that does not read each end as a timeout', async () => {
    const megabyte = sse({ choices: [{ index: 0, delta: { content: 'a'.repeat(2 ** 20) } }] });
    let written = 0;
    const { client } = await governed({
      owner,
      async answer(call, response) {
        if (!call.json.stream) return;
        startEvents(response).write(framesUntil(call, 'Hello'));
        for (; call.json.user === 'flood' && written < 200; written++)
          if (!response.write(megabyte)) await new Promise((resolve) => response.once('drain', resolve));
      },
    });
    const unread = await client.fetch('POST', '/v1/proxy/openai', { ...STREAMED, user: 'flood' });
    const [stalled, silent] = await Promise.all(
      [STREAMED, chatRequest()].map((body) => client.post('/v1/proxy/openai', body)),
    );

    expect(eventsIn(stalled.text).at(-1).data.error.message).toContain('fell silent');
    expect(silent).toMatchObject({ status: 504, body: { error: { code: 'upstream_error' } } });
    for (const reply of [stalled, silent, unread])
      expect(await endedExecution(client, () => permitOf(client, reply))).toMatchObject({
        execution: { closure_status: 'timeout' },
        usage: { estimated_final: true },
      });
    // The provider was read no faster than the caller read.
    expect(written).toBeLessThan(50);
    await unread.body.cancel();
    expect(server.output.stderr).toMatch(/^(?!.*CANARY).*a provider call failed/s);
  });
});
