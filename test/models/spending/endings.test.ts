import { once } from 'node:events';
import { expect, test } from 'vitest';
import { governed, noticed, readUntil } from '../../support/calls.js';
import { succeeded } from '../../support/client.js';
import { eventually, exportEvidence } from '../../support/evidence.js';
import { answerChat, framesFor, sse, startEvents } from '../../support/upstream.js';
import { CHAT, MESSAGES, called, prose, says, withBudget } from './project.js';

const chat = (fields = {}) => ({
  model: 'gpt-4o',
  max_tokens: 4000,
  messages: says('Hi'),
  stream: true,
  ...fields,
});
const piece = (content) => sse({ choices: [{ index: 0, delta: { content } }] });

const closedPermit = (client) =>
  eventually(async () => {
    const [permit] = (await succeeded(client.get('/v1/permits'))).items;
    expect(permit?.status).toBe('closed');
    return permit;
  });

/** Reads a stream to its first word and leaves. */
async function leaveStream(client, request) {
  const leaving = new AbortController();
  await readUntil(await client.fetch('POST', CHAT, request, {}, leaving.signal), 'Hello');
  leaving.abort();
  await noticed(client);
}

/** Starts a stream, and leaves the rest of it to the test. */
function pausing() {
  const open = {};
  const answer = (call, response) => {
    const [role, hello, ...rest] = framesFor(call);
    startEvents(response).write(role + hello);
    Object.assign(open, { response, rest: rest.join(''), closed: once(response, 'close') });
  };
  return { open, answer };
}

test('a stream whose caller leaves is read on to its usage, however long, and its closure verifies', async () => {
  const { open, answer } = pausing();
  const { client, project } = await withBudget(1, { answer });
  await leaveStream(client, chat());
  open.response.end(piece('word').repeat(3000) + open.rest);

  expect(await closedPermit(client)).toMatchObject({
    closure_status: 'client_disconnected',
    accounting_disposition: 'metered',
    actual_cost_usd_micros: 3500,
  });
  const { code, stdout } = await (await exportEvidence(project.admin)).verify('--replay-decisions');
  expect(code, stdout).toBe(0);
});

test('a whole reply whose caller leaves is read on to its usage', async () => {
  const leaving = new AbortController();
  const { client } = await withBudget(1, {
    async answer(call, response) {
      leaving.abort();
      await noticed(client);
      answerChat(call, response);
    },
  });
  await client.fetch('POST', CHAT, chat({ stream: false }), {}, leaving.signal).catch(() => {});

  expect(await closedPermit(client)).toMatchObject({
    closure_status: 'client_disconnected',
    accounting_disposition: 'metered',
    actual_cost_usd_micros: 3500,
  });
});

test('reading on stops once the provider has written far more than was held', async () => {
  const { open, answer } = pausing();
  const { client } = await withBudget(1, { answer });
  await leaveStream(client, chat({ max_tokens: 100 }));
  open.response.write(piece(prose(4000)));
  await open.closed;

  const permit = await closedPermit(client);
  expect(permit.accounting_disposition).toBe('estimated');
  expect(permit.actual_cost_usd_micros).toBeGreaterThanOrEqual(permit.hold_usd_micros);
});

test('a call that no money limit covers is stopped when its caller leaves', async () => {
  const { open, answer } = pausing();
  const { client } = await governed({ answer });
  await leaveStream(client, chat());
  await open.closed;
  expect(await closedPermit(client)).toMatchObject({
    accounting_disposition: 'estimated',
    actual_output_tokens: 2,
  });
});

/** The permit of a call whose provider sends these events and then breaks off. */
async function brokenOff(path, request, events) {
  const { client } = await withBudget(5, { answer: (_call, response) => startEvents(response).end(events) });
  const { permit } = await called(client, path, request);
  expect(permit.accounting_disposition).toBe('estimated');
  return permit;
}

test('where usage never comes, output that was seen is charged by its bytes and input at what was held', async () => {
  const file = { type: 'file', file: { file_id: 'file-1' } };
  expect(await brokenOff(CHAT, chat({ messages: says([file]) }), piece('Hello'))).toMatchObject({
    actual_input_tokens: 128_000,
    actual_output_tokens: 5,
    actual_cost_usd_micros: 320_050,
  });
});

test('where usage never comes, a model that reasons unseen is charged its whole hold', async () => {
  const permit = await brokenOff(CHAT, chat({ model: 'o3' }), piece('Hello'));
  expect(permit.actual_cost_usd_micros).toBe(permit.hold_usd_micros);
});

test('a broken Claude stream is charged its reported input, and its held output only if it had begun to think', async () => {
  const request = { model: 'claude-opus-5-5', max_tokens: 4000, messages: says(prose(8000)), stream: true };
  const events = (type, delta) =>
    [
      { type: 'message_start', message: { usage: { input_tokens: 1000, output_tokens: 1 } } },
      { type: 'content_block_start', index: 0, content_block: { type } },
      { type: 'content_block_delta', index: 0, delta },
    ]
      .map((event) => sse(event, event.type))
      .join('');
  const costOf = async (...block) =>
    (await brokenOff(MESSAGES, request, events(...block))).actual_cost_usd_micros;

  expect(await costOf('text', { type: 'text_delta', text: 'Hello' })).toBe(4000 + 5 * 20);
  expect(await costOf('thinking', { type: 'thinking_delta', thinking: 'Hm' })).toBe(4000 + 4000 * 20);
});

test.each([
  ['a whole reply that never arrives', false, (response) => response.destroy()],
  [
    'a stream whose connection is cut',
    true,
    (response) => startEvents(response).write(piece('Hello'), () => response.destroy()),
  ],
])('%s is charged its hold', async (_, stream, cut) => {
  const { client } = await withBudget(1, { answer: (_call, response) => cut(response) });
  const { permit } = await called(client, CHAT, chat({ stream }));
  expect(permit).toMatchObject({
    accounting_disposition: 'estimated',
    actual_cost_usd_micros: permit.hold_usd_micros,
  });
});

test('a web page in place of a reply, as a wrong base URL gives, costs nothing', async () => {
  const answer = (_call, response) =>
    response.writeHead(200, { 'content-type': 'text/html' }).end('<p>Sign in</p>');
  const { client } = await withBudget(1, { answer });
  const { reply, permit } = await called(client, CHAT, chat());
  expect([reply.status, permit.actual_cost_usd_micros]).toEqual([502, 0]);
});

test('usage that arrives before a stream breaks is charged exactly', async () => {
  const answer = (call, response) => startEvents(response).end(framesFor(call).slice(0, -1).join(''));
  const { client } = await withBudget(1, { answer });
  expect((await called(client, CHAT, chat({ model: 'o3' }))).permit).toMatchObject({
    closure_status: 'provider_error',
    accounting_disposition: 'metered',
    actual_cost_usd_micros: 2800,
  });
});
