import { beforeAll, describe, expect, inject, test } from 'vitest';
import { TARGETS, serve } from '../../models/any-model/agents.js';
import { anthropic, google, openAi } from '../../models/any-model/clients.js';
import { awsEvent, startAwsEvents } from '../../models/any-model/converse.js';
import { collect, eventsIn } from '../../support/calls.js';
import { Client, succeeded } from '../../support/client.js';
import { startKeel } from '../../support/processes.js';
import { createProject, signIn } from '../../support/project.js';
import { answerChat, chatRequest, sendJson, sse, startEvents } from '../../support/upstream.js';

const SPARE = { provider: 'spare', model: 'b' };
const TOO_LONG = 'The input is too long.';
const OVERFLOW = { type: 'invalid_request_error', code: 'context_length_exceeded', message: TOO_LONG };
const RESPONSE_FAILED = sse(
  { type: 'response.failed', response: { status: 'failed', error: OVERFLOW } },
  'response.failed',
);
const ERROR_EVENT = sse({ type: 'error', error: OVERFLOW }, 'error');

// A server of its own, since the status page counts every project's calls.
let owner;
beforeAll(async () => {
  const server = await startKeel(inject('keel').env);
  owner = await signIn(server.url);
  return () => server.stop();
});

const streaming = (events) => (_call, response) => startEvents(response).end(events);
const refusing =
  (status, body, headers = {}) =>
  (_call, response) =>
    sendJson(response.setHeaders(new Headers(headers)), body, status);

/** A project whose virtual model `smart` has `target` behind it, and then a spare that works. */
async function setUp(target, answer, definition = {}) {
  const project = await createProject(owner);
  const [first, spare] = [await serve(project, target, answer), await serve(project, SPARE)];
  const path = `/v1/projects/${project.id}/virtual-models/smart`;
  const targets = [{ provider: target.provider, model: target.model }, SPARE];
  await succeeded(project.owner.put(path, { targets, retry_delay_ms: 0, ...definition }));
  return {
    client: project.client,
    ask: (fields = {}) =>
      project.client.post('/v1/chat/completions', chatRequest({ model: 'smart', ...fields })),
    counts: () => [first.calls.length, spare.calls.length],
    circuit: async () => (await succeeded(project.owner.get(path))).targets[0].circuit,
  };
}

const alone = ({ provider, model }) => ({ targets: [{ provider, model }] });

async function publicStatus({ provider }) {
  const { providers } = await succeeded(new Client(owner.url).get('/v1/public/status/summary'));
  return providers.find((each) => each.provider === provider).status;
}

