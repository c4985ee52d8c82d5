import { beforeAll, describe, expect, inject, test } from 'vitest';
import { sql } from '../../../support/database.js';
import { eventually } from '../../../support/evidence.js';
import { loggedErrors, startServer } from '../../../support/faults.js';
import { connectMcp, listening, textOf } from '../../../support/mcp/clients.js';
import { beginSession, openStream, rpc } from '../../../support/mcp/messages.js';
import { permitsOf } from '../../../support/mcp/permits.js';
import { serveMcp } from '../../../support/mcp/servers.js';
import { INTERVIEW, heldTool, shouting } from '../../../support/mcp/tools.js';
import { ERAS, said } from '../../../support/mcp/upstream.js';
import { startKeel } from '../../../support/processes.js';
import { createProject } from '../../../support/project.js';
import { openReverseProxy } from '../../../support/reverse-proxy.js';

const PAGE = 'https://app.example';
const ASKABLE = { capabilities: { elicitation: {} } };
const ANSWER = { first: { action: 'accept', content: { reply: 'a private reply' } } };

let other, proxy;

beforeAll(async () => {
  let turn = 0;
  other = await startKeel({
    ...inject('keel').env,
    KEEL_CORS_ORIGINS: PAGE,
    KEEL_PUBLIC_URL: 'https://keel.example/at',
  });
  proxy = await openReverseProxy(() => turn++ % 2);
  proxy.replicas.push(inject('keel').url, other.url);
  return async () => {
    proxy.close();
    await other.stop();
    expect(loggedErrors(other)).toEqual([]);
  };
});

/** Parks a modern call on one replica, and gives the function that repeats it on another. */
async function park(project, url, name = 'shop__slow') {
  const params = { name, arguments: { question: 'go?', first: 'a', second: 'b' } };
  const first = await project.client.at(url).post('/mcp', ...rpc('modern', 'tools/call', params, ASKABLE));
  const repeat = rpc(
    'modern',
    'tools/call',
    { ...params, requestState: first.body.result.requestState, inputResponses: ANSWER },
    ASKABLE,
  );
  return async (at = project.client.url) => (await project.client.at(at).post('/mcp', ...repeat)).body;
}

describe.each(ERAS)('behind a round-robin proxy, a %s client', (era) => {
  test.each(ERAS)("answers a %s server's questions, under one permit a call", async (serverEra) => {
    const project = await createProject();
    await serveMcp(
      project,
      'shop',
      { era: serverEra, tools: { interview: INTERVIEW } },
      { tool_prices: { interview: 700 } },
    );
    const client = await connectMcp(era, project.client.at(proxy.url), '/mcp', { elicit: shouting });
    for (const first of ['a', 'b']) {
      const steps = [];
      const result = await client.call(
        'shop__interview',
        { first, second: 'z' },
        { onprogress: (step) => steps.push(step) },
      );
      expect([textOf(result), steps.at(-1).message]).toEqual([`${first.toUpperCase()} Z`, 'interviewed']);
    }
    expect((await permitsOf(project)).map((permit) => permit.actual_cost_usd_micros)).toEqual([700, 700]);
  });

  test.each([{}, { question: 'go?' }])('cancels a call with %o', async (args) => {
    const [project, held, cancel] = [await createProject(), heldTool(), new AbortController()];
    await serveMcp(project, 'shop', { tools: { slow: held.tool } });
    const client = await connectMcp(era, project.client.at(proxy.url), '/mcp', { elicit: shouting });
    await client.listTools();
    const call = client.call('shop__slow', args, cancel);
    await eventually(() => expect(held.begun).toBe(1));
    cancel.abort();
    await expect(call).rejects.toThrow(/abort/i);
    await eventually(() => expect(held.cancelled).toBe(1));
  });

  test('hears of its subscriptions, and of a server that was added', async () => {
    const project = await createProject();
    const upstream = await serveMcp(project, 'shop', { era: 'legacy' });
    const client = await listening(era, project.client.at(proxy.url), [
      'keel://shop/doc:a',
      'keel://shop/doc:b',
    ]);
    await eventually(() => expect(upstream.calls('resources/subscribe')).toHaveLength(2));
    for (const uri of ['doc:a', 'doc:b']) await upstream.updated(uri);
    await eventually(() =>
      expect(client.heard.map(({ params }) => params.uri)).toEqual([
        'keel://shop/doc:a',
        'keel://shop/doc:b',
      ]),
    );
    await serveMcp(project, 'more', { capabilities: { tools: {} } });
    await eventually(() => expect(client.heard.at(-1).method).toBe('notifications/tools/list_changed'));
  });
});

