import { describe, expect, test } from 'vitest';
import { Client, succeeded } from '../../../support/client.js';
import { ACCEPT, INITIALIZE, beginSession, rpc } from '../../../support/mcp/messages.js';
import { permitsOf } from '../../../support/mcp/permits.js';
import { serveMcp } from '../../../support/mcp/servers.js';
import { ECHO, ERAS, said } from '../../../support/mcp/upstream.js';
import { createProject } from '../../../support/project.js';

const PATHS = ['/mcp', '/mcp/search', '/mcp/servers/shop'];
const MIB = 1024 * 1024;

const marked = (type, name) => ({ type, 'x-mcp-header': name });
const properties = {
  region: marked('string', 'Region'),
  page: { type: 'object', properties: { size: marked('integer', 'Size') } },
};
const tools = {
  echo: ECHO,
  routed: { ...ECHO, inputSchema: { type: 'object', properties } },
  weigh: { run: ({ text }) => said(String(text.length)) },
};

async function shop(era = 'legacy') {
  const project = await createProject();
  const upstream = await serveMcp(project, 'shop', { tools });
  /** @param written the arguments, as JSON */
  const call = (written = '{}', headers = {}, name = 'shop__echo') => {
    const [body, standard] = rpc(era, 'tools/call', { name, arguments: 'HERE' });
    return project.client.post(
      '/mcp',
      JSON.stringify(body).replace('"HERE"', () => written),
      { ...standard, ...headers },
    );
  };
  return { ...project, upstream, call };
}

const outcome = ({ status, body }) => [status, body.error?.code];