describe("the caller's mistake inside a 200", () => {
  const messages = [{ role: 'user', content: 'Hi' }];
  const STREAMS = [
    (client) => openAi(client).chat.completions.create({ model: 'smart', messages, stream: true }),
    (client) => openAi(client).responses.create({ model: 'smart', input: 'Hi', stream: true }),
    (client) => anthropic(client).messages.create({ model: 'smart', messages, max_tokens: 99, stream: true }),
  ];

  test.each([
    ['chat', streaming(sse({ error: OVERFLOW }))],
    ['responses', streaming(ERROR_EVENT + RESPONSE_FAILED)],
    ['anthropic', streaming(sse({ type: 'error', error: { ...OVERFLOW, code: undefined } }, 'error'))],
    ['gemini', streaming(sse({ error: { code: 400, status: 'INVALID_ARGUMENT', message: TOO_LONG } }))],
    [
      'converse',
      (_, response) => startAwsEvents(response).end(awsEvent('validationException', { message: TOO_LONG })),
    ],
  ])('stream from %s is tried once, and counts against nothing', async (name, answer) => {
    const { client, counts, circuit } = await setUp(TARGETS[name], answer, { breaker: { failures: 1 } });

    for (const stream of STREAMS) await expect(collect(stream(client))).rejects.toThrow(TOO_LONG);
    const gemini = await client.post('/v1beta/models/smart:streamGenerateContent?alt=sse', {
      contents: [{ role: 'user', parts: [{ text: 'Hi' }] }],
    });
    const envelope = await client.post('/v1/executions', {
      operation: 'generate.text',
      mode: 'stream',
      messages,
      routing: { model: 'smart' },
    });

    expect(eventsIn(gemini.text).at(-1).data.error).toMatchObject({ code: 400, message: TOO_LONG });
    expect(eventsIn(envelope.text).at(-2).data.error.message).toContain(TOO_LONG);
    expect([counts(), await circuit(), await publicStatus(TARGETS[name])]).toEqual([
      [5, 0],
      'closed',
      'unknown',
    ]);
  });

  test('body is a 400 when translated, and is not worth repeating in the envelope', async () => {
    const { client, counts } = await setUp(TARGETS.chat, refusing(200, { error: OVERFLOW }));

    await expect(
      google(client).models.generateContent({ model: 'smart', contents: 'Hi' }),
    ).rejects.toMatchObject({
      status: 400,
    });
    const { headers } = await client.post('/v1/executions', {
      operation: 'generate.text',
      messages,
      routing: { model: 'smart' },
    });

    expect([headers.get('x-should-retry'), counts()]).toEqual(['false', [2, 0]]);
  });

  test.each([
    ['follows it', (response) => response.end(RESPONSE_FAILED), ERROR_EVENT + RESPONSE_FAILED],
    ['never comes', () => {}, ERROR_EVENT],
  ])('Responses stream is relayed as it came when response.failed %s', async (_name, finish, relayed) => {
    const { client } = await setUp(TARGETS.responses, (_call, response) =>
      startEvents(response).write(ERROR_EVENT, () => finish(response)),
    );

    expect((await client.post('/v1/responses', { model: 'smart', input: 'Hi', stream: true })).text).toBe(
      relayed,
    );
  });
});

describe("an error in a 200's choice, as OpenRouter reports a model's", () => {
  const ROUTER = { provider: 'openrouter', model: 'openai/gpt-4o-mini' };
  const failed = (code) => ({
    id: 'gen-1',
    choices: [{ index: 0, finish_reason: 'error', error: { code, message: 'The model failed.' } }],
  });
  const answering = (code) => (call, response) =>
    call.json.stream
      ? startEvents(response).end(`${sse(failed(code))}data: [DONE]\n\n`)
      : sendJson(response, failed(code));

  test.each([false, true])("moves on when it is the provider's, with stream %s", async (stream) => {
    const { ask, counts, circuit } = await setUp(ROUTER, answering(502), { breaker: { failures: 1 } });

    expect((await ask({ stream })).headers.get('x-keel-provider')).toBe('spare');
    expect([counts(), await circuit()]).toEqual([[1, 1], 'open']);
  });

  test.each([false, true])("is relayed once when it is the caller's, with stream %s", async (stream) => {
    const { ask, counts, circuit } = await setUp(ROUTER, answering(400), { breaker: { failures: 1 } });

    expect((await ask({ stream })).text).toContain(JSON.stringify(failed(400)));
    expect([counts(), await circuit()]).toEqual([[1, 0], 'closed']);
  });

  test('fails the envelope', async () => {
    const { client } = await setUp(ROUTER, answering(400));

    const { body } = await client.post('/v1/executions', {
      operation: 'generate.text',
      messages: [{ role: 'user', content: 'Hi' }],
      routing: { model: 'smart' },
    });

    expect(body).toMatchObject({
      status: 'failed',
      error: { message: 'The provider answered 200: The model failed.' },
    });
  });
});

