import { Readable } from 'node:stream';
import { json } from 'node:stream/consumers';
import { McpServer, createMcpHandler, inputRequired } from '@modelcontextprotocol/server';
import { toNodeHandler } from '@modelcontextprotocol/node';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { Stop } from '../../../apps/api/src/platform/stop.js';
import { startProxy } from '../../support/http-proxy.js';
import { ECHO, ERAS, said, startMcpUpstream } from '../../support/mcp/upstream.js';
import { sseListener, startHttp, startUpstreams } from '../../support/mcp/upstreams/connecting.js';
import { SAMPLING, question } from '../../support/mcp/upstreams/tools.js';
import { deadUrl } from '../../support/outcomes.js';
import { sendJson, sse, startEvents } from '../../support/upstream.js';

const soon = (check) => vi.waitFor(check, { timeout: 20_000, interval: 10 });
const failureOf = (pending) =>
  pending.then(
    () => expect.unreachable(),
    (error) => error,
  );
const reach = ({ url }, address = {}, options = {}) => startUpstreams(options).at({ url, ...address });

/** A legacy server with a session, which leaves each call, and each GET that resumes one, to `misbehave`. */
async function startRaw(misbehave) {
  const seen = [];
  const { url } = await startHttp(async (request, response) => {
    if (request.headers['last-event-id']) return misbehave(response, undefined, request);
    if (request.method !== 'POST') return response.writeHead(405).end();
    const { id, method } = await json(request);
    seen.push(method);
    if (method === 'tools/call') return misbehave(response, id, request);
    if (method !== 'initialize') return response.writeHead(id ? 400 : 202).end();
    const result = {
      protocolVersion: '2025-06-18',
      capabilities: {},
      serverInfo: { name: 'raw', version: '1' },
    };
    sendJson(response.setHeader('mcp-session-id', 'session'), { jsonrpc: '2.0', id, result });
  });
  return { url, count: (method) => seen.filter((each) => each === method).length };
}

const rpcError = (id, code, message) => ({ jsonrpc: '2.0', id, error: { code, message } });

describe.each(ERAS)('a %s server', (era) => {
  test('gets the params as given, and the stored headers', async () => {
    const upstream = await startMcpUpstream({ era, authorization: 'Bearer stored' });
    const headers = { Authorization: 'Bearer stored', 'Mcp-Session-Id': 'chosen', Accept: 'text/html' };
    const params = {
      arguments: { z: 1, a: [null, 1e21], ['__proto__']: '\ud800' },
      name: 'echo',
      novel: true,
    };
    expect(await reach(upstream, { headers }).request('tools/call', params)).toHaveProperty('result');
    const [{ _meta, ...sent }] = upstream.calls();
    expect(JSON.stringify(sent)).toBe(JSON.stringify(params));
    expect(_meta === undefined).toBe(era === 'legacy');
  });

  test('is connected to once by many callers, and again for another credential or project', async () => {
    const upstream = await startMcpUpstream({ era });
    const { at } = startUpstreams();
    const call = (key, project) => at({ url: upstream.url, headers: { 'x-key': key } }, project).call('echo');
    await Promise.all(Array.from({ length: 20 }, () => call('old')));
    expect(upstream.calls('server/discover')).toHaveLength(1);
    await call('new');
    await call('new', 'second');
    expect(upstream.calls('server/discover')).toHaveLength(3);
    expect(upstream.received.at(-1).headers['x-key']).toBe('new');
  });

  test('finishes a call that is under way when it is released', async () => {
    let finish;
    const slow = { run: () => new Promise((resolve) => (finish = resolve)) };
    const server = reach(await startMcpUpstream({ era, tools: { slow } }));
    const answer = server.text('slow');
    await soon(() => expect(finish).toBeDefined());
    await server.release();
    finish(said('done'));
    expect(await answer).toBe('done');
  });
});