describe.each(ERAS)('a %s request', (era) => {
  test('in a batch is refused, and none of the batch runs', async () => {
    const project = await shop(era);
    const [body, headers] = rpc(era, 'tools/call', { name: 'shop__echo' });
    for (const path of PATHS)
      for (const batch of [
        '[]',
        JSON.stringify([body]),
        `\uFEFF\n ${JSON.stringify([body, { ...body, id: 2 }])}`,
      ]) {
        const reply = await project.client.post(path, batch, headers);
        expect([...outcome(reply), reply.body.error.message]).toEqual([
          400,
          -32600,
          expect.stringContaining('batches'),
        ]);
      }
    expect([project.upstream.calls(), await permitsOf(project)]).toEqual([[], []]);
  });

  test('is refused if a header says other than its body', async () => {
    const { call, upstream } = await shop(era);
    for (const headers of [
      { 'mcp-name': 'shop__other' },
      { 'mcp-name': '=?base64?!?=' },
      { 'mcp-method': 'tools/list' },
    ])
      expect(outcome(await call('{}', headers))).toEqual([400, -32020]);
    expect(upstream.calls()).toEqual([]);
    expect(outcome(await call('{}', { 'mcp-name': `=?base64?${btoa('shop__echo')}?=` }))).toEqual([
      200,
      undefined,
    ]);
  });

  test('has its Mcp-Param headers held to its arguments, and written afresh for the server', async () => {
    const { call, upstream } = await shop(era);
    const routed = (headers, args = { region: 'é', page: { size: 5 } }) =>
      call(JSON.stringify(args), headers, 'shop__routed');
    const right = { 'mcp-param-region': '=?base64?w6k=?=', 'mcp-param-size': '5' };
    for (const wrong of [
      { 'mcp-param-region': 'eu' },
      { 'mcp-param-size': '6' },
      { 'mcp-param-region': '=?base64?w6k?=' },
    ])
      expect(outcome(await routed({ ...right, ...wrong }))).toEqual([400, -32020]);
    expect(outcome(await routed(right, {}))).toEqual([400, -32020]);
    expect(upstream.calls()).toEqual([]);

    expect((await routed({ ...right, 'mcp-param-other': 'x' })).body.result.isError).toBeUndefined();
    const { headers } = upstream.received.findLast(({ method }) => method === 'tools/call');
    expect(
      Object.fromEntries(Object.entries(headers).filter(([name]) => name.startsWith('mcp-param'))),
    ).toEqual(right);
    expect(outcome(await routed({}))).toEqual(era === 'modern' ? [400, -32020] : [200, undefined]);
  });

  test('is refused rather than changed, if a parser would round a number or drop a key', async () => {
    const { call, upstream } = await shop(era);
    for (const [written, words] of [
      ['{"id":9007199254740993}', 'Send it as a string'],
      ['{"deep":[{"id":-18446744073709551616}]}', 'Send it as a string'],
      ['{"n":1e400}', 'Send it as a string'],
      ['{"amount":1,"amount":500}', 'amount: appears twice'],
      ['{"amount":1,"\\u0061mount":500}', 'amount: appears twice'],
    ]) {
      const { status, body } = await call(written);
      expect([status, body.error.message]).toEqual([400, expect.stringContaining(words)]);
    }
    expect(upstream.calls()).toEqual([]);
    const exact = '{"id":9007199254740991,"text":"9007199254740993","__proto__":{"a":0.1}}';
    await call(exact);
    expect(upstream.received.at(-1).text).toContain(exact);
  });

  test('may hold 4 MiB of arguments, and no more', async () => {
    const { call } = await shop(era);
    const weigh = (size) => call(`{"text":"${'a '.repeat(size / 2)}"}`, {}, 'shop__weigh');
    expect((await weigh(4 * MIB - 12)).body.result).toMatchObject(said(String(4 * MIB - 12)));
    expect((await weigh(4 * MIB)).body.result).toMatchObject({ isError: true });
    const huge = await weigh(5 * MIB);
    expect(outcome(huge)).toEqual([413, -32000]);
    expect(huge.body.error.message).toMatch(/did not run.*arguments may come to 4 MiB/);
  });

  test("from a foreign page is refused, and from one of Keel's own is not", async () => {
    const { call, client, upstream } = await shop(era);
    for (const origin of ['https://elsewhere.example', 'null', 'http://127.0.0.1:1'])
      expect(outcome(await call('{}', { origin }))).toEqual([403, -32000]);
    expect(upstream.calls()).toEqual([]);
    expect((await call('{}', { origin: client.url })).status).toBe(200);
  });

  test('gets nothing but a 401 once its key is revoked, whatever it asks', async () => {
    const project = await shop(era);
    const session = era === 'legacy' ? await beginSession(project.client) : {};
    await succeeded(project.admin.post(`/v1/api-keys/${project.client.id}/revoke`));
    const requests = [
      ...['server/discover', 'ping', 'tools/list', 'prompts/list', 'resources/list', 'absent'].map((method) =>
        rpc(era, method),
      ),
      rpc(era, 'initialize', INITIALIZE),
      rpc(era, 'subscriptions/listen', { notifications: {} }),
      ...['shop__echo', 'shop__absent', 'echo', 'search', 'execute'].map((name) =>
        rpc(era, 'tools/call', { name }),
      ),
      rpc(era, 'tools/call', { name: 'shop__echo', requestState: 'x' }),
      rpc(era, 'resources/read', { uri: 'a:b' }),
      [{ jsonrpc: '2.0', method: 'notifications/initialized' }, {}],
    ];
    for (const caller of [project.client, new Client(project.client.url)])
      for (const path of PATHS)
        for (const [body, headers] of requests) {
          const reply = await caller.post(path, body, { ...headers, ...(path === '/mcp' && session) });
          expect(outcome(reply), `${path} ${JSON.stringify(body)}`).toEqual([401, -32000]);
        }
    expect(project.upstream.calls()).toEqual([]);
  });
});