describe('a key that is refused', () => {
  const quota = { type: 'insufficient_quota', code: 'insufficient_quota', message: 'No quota.' };
  const lowBalance = { type: 'invalid_request_error', message: 'Your credit balance is too low to go on.' };
  const wrongKey = { code: 400, status: 'INVALID_ARGUMENT', details: [{ reason: 'API_KEY_INVALID' }] };

  test.each([
    ['chat', 402, { error: { message: 'Insufficient Balance' } }],
    ['chat', 401, { error: { message: 'Authentication Fails' } }],
    ['converse', 403, { message: 'Access denied.' }],
    ['responses', 429, { error: quota }],
    ['anthropic', 400, { type: 'error', error: lowBalance }],
    ['gemini', 400, { error: wrongKey }],
    ['gemini', 400, [{ error: wrongKey }]],
  ])('by %s with %i leaves the call to the next, and the status page alone', async (name, status, body) => {
    const { ask, counts } = await setUp(TARGETS[name], refusing(status, body), {
      breaker: { failures: 2, cooldown_seconds: 3600 },
    });

    for (const stream of [false, true, false])
      expect((await ask({ stream })).headers.get('x-keel-provider')).toBe('spare');

    expect([counts(), await publicStatus(TARGETS[name])]).toEqual([[2, 3], 'unknown']);
  });

  test('is not retried, and stays the answer when there is no other', async () => {
    const definition = { ...alone(TARGETS.chat), breaker: { failures: 1 } };
    const { ask, counts } = await setUp(TARGETS.chat, refusing(429, { error: quota }), definition);

    expect([(await ask()).body, (await ask()).body]).toEqual([{ error: quota }, { error: quota }]);
    expect(counts()).toEqual([2, 0]);
  });
});

describe('a wait that a provider asks for', () => {
  const LIMITED = { provider: 'limited', model: 'a' };
  const limit = (seconds) => refusing(429, { error: { message: 'Slow down.' } }, { 'retry-after': seconds });

  test('is sat out, by a provider that refuses whatever comes sooner', async () => {
    let opensAt;
    const strict = (call, response) => {
      opensAt ??= performance.now() + 900;
      (performance.now() < opensAt ? limit('1') : answerChat)(call, response);
    };
    const { ask, counts } = await setUp(LIMITED, strict, alone(LIMITED));

    expect([(await ask()).status, counts()]).toEqual([200, [2, 0]]);
  });

  test('sends this call and later ones elsewhere', async () => {
    const { ask, counts } = await setUp(LIMITED, limit('60'));

    expect([(await ask()).status, (await ask()).status, counts()]).toEqual([200, 200, [1, 2]]);
  });

  test('is returned if it is long, and later calls are told what is left of it', async () => {
    const { ask, counts } = await setUp(LIMITED, limit('60'), alone(LIMITED));
    const [first, second] = [await ask(), await ask()];

    expect([first.status, first.headers.get('retry-after'), second.status]).toEqual([429, '60', 503]);
    expect(Number(second.headers.get('retry-after'))).toBeGreaterThan(10);
    expect(counts()).toEqual([1, 0]);
  });

  test("in Gemini's body reaches a client of another protocol as a header", async () => {
    const gemini = { ...TARGETS.gemini, provider: 'own-gemini', settings: { kind: 'google' } };
    const details = [{ '@type': 'type.googleapis.com/google.rpc.RetryInfo', retryDelay: '33.2s' }];
    const answer = refusing(429, { error: { code: 429, status: 'RESOURCE_EXHAUSTED', details } });
    const { ask, counts } = await setUp(gemini, answer, alone(gemini));

    expect([(await ask()).headers.get('retry-after'), counts()]).toEqual(['34', [1, 0]]);
  });

  test("keeps a caller's chain from naming that target again", async () => {
    const { client, counts } = await setUp(LIMITED, limit('2'));
    const { headers } = await client.post('/v1/executions', {
      operation: 'generate.text',
      messages: [{ role: 'user', content: 'Hi' }],
      routing: { ...LIMITED, fallback_chain: [LIMITED] },
    });

    expect([headers.get('retry-after'), counts()]).toEqual(['2', [1, 0]]);
  });

  test('is not hidden by a target that cannot take the request', async () => {
    const targets = [LIMITED, { provider: 'anthropic', model: 'claude-haiku-4-5' }];
    const { ask } = await setUp(LIMITED, limit('60'), { targets });

    expect([(await ask()).status, (await ask()).status]).toEqual([429, 503]);
  });
});