describe('a modern server', () => {
  test("is told the caller's own capabilities, and a legacy one is never offered roots", async () => {
    const [modern, legacy] = [await startMcpUpstream(), await startMcpUpstream({ era: 'legacy' })];
    const peer = { capabilities: { roots: {} } };
    for (const upstream of [modern, legacy]) await reach(upstream).call('echo', {}, { peer });
    expect(modern.calls()[0]._meta['io.modelcontextprotocol/clientCapabilities']).toEqual({ roots: {} });
    expect(Object.keys(legacy.calls('initialize')[0].capabilities).sort()).toEqual([
      'elicitation',
      'sampling',
    ]);
  });

  test('accepts the headers that repeat a name and its arguments', async () => {
    const marked = (schema, name) => schema.optional().meta({ 'x-mcp-header': name });
    const inputSchema = z.object({
      region: marked(z.string(), 'Region'),
      options: z.object({ count: marked(z.int(), 'Count'), dry: marked(z.boolean(), 'Dry') }).optional(),
    });
    const handler = createMcpHandler(() => {
      const mcp = new McpServer({ name: 'strict', version: '1' });
      mcp.registerTool('query', { inputSchema }, ECHO.run);
      mcp.registerResource('note', 'notes:caf%C3%A9', {}, () => ({ contents: [] }));
      mcp.registerPrompt('résumé', {}, () => ({ messages: [] }));
      return mcp;
    });
    const server = reach(await startHttp(toNodeHandler(handler)));
    const [definition] = (await server.request('tools/list')).result.tools;
    for (const region of [
      'eu',
      '',
      ' padded ',
      'Zürich',
      'a\r\nx-injected: 1',
      '=?base64?ZXU=?=',
      undefined,
    ]) {
      const args = { region, options: { count: -3, dry: false } };
      expect(await server.text('query', args, { definition })).toBe(JSON.stringify(args));
    }
    expect(await server.call('query', { region: 'eu' })).toMatchObject({ error: { code: -32_020 } });
    expect(await server.request('prompts/get', { name: 'résumé' })).toEqual({ result: { messages: [] } });
    expect(await server.request('resources/read', { uri: 'notes:caf%C3%A9' })).toEqual({
      result: { contents: [] },
    });
  });

  const inputRequests = { 'a key': question('Which?'), another: SAMPLING };
  const inputResponses = {
    'a key': { action: 'decline' },
    another: { role: 'assistant', model: 'm', content: { type: 'text', text: 'word' } },
  };
  const capabilities = { elicitation: {}, sampling: {} };
  const asking = (rounds) => ({
    run: (_args, { mcpReq }) => {
      const round = Number(mcpReq.requestState() ?? 0) + 1;
      return round > rounds ? said('done') : inputRequired({ inputRequests, requestState: String(round) });
    },
  });

  test('has several questions answered at once, under its own keys', async () => {
    const upstream = await startMcpUpstream({ tools: { ask: asking(1) } });
    const ask = vi.fn(async () => inputResponses);
    expect(await reach(upstream).text('ask', {}, { peer: { capabilities, ask } })).toBe('done');
    expect(ask.mock.calls).toEqual([[inputRequests]]);
    expect(upstream.calls()[1]).toMatchObject({ name: 'ask', inputResponses, requestState: '1' });
  });

  test('may not ask for ever', async () => {
    const upstream = await startMcpUpstream({ tools: { ask: asking(Infinity) } });
    const peer = { capabilities, ask: async () => inputResponses };
    expect((await failureOf(reach(upstream).call('ask', {}, { peer }))).message).toMatch(/after 16 rounds/);
    expect(upstream.calls()).toHaveLength(16);
  });

  test.each([
    ['leaves', () => Promise.reject(new Error('gone'))],
    ['is stopped', (stop) => new Promise(() => stop.stop())],
    ['answers after the server has died', async (_stop, upstream) => (upstream.close(), inputResponses)],
  ])('has run as far as its question if the caller %s', async (_what, respond) => {
    const upstream = await startMcpUpstream({ tools: { ask: asking(1) } });
    const stop = new Stop();
    const peer = { capabilities, ask: () => respond(stop, upstream) };
    expect(await failureOf(reach(upstream).call('ask', {}, { peer, stop }))).toMatchObject({
      mayHaveRun: true,
    });
  });
});