test('a malformed message gets a JSON-RPC error that names the fault', async () => {
  const { client } = await shop();
  const call = (params) => rpc('legacy', 'tools/call', params);
  for (const [[body, headers], status, code, words] of [
    [['{"jsonrpc":'], 400, -32700, 'not valid'],
    [[''], 400, -32600, 'JSON object'],
    [[{ id: 1, method: 'ping' }], 400, -32600, 'JSON-RPC'],
    [call({}), 200, -32602, 'params.name: is required'],
    [call({ name: 'shop__echo', arguments: '{}' }), 200, -32602, 'params.arguments: expected an object'],
    [rpc('legacy', 'constructor'), 200, -32601, 'constructor'],
    [rpc('modern', 'ping'), 404, -32601, 'ping'],
    [[rpc('legacy', 'ping')[0], { 'mcp-protocol-version': '2020-01-01' }], 400, -32022, '2020-01-01'],
  ]) {
    const reply = await client.post('/mcp', body, headers);
    expect([...outcome(reply), reply.body.error.message]).toEqual([
      status,
      code,
      expect.stringContaining(words),
    ]);
  }
});

test("a session that is unknown, altered or another's gets 404 with -32001", async () => {
  const project = await shop();
  const session = await beginSession(project.client);
  const [id, [ping]] = [session['mcp-session-id'], rpc('legacy', 'ping')];
  expect(outcome(await project.client.post('/mcp', ping, session))).toEqual([200, undefined]);
  for (const [caller, path, given] of [
    [project.client, '/mcp', 'unknown'],
    [project.client, '/mcp', `X${id.slice(1)}`],
    [project.client, '/mcp/search', id],
    [await project.key('client'), '/mcp', id],
  ])
    for (const method of ['POST', 'GET', 'DELETE']) {
      const reply = await caller.send(method, path, method === 'POST' ? ping : undefined, {
        ...ACCEPT,
        'mcp-session-id': given,
      });
      expect(outcome(reply)).toEqual([404, -32001]);
    }
  expect((await project.client.send('DELETE', '/mcp', undefined, session)).status).toBe(405);
  expect((await project.client.get('/mcp', ACCEPT)).status).toBe(405);
});

test('a call needs no handshake and no special header, as from curl', async () => {
  const { client } = await shop();
  const body = {
    jsonrpc: '2.0',
    id: 'a',
    method: 'tools/call',
    params: { name: 'shop__echo', arguments: { n: 1 } },
  };
  expect((await client.post('/mcp', body)).body).toMatchObject({ id: 'a', result: said('{"n":1}') });
});

test('an endpoint is served with a trailing slash, and a near miss is told the endpoints', async () => {
  const { client } = await shop();
  const [list] = rpc('legacy', 'tools/list');
  for (const path of PATHS) {
    const { result } = await succeeded(client.post(path, list));
    for (const end of ['/', '/?a=b/'])
      expect((await client.post(path + end, list)).body.result).toEqual(result);
  }
  for (const path of ['/v1/mcp', '/api/mcp/', '/sse', '/mcp/sse', '/mcp/shop', '/mcp/mcp', '/']) {
    const { status, body } = await client.post(path, list);
    expect([status, body.error.message]).toEqual([404, expect.stringContaining('/mcp/servers/<slug>')]);
  }
  expect((await client.get('/sse')).body.error.message).toContain('streamable HTTP at /mcp');
  expect((await client.get('/v1/absent')).body.error.message).toBe('No such route: GET /v1/absent');
});

test('a malformed Authorization header is called so, and is not repeated', async () => {
  const { client } = await createProject();
  for (const [authorization, words] of [
    [client.token, 'does not begin with "Bearer "'],
    [`Bearer Bearer ${client.token}`, 'has a space in it'],
    ['Bearer ', 'nothing follows "Bearer"'],
  ]) {
    const reply = await new Client(client.url).post('/mcp', rpc('legacy', 'ping')[0], { authorization });
    expect([reply.status, reply.body.error.message]).toEqual([
      401,
      expect.stringMatching(`malformed: .*${words}`),
    ]);
    expect(reply.text).not.toContain(client.token);
  }
});
