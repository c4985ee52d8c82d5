// What holds on every transport and in both eras.
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { Stop } from '../../../apps/api/src/platform/stop.js';
import { MAX_RESULT_BYTES } from '../../../apps/api/src/tools/limits.js';
import { openMcpUpstream } from '../../support/mcp/upstream.js';
import {
  STDIO_SERVER,
  openHttp,
  openUpstreams,
  script,
  sseListener,
} from '../../support/mcp/upstreams/connecting.js';
import { SAMPLING, UNUSUAL, makeTools, question } from '../../support/mcp/upstreams/tools.js';

const soon = (check) => vi.waitFor(check, { timeout: 20_000, interval: 10 });

async function streamable(era) {
  const server = await openMcpUpstream({ era, tools: makeTools() });
  server.tools.announce = {
    async run({ uri }) {
      await (uri ? server.updated(uri) : server.changed('tools'));
      return { content: [] };
    },
  };
  return server;
}

const KINDS = [
  { kind: 'modern HTTP', isModern: true, hasStreams: true, open: () => streamable('modern') },
  { kind: 'legacy HTTP', hasStreams: true, open: () => streamable('legacy') },
  { kind: 'SSE', open: () => openHttp(sseListener()) },
  { kind: 'modern stdio', isModern: true },
  { kind: 'legacy stdio' },
];

/** A caller that answers with its own name, and keeps what it is told. */
function caller(name) {
  const heard = { progress: [], logs: [], questions: [] };
  const answerTo = ({ method }) =>
    method === SAMPLING.method
      ? { role: 'assistant', model: 'a-model', content: { type: 'text', text: 'sampled' } }
      : { action: 'accept', content: { word: name } };
  const peer = {
    capabilities: { elicitation: { form: {} }, sampling: {} },
    progress: (progress) => heard.progress.push(progress),
    log: ({ data }) => heard.logs.push(data),
    async ask(requests) {
      heard.questions.push(...Object.values(requests));
      return Object.fromEntries(Object.entries(requests).map(([key, request]) => [key, answerTo(request)]));
    },
  };
  return { peer, heard };
}