describe('a session', () => {
  test('is made again once for all the calls that find it expired, with its subscriptions', async () => {
    const run = vi.fn(ECHO.run);
    const upstream = await startMcpUpstream({ era: 'legacy', tools: { echo: { run } } });
    const server = reach(upstream);
    await server.watch('notes:1');
    upstream.forgetSessions();
    expect(await Promise.all([1, 2, 3].map((n) => server.text('echo', { n })))).toEqual(
      [1, 2, 3].map((n) => `{"n":${n}}`),
    );
    expect(run).toHaveBeenCalledTimes(3);
    expect(upstream.calls('initialize')).toHaveLength(2);
    await soon(() => expect(upstream.calls('resources/subscribe')).toHaveLength(2));
  });

  test('keeps a subscription until its last watcher leaves', async () => {
    const upstream = await startMcpUpstream({ era: 'legacy' });
    const server = reach(upstream);
    const [first, second] = await Promise.all([server.watch('notes:1'), server.watch('notes:1')]);
    first();
    first();
    await server.call('echo');
    expect([upstream.calls('resources/subscribe'), upstream.calls('resources/unsubscribe')]).toEqual([
      [{ uri: 'notes:1' }],
      [],
    ]);
    second();
    await soon(() => expect(upstream.calls('resources/unsubscribe')).toHaveLength(1));
  });

  test.each(ERAS)('passes on the refusal of a %s server to watch a resource', async (era) => {
    const refuse = () => Promise.reject(new Error('No subscriptions'));
    const options = { era, capabilities: { resources: {} }, methods: { 'resources/subscribe': refuse } };
    const server = reach(await startMcpUpstream(options));
    expect((await failureOf(server.watch('notes:1'))).message).toBe('refused the subscription');
  });

  test('is ended when it has been idle', async () => {
    const upstream = await startMcpUpstream({ era: 'legacy' });
    const server = reach(upstream, {}, { idleMs: 100 });
    await server.call('echo');
    await soon(() => expect(upstream.received.map(({ verb }) => verb)).toContain('DELETE'));
    expect(await server.text('echo')).toBe('{}');
  });

  test.each([
    ['a 404', 2, (response) => response.writeHead(404).end()],
    [
      'a 400 about the session',
      2,
      (response, id) => sendJson(response, rpcError(id, -32_000, 'No valid session ID'), 400),
    ],
    [
      "a tool's own error about a session",
      1,
      (response, id) => sendJson(response, rpcError(id, -32_602, 'Bad session id'), 400),
    ],
    ["a tool's own 404", 1, (response, id) => sendJson(response, rpcError(id, -32_001, 'No such page'), 404)],
    ['a 502', 1, (response) => response.writeHead(502).end('invalid session')],
    ['a broken connection', 1, (response) => response.destroy()],
  ])('after %s, has the call sent %i time(s) in all', async (_what, times, misbehave) => {
    const raw = await startRaw(misbehave);
    await reach(raw)
      .call('pay')
      .catch(() => undefined);
    expect(raw.count('tools/call')).toBe(times);
  });

  test('is asked for the rest of a stream that it closed in mid-call', async () => {
    let callId;
    const raw = await startRaw((response, id, { headers }) => {
      callId ??= id;
      const reply = sse({ jsonrpc: '2.0', id: callId, result: said(`after ${headers['last-event-id']}`) });
      startEvents(response).end(id ? 'id: event-1\nretry: 10\ndata:\n\n' : reply);
    });
    expect(await reach(raw).text('slow')).toBe('after event-1');
    expect(raw.count('tools/call')).toBe(1);
  });
});

describe('a call that gets no answer', () => {
  const status = (code) => (response) => response.writeHead(code, { location: '/elsewhere' }).end('QUOTED');
  const endless = (type, first) => (response) => {
    const chunks = function* () {
      yield first;
      for (;;) yield Buffer.alloc(2 ** 16, 'x');
    };
    Readable.from(chunks()).pipe(response.writeHead(200, { 'content-type': type }));
  };

  test.each([
    ['401', status(401), 'key_refused', false, /credentials \(HTTP 401\)/],
    ['429', status(429), 'rate_limited', false, /HTTP 429/],
    ['413', status(413), 'too_large', false, /HTTP 413/],
    ['307', status(307), 'not_found', false, /follows no redirect/],
    ['303', status(303), 'not_found', true, /follows no redirect/],
    ['500', status(500), 'provider_error', true, /HTTP 500/],
    ['a page', status(200), 'bad_reply', true, /not MCP/],
    ['other JSON', (response) => sendJson(response, { QUOTED: 1 }), 'bad_reply', true, /not MCP/],
    ['no result', (response, id) => sendJson(response, { jsonrpc: '2.0', id }), 'bad_reply', true, /neither/],
    ['an empty stream', (response) => startEvents(response).end(), 'cut_short', true, /before it answered/],
    ['a broken connection', (response) => response.destroy(), 'cut_short', true, /before it answered/],
    ['endless JSON', endless('application/json', '"'), 'too_large', true, /16 MiB/],
    ['an endless event', endless('text/event-stream', 'data: '), 'too_large', true, /16 MiB/],
  ])('says why, and whether it may have run: %s', async (_what, misbehave, failure, mayHaveRun, words) => {
    const error = await failureOf(reach(await startRaw(misbehave)).call('pay'));
    expect(error).toMatchObject({ failure, mayHaveRun, message: expect.stringMatching(words) });
    expect(error.message).not.toContain('QUOTED');
  });

  test.each([
    ['401', status(401), /credentials \(HTTP 401\)/],
    ['404', status(404), /not at that URL/],
    ['500', status(500), /HTTP 500/],
    ['a page', status(200), /not MCP/],
    ['a broken connection', (response) => response.destroy(), /closed the connection/],
  ])('did not run if the handshake met %s', async (_what, misbehave, words) => {
    const server = reach(await startHttp((_request, response) => misbehave(response)));
    expect(await failureOf(server.call('pay'))).toMatchObject({
      mayHaveRun: false,
      message: expect.stringMatching(words),
    });
  });

  test('names the setting that would let the guard allow it', async () => {
    const upstream = await startMcpUpstream();
    const server = reach(
      { url: `${upstream.url}?key=QUOTED` },
      {},
      { env: { KEEL_ALLOW_PRIVATE_HOSTS: '' } },
    );
    expect((await failureOf(server.call('echo'))).message).toBe(
      'was not reached: 127.0.0.1 is private or plain HTTP; list it in KEEL_ALLOW_PRIVATE_HOSTS to reach it',
    );
    expect(upstream.received).toEqual([]);
  });
});