test('a log level that was set on one replica holds on the other', async () => {
  const project = await createProject();
  const run = async (_, { log }) =>
    Promise.all([log('info', 'routine'), log('error', 'grave')]).then(() => said(''));
  await serveMcp(project, 'shop', { tools: { busy: { run } } });
  const client = await connectMcp('legacy', project.client.at(proxy.url));
  await client.setLoggingLevel('error');
  await client.call('shop__busy');
  await client.call('shop__busy');
  expect(client.heard.map(({ params }) => params.data)).toEqual(['grave', 'grave']);
});

test('a requestState that was used on one replica is refused on the other, and waits there sealed', async () => {
  const project = await createProject();
  const upstream = await serveMcp(project, 'shop', { tools: { interview: INTERVIEW } });
  const repeat = await park(project, other.url, 'shop__interview');
  expect((await repeat(other.url)).result.resultType).toBe('input_required');

  expect((await repeat()).error).toMatchObject({ code: -32602 });
  expect(upstream.calls()).toHaveLength(2);
  const rows = await sql('SELECT sealed_message FROM mcp_messages WHERE project_id = $1', [project.id]);
  expect(rows.length).toBeGreaterThan(0);
  expect(rows.filter(({ sealed_message }) => sealed_message.includes('private'))).toEqual([]);
});

test("one key's unclaimed messages are bounded, and another key's still pass", async () => {
  const project = await createProject();
  const answer = async (caller) => {
    const unasked = { jsonrpc: '2.0', id: 'unasked', result: { text: 'a'.repeat(4_000_000) } };
    return (await caller.post('/mcp', unasked, await beginSession(caller))).status;
  };
  const statuses = [];
  while (statuses.length < 18) statuses.push(await answer(project.client));
  expect(statuses).toEqual([...Array(17).fill(202), 503]);
  expect(await answer(await project.key('client'))).toBe(202);
});

test('a page may call if it is listed, or is at the public address', async () => {
  const caller = (await createProject()).client.at(other.url);
  const [body] = rpc('legacy', 'tools/list');
  const replies = await Promise.all(
    [PAGE, 'https://keel.example', 'https://app.example:8443'].map((origin) =>
      caller.post('/mcp', body, { origin }),
    ),
  );
  expect(replies.map(({ status }) => status)).toEqual([200, 200, 403]);
  expect(replies[0].headers.get('access-control-allow-origin')).toBe(PAGE);
});

test('a stopping replica ends its open streams at once, and finishes its calls, even one that is parked', async () => {
  const stopping = await startServer({ ...inject('keel').env, KEEL_SHUTDOWN_SECONDS: '600' });
  const [project, held] = [await createProject(), heldTool()];
  await serveMcp(project, 'shop', { tools: { slow: held.tool } });
  const caller = project.client.at(stopping.url);
  const streams = await Promise.all(ERAS.map((era) => openStream(era, caller)));
  const calls = ERAS.map(
    async (era) =>
      (await caller.post('/mcp', ...rpc(era, 'tools/call', { name: 'shop__slow', arguments: {} }))).body,
  );
  const repeat = await park(project, stopping.url);
  await eventually(() => expect(held.begun).toBe(2));

  const stopped = stopping.stop();
  await Promise.all(streams.map(({ ended }) => ended));
  calls.push(repeat());
  held.finish();
  expect(await Promise.all(calls)).toMatchObject(Array(3).fill({ result: said('finished') }));
  expect([(await stopped).code, loggedErrors(stopping)]).toEqual([0, []]);
});

test('a parked call counts as an open request, and is cut and closed when a stopping replica has waited its time', async () => {
  const stopping = await startServer({
    ...inject('keel').env,
    KEEL_SHUTDOWN_SECONDS: '1',
    KEEL_MAX_REQUESTS: '1',
  });
  const project = await createProject();
  await serveMcp(project, 'shop', { tools: { slow: heldTool().tool } });
  const repeat = await park(project, stopping.url);
  expect((await repeat(stopping.url)).error).toMatchObject({
    code: -32000,
    message: expect.stringContaining('too many requests'),
  });
  expect([(await stopping.stop()).code, loggedErrors(stopping)]).toEqual([0, []]);
  expect(await permitsOf(project)).toMatchObject([{ closure_status: expect.any(String) }]);
});