describe.each(KINDS)('$kind', ({ isModern, hasStreams, open }) => {
  let remote, keel, server;
  beforeAll(async () => {
    remote = await open?.();
    keel = openUpstreams({ local: { local: script(STDIO_SERVER, isModern ? 'modern' : 'legacy') } });
    server = keel.at(remote ? { url: remote.url } : 'local');
  });
  afterAll(async () => {
    await keel.close();
    remote?.close();
  });

  const reached = (event) => soon(async () => expect(await server.text('events')).toContain(event));

  /** Starts a call, and waits until the server is holding it. */
  async function held(name, gate, terms = {}) {
    const answer = server.call(name, { gate, word: gate }, terms);
    await reached(`waiting at ${gate}`);
    return { answer, finish: () => server.call('open', { gate }).then(() => answer) };
  }

  test('finds the transport and the era by itself', async () => {
    expect(await server.describe()).toMatchObject({
      protocolVersion: isModern ? '2026-07-28' : '2025-11-25',
      info: { name: 'stand-in', version: '1.0.0' },
      capabilities: { tools: { listChanged: true } },
    });
    expect(server.notices).toEqual([{ type: 'connected' }]);
  });

  test('gives a result whole, with what no SDK knows and without what belongs to an era', async () => {
    expect(await server.call('unusual')).toEqual({ result: UNUSUAL });
    expect(Object.keys((await server.request('tools/list')).result)).toEqual(['tools']);
  });

  test("gives the server's errors as they are", async () => {
    expect(await server.call('refuse')).toEqual({
      error: { code: -31_999, message: 'No such order', data: { order: 7 } },
    });
    expect(await server.request('novel/method')).toMatchObject({ error: { code: -32_601 } });
  });

  test('passes progress and logs to their caller', async () => {
    const { peer, heard } = caller('one');
    await server.call('chatter', { word: 'hello' }, { peer });
    expect(heard).toMatchObject({ progress: [{ progress: 1, total: 2, message: 'hello' }], logs: ['hello'] });
  });

  test("shows no caller another's progress or logs, whatever token it chose", async () => {
    const [one, other] = [caller('one'), caller('other')];
    const waiting = await held('chatter', 'mine', { peer: one.peer });
    await server.call('chatter', { word: 'theirs' }, { peer: other.peer });
    for (let progressToken = 1; progressToken < 30; progressToken++)
      await server.request('tools/call', {
        name: 'chatter',
        arguments: { word: 'x' },
        _meta: { progressToken },
      });
    expect(one.heard).toMatchObject({ progress: [], logs: [] });
    // Where all share a stream, a log message that could be either's goes to neither.
    expect(other.heard).toMatchObject({
      progress: [{ message: 'theirs' }],
      logs: hasStreams ? ['theirs'] : [],
    });
    await waiting.finish();
  });

  test('puts questions to the caller, within one request', async () => {
    const { peer, heard } = caller('one');
    expect(await server.text('askTwice', {}, { peer })).toBe('one sampled');
    expect(heard.questions).toMatchObject([question('Which word?'), SAMPLING]);
  });

  test('gives an error for a question to a caller that cannot answer', async () => {
    const { peer, heard } = caller('one');
    const { error } = await server.call(
      'askTwice',
      {},
      { peer: { ...peer, capabilities: { sampling: {} } } },
    );
    expect(error.message).toMatch(/elicitation/);
    expect(heard.questions).toEqual([]);
  });

  test("never asks one caller another's question", async () => {
    const [one, other] = [caller('one'), caller('other')];
    const waiting = await held('echo', 'bystander', { peer: one.peer });
    const answer = await server.call('ask', { word: 'private' }, { peer: other.peer });
    await waiting.finish();
    expect(one.heard.questions).toEqual([]);
    expect(JSON.stringify(answer)).toMatch(
      isModern || hasStreams ? /"text":"other"/ : /which of several calls/,
    );
  });

  test('answers many callers of a tool that asks, each with its own answer', async () => {
    await server.call('ask', { word: 'first' }, caller('first'));
    const names = ['a', 'b', 'c', 'd', 'e'];
    const callers = names.map(caller);
    const texts = await Promise.all(
      callers.map(({ peer }, at) => server.text('ask', { word: names[at] }, { peer })),
    );
    expect(texts).toEqual(names);
    expect(callers.map(({ heard }) => heard.questions.map(({ params }) => params.message).join())).toEqual(
      names,
    );
  });

  test('passes on changes to lists, and to a watched resource', async () => {
    const uri = 'file:///notes.txt';
    const unwatch = await server.watch(uri);
    await server.call('announce');
    await server.call('announce', { uri });
    await soon(() =>
      expect(server.notices.slice(1)).toEqual([{ type: 'tools_changed' }, { type: 'resource_updated', uri }]),
    );
    unwatch();
  });

  test('refuses a reply past the limit, and harms no other call', async () => {
    const waiting = await held('echo', 'patient');
    await expect(server.call('large', { bytes: MAX_RESULT_BYTES + 2000 })).rejects.toMatchObject({
      failure: 'too_large',
      message: 'sent a reply larger than 16 MiB',
      mayHaveRun: true,
    });
    expect(await waiting.finish()).toHaveProperty('result');
    expect((await server.text('large', { bytes: MAX_RESULT_BYTES - 100 })).length).toBe(
      MAX_RESULT_BYTES - 100,
    );
  });

  test('sends nothing for a request that is already stopped', async () => {
    const stop = new Stop();
    stop.stop();
    await expect(server.call('echo', { gate: 'never' }, { stop })).rejects.toMatchObject({
      mayHaveRun: false,
    });
    expect(await server.text('events')).not.toContain('never');
  });

  test('tells the server to cancel a request that is stopped', async () => {
    const stop = new Stop();
    const { answer } = await held('echo', 'unwanted', { stop });
    stop.stop();
    await expect(answer).rejects.toMatchObject({ name: 'NoAnswer', mayHaveRun: true });
    await reached('cancelled at unwanted');
  });

  if (isModern || hasStreams) return;
  test('asks nobody while the call that was cancelled could be the one asking', async () => {
    const { peer, heard } = caller('one');
    expect(await server.call('ask', { word: 'whose?' }, { peer })).toHaveProperty('error');
    expect(heard.questions).toEqual([]);
  });
});