describe('a server that is down', () => {
  test('is left alone for a while, and used again when it is back', async () => {
    const url = `${await deadUrl()}/mcp`;
    const server = reach({ url });
    const refusal = await failureOf(server.call('echo'));
    expect(refusal).toMatchObject({ failure: 'unreachable', mayHaveRun: false });
    expect(await failureOf(server.call('echo'))).toBe(refusal);
    await startHttp(sseListener(), Number(new URL(url).port));
    await soon(async () => expect(await server.text('echo')).toBe('{}'));
  });

  test('is given up on if it hangs, once for all callers', async () => {
    const hang = vi.fn();
    const server = reach(await startHttp(hang), {}, { connectMs: 1000 });
    const stop = new Stop();
    const [leaving, ...staying] = [{ stop }, {}, {}].map((terms) =>
      failureOf(server.call('echo', {}, terms)),
    );
    stop.stop();
    expect(await leaving).toMatchObject({ failure: 'cut_short', mayHaveRun: false });
    for (const each of staying) expect(await each).toMatchObject({ failure: 'timeout', mayHaveRun: false });
    expect(hang.mock.calls.length).toBeLessThanOrEqual(2);
  });

  test('is connected to when it comes up, for a watcher that came before it', async () => {
    const url = `${await deadUrl()}/mcp`;
    const server = reach({ url });
    await server.watch('notes:1');
    await startHttp(sseListener(), Number(new URL(url).port));
    await soon(() => expect(server.notices).toEqual([{ type: 'connected' }]));
  });

  test('is connected to again for a watcher, with no call to prompt it', async () => {
    const first = await startHttp(sseListener());
    const server = reach(first);
    await server.watch('notes:1');
    first.close();
    await startHttp(sseListener(), Number(new URL(first.url).port));
    await soon(() => expect(server.notices).toEqual([{ type: 'connected' }, { type: 'connected' }]));
  });
});

describe('SSE', () => {
  test('goes through the outbound proxy, as does the try before it', async () => {
    const port = Number(new URL((await startHttp(sseListener())).url).port);
    const proxy = await startProxy([port]);
    const env = { KEEL_OUTBOUND_PROXY: proxy.url, KEEL_ALLOW_PRIVATE_HOSTS: 'localhost' };
    expect(await reach({ url: `http://localhost:${port}/mcp` }, {}, { env }).text('echo')).toBe('{}');
    expect(new Set(proxy.tunnels)).toEqual(new Set([`localhost:${port}`]));
  });

  test('is not tried when another transport is named', async () => {
    const server = reach(await startHttp(sseListener()), { transport: 'streamable-http' });
    expect((await failureOf(server.describe())).message).toMatch(/HTTP 405/);
  });

  test('sends nothing to an endpoint on another origin', async () => {
    const other = await startMcpUpstream();
    const server = reach(
      await startHttp((_request, response) =>
        startEvents(response).write(`event: endpoint\ndata: ${other.url}\n\n`),
      ),
      { transport: 'sse', headers: { authorization: 'Bearer stored' } },
    );
    expect((await failureOf(server.describe())).message).toMatch(/another origin/);
    expect(other.received).toEqual([]);
  });
});
