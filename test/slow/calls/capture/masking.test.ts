import { expect, test } from 'vitest';
import { PROVIDERS, nativeBody, rule } from '../../../support/calls.js';
import { captureOf, capturing, checksOf } from '../../../support/capture.js';
import { succeeded } from '../../../support/client.js';
import { answerWith, chatRequest, framesFor, sendJson, startEvents } from '../../../support/upstream.js';

const SECRET = ['AKIA', 'Q7ZP3', 'XW2MN', '5RT4VB'].join('');
const EMAIL = 'ada.lovelace@analytical-engines.org';
/** No detector knows its shape. */
const PROVIDER_KEY = 'house-of-cards-77120-bellwether';
const REDACT = rule('redact', { detectors: ['email_like'] });
const user = (content) => ({ role: 'user', content });
const inPieces = (text) => text.match(/.{1,3}/g);

async function withPlainKeys(options) {
  const scene = await capturing(options);
  const { id, owner } = scene.project;
  for (const provider of ['openai', 'anthropic', 'google']) {
    const base_url = scene.upstream.url + PROVIDERS[provider].root;
    await succeeded(
      owner.put(`/v1/projects/${id}/providers/${provider}/key`, { raw_key: PROVIDER_KEY, base_url }),
    );
  }
  return scene;
}

/** A capture, which holds no half of any of `secrets`. */
async function cleanCapture(project, reply, ...secrets) {
  const capture = await captureOf(project, reply);
  for (const secret of secrets)
    for (const half of [secret.slice(0, 10), secret.slice(-10)])
      expect(JSON.stringify(capture)).not.toContain(half);
  return capture;
}

test('a request that the firewall refuses is kept without its secrets, wherever they are', async () => {
  const { project, client } = await capturing({ rules: [REDACT] });
  const messages = [
    { role: 'system', content: `Use ${SECRET}.` },
    user(`Mail ${EMAIL} the key ${SECRET} today.`),
  ];
  const reply = await client.post(
    '/v1/chat/completions',
    chatRequest({ messages, metadata: { [SECRET]: SECRET } }),
  );
  expect(reply.status).toBe(403);

  const { asked, bodies } = await cleanCapture(project, reply, SECRET, EMAIL);
  expect(asked.at(-1).text).toBe('Mail [REDACTED] the key [REDACTED] today.');
  expect(bodies.request.alterations).toEqual(['masked']);
});

test('what was masked or redacted on the way to the provider is kept as it was sent', async () => {
  const { project, client } = await capturing({ rules: [REDACT] });
  const messages = [user(`Key: ${SECRET}`), { role: 'assistant', content: 'No.' }, user(`Mail ${EMAIL}.`)];
  const reply = await client.post('/v1/chat/completions', chatRequest({ messages }));

  expect(checksOf(await cleanCapture(project, reply, SECRET, EMAIL))).toEqual([
    'matches',
    'matches',
    'matches',
  ]);
});

test('a redacted text is not kept by way of a reply that repeats its request', async () => {
  const { project, client } = await capturing({ rules: [REDACT] });
  for (const stream of [false, true]) {
    const body = { model: 'claude-haiku-4-5', instructions: `Sign as ${EMAIL}.`, input: 'Hi.', stream };
    const reply = await client.post('/v1/responses', body);
    expect(reply.text).toContain(EMAIL);

    expect(checksOf(await cleanCapture(project, reply, EMAIL))).toEqual(['matches', 'matches', 'altered']);
  }
});

const ROUTES = {
  chat: (stream) => ['/v1/chat/completions', chatRequest({ stream })],
  responses: (stream) => ['/v1/responses', { model: 'gpt-4o-mini', input: 'Hi.', stream }],
  messages: (stream) => ['/v1/messages', nativeBody('anthropic', { stream })],
  gemini: (stream) => [PROVIDERS.google.path(stream), PROVIDERS.google.payload('Hi.')],
  'a translation': (stream) => [
    '/v1/messages',
    nativeBody('anthropic', { model: 'gemini-2.5-flash', stream }),
  ],
  'a JSON list': () => [PROVIDERS.google.path(true).replace('?alt=sse', ''), PROVIDERS.google.payload('Hi.')],
};

test.each(Object.keys(ROUTES))('a secret in a reply of %s is not kept, whole or in pieces', async (route) => {
  const secrets = [SECRET, EMAIL, PROVIDER_KEY];
  let script;
  const { project, client } = await withPlainKeys({ rules: [REDACT], answer: answerWith(() => script) });
  const scripts = [
    ...secrets.map((secret) => ({ text: inPieces(`Try ${secret} now.`) })),
    { toolCalls: [{ id: 'call_1', name: 'login', arguments: { with: SECRET } }] },
  ];
  for (script of scripts)
    for (const stream of [false, true]) {
      const { bodies, answered } = await cleanCapture(
        project,
        await client.post(...ROUTES[route](stream)),
        ...secrets,
      );

      expect(answered[0].text).toMatch(/^(Try \[redacted\] now\.|\{"with":"\[REDACTED\]"\})$/i);
      expect(bodies.provider_reply).toMatchObject({ check: 'altered', alterations: ['masked'] });
      // A stream that still had its pieces would not show the mask in one.
      for (const { content } of [bodies.provider_reply, bodies.client_reply])
        expect(content).toMatch(/\[redacted\]/i);
    }
});

test('a secret is not kept from the piece at which a stream broke, or from its tokens', async () => {
  const logprobs = { content: inPieces(SECRET).map((token) => ({ token })) };
  const { project, client } = await capturing({
    answer: (call, response) =>
      call.json.stream
        ? startEvents(response).end(
            `${framesFor(call)[0]}data: {"choices":[{"delta":{"content":"Try ${SECRET} and`,
          )
        : sendJson(response, { choices: [{ message: { content: SECRET }, logprobs }] }),
  });
  for (const stream of [false, true]) {
    const { bodies } = await cleanCapture(
      project,
      await client.post('/v1/chat/completions', chatRequest({ stream })),
      SECRET,
    );
    expect(bodies.provider_reply.content).not.toContain('"token"');
  }
});

test("neither a provider's key nor a tool server's login is kept", async () => {
  const { project, client, upstream } = await withPlainKeys({
    answer: (_, response) => sendJson(response, { error: { message: `Bad key ${PROVIDER_KEY}` } }, 401),
  });
  const login = 'tool-server-login-5521';
  const tools = [
    { type: 'mcp', server_label: 'a', server_url: 'https://a.example', headers: { 'X-Login': login } },
  ];
  const reply = await client.post('/v1/responses', { model: 'gpt-4o-mini', input: 'Hi.', tools });
  expect(upstream.calls[0].bytes.toString()).toContain(login);

  const capture = await cleanCapture(project, reply, PROVIDER_KEY, login);
  expect(checksOf(capture)).toEqual(['altered', 'altered', 'matches']);
  expect(capture.answered).toMatchObject([{ type: 'error', text: 'Bad key [redacted]' }]);
});
