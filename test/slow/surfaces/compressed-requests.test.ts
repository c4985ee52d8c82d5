import { hash } from 'node:crypto';
import { brotliCompressSync, constants, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { expect, inject, test } from 'vitest';
import { governed, permitOf } from '../../support/calls.js';
import { Client } from '../../support/client.js';
import { startServer } from '../../support/faults.js';
import { createProject, signIn } from '../../support/project.js';
import { answerChat, chatRequest } from '../../support/upstream.js';

const MIB = 2 ** 20;
const ROUTE = '/v1/proxy/openai/v1/chat/completions';
const BLOCK = 128 * 1024;

/** A zstd frame of no stated size, whose blocks are stored as they are or as one repeated byte. */
function zstd(bytes) {
  const blocks = [];
  for (let at = 0; at < bytes.length; at += BLOCK) {
    const block = bytes.subarray(at, at + BLOCK);
    const repeats = block.equals(Buffer.alloc(block.length, block[0]));
    const header = Buffer.alloc(3);
    header.writeUIntLE(block.length * 8 + (repeats ? 2 : 0) + Number(at + BLOCK >= bytes.length), 0, 3);
    blocks.push(header, repeats ? block.subarray(0, 1) : block);
  }
  return Buffer.concat([Buffer.from('28b52ffd0058', 'hex'), ...blocks]);
}

const ENCODERS = [
  ['gzip', gzipSync],
  ['deflate', deflateSync],
  ['Deflate', deflateRawSync],
  ['br', (bytes) => brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 2 } })],
  ['zstd', zstd],
];

const saying = (content) =>
  Buffer.from(JSON.stringify(chatRequest({ messages: [{ role: 'user', content }] })));

/** A small request that spaces bring to this size. */
const padded = (size) => Buffer.alloc(size, ' ').fill(saying('Hi'), 0, saying('Hi').length);

test.each(ENCODERS)('a %s body is sent on decoded, and its permit signs that', async (name, encode) => {
  const { client, upstream } = await governed();
  const body = saying('Grüße. '.repeat(30_000));

  const reply = await client.post(ROUTE, encode(body), { 'content-encoding': name });

  const [{ bytes, headers }] = upstream.calls;
  expect([reply.status, bytes.equals(body), headers['content-encoding']]).toEqual([200, true, undefined]);
  expect(JSON.stringify(await permitOf(client, reply))).toContain(hash('sha256', bytes));
});

test('what the zstd program makes is read, and its checksum is checked', async () => {
  const { client, upstream } = await governed();
  // `zstd -19` of the request that is expected below.
  const frame = Buffer.from(
    'KLUv/QRoVQIAwgQQEpA9BmQkDyThZxyzYAWa6m4QAhvtgzEhZA7kZF5+JbtyqodXZvHLGZz1+pRb1pK1LD78yRfFJOLS9nLI1ozXAQEACAZXJQrf5I/h',
    'base64',
  );
  const send = () => client.post(ROUTE, frame, { 'content-encoding': 'zstd' });

  await send();
  frame[frame.length - 1] ^= 1;

  expect((await send()).status).toBe(400);
  expect(upstream.calls.map(({ bytes }) => bytes)).toEqual([saying('Say hello. '.repeat(50))]);
});

test.each(ENCODERS)('a %s body is held to the limit of its route once decoded', async (name, encode) => {
  const { client, project, upstream } = await governed();
  const headers = { 'content-encoding': name };
  const permit = Buffer.from(JSON.stringify(project.permitRequest()));
  const permitOfSize = (size) => encode(Buffer.concat([permit], size).fill(' ', permit.length));

  expect((await client.post('/v1/permits', permitOfSize(MIB), headers)).status).toBe(200);
  expect((await client.post('/v1/permits', permitOfSize(MIB + 1), headers)).status).toBe(413);
  expect(await client.post(ROUTE, encode(padded(40 * MIB)), headers)).toMatchObject({
    status: 413,
    body: { error: { code: 'request_too_large' } },
  });
  expect(upstream.calls).toEqual([]);
});

test.each(ENCODERS)(
  'a body that is cut short, or is not %s at all, is a 400 that says so',
  async (name, encode) => {
    const { client } = await governed();

    for (const body of [encode(saying('Hi')).subarray(0, -9), saying('Hi')])
      expect(await client.post(ROUTE, body, { 'content-encoding': name })).toMatchObject({
        status: 400,
        body: { error: { message: expect.stringContaining(`valid ${name.toLowerCase()} data`) } },
      });
  },
);

test.each(['compress', 'gzip, gzip', 'constructor'])('the encoding "%s" is a 415', async (name) => {
  const { client } = await createProject();
  const { status, headers, body } = await client.post('/v1/messages', saying('Hi'), {
    'content-encoding': name,
  });

  expect([status, headers.get('accept-encoding')]).toEqual([415, 'gzip, deflate, br, zstd']);
  expect(body).toMatchObject({ type: 'error', error: { code: 'unsupported_encoding' } });
});

test("a stranger's body is not decoded, or only up to the size that anyone may send", async () => {
  const stranger = new Client(inject('keel').url, 'no such key');
  const send = async (path, body) => (await stranger.post(path, body, { 'content-encoding': 'gzip' })).status;

  expect(await send(ROUTE, Buffer.from('not gzip'))).toBe(401);
  expect(await send('/v1/auth/login', gzipSync(padded(MIB)))).toBe(413);
});

test('a decoded body counts against the memory for bodies until its call ends', async () => {
  const server = await startServer({ ...inject('keel').env, KEEL_BODY_MEMORY_MIB: '64' });
  const held = [];
  let arrived;
  const { client } = await governed({
    owner: await signIn(server.url),
    answer: (call, response) => arrived(held.push(() => answerChat(call, response))),
  });
  const body = gzipSync(padded(24 * MIB));
  const send = () => client.post(ROUTE, body, { 'content-encoding': 'gzip' });
  const open = [];
  const hold = () => new Promise((resolve) => open.push(((arrived = resolve), send())));

  await hold();
  await hold();
  expect((await send()).status).toBe(503);
  held.shift()();
  await open[0];
  await hold();
  for (const answer of held) answer();

  expect((await Promise.all(open)).map(({ status }) => status)).toEqual([200, 200, 200]);
});
