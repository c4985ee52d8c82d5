import { describe, expect, test } from 'vitest';
import { sessionsOf, setCapture } from '../../../support/capture.js';
import { eventually } from '../../../support/evidence.js';
import { connectMcp, textOf } from '../../../support/mcp/clients.js';
import { rpc } from '../../../support/mcp/messages.js';
import { amountAbove, permitsOf } from '../../../support/mcp/permits.js';
import { serveMcp } from '../../../support/mcp/servers.js';
import { heldTool } from '../../../support/mcp/tools.js';
import { ECHO, ERAS, said } from '../../../support/mcp/upstream.js';
import { createProject } from '../../../support/project.js';

const namesOf = async (client) => (await client.listTools()).tools.map(({ name }) => name);
const forbidding = (value) => ({ if: { field: 'attrs.tool', op: 'eq', value }, action: 'deny' });

describe.each(ERAS)('a %s client', (era) => {
  test('lists and calls the same-named tools of a server of each era', async () => {
    const project = await createProject();
    const upstreams = await Promise.all(ERAS.map((each) => serveMcp(project, each, { era: each })));
    const client = await connectMcp(era, project.client);

    expect(await namesOf(client)).toEqual(['legacy__echo', 'modern__echo']);
    for (const slug of ERAS)
      expect(textOf(await client.call(`${slug}__echo`, { slug }))).toBe(`{"slug":"${slug}"}`);
    expect(upstreams.map((each) => each.calls())).toMatchObject(
      ERAS.map((slug) => [{ name: 'echo', arguments: { slug } }]),
    );
  });

  test("sees one server under its own names, with that server's instructions and capabilities", async () => {
    const project = await createProject();
    await serveMcp(project, 'shop', {
      tools: { a__b: ECHO },
      capabilities: { tools: {} },
      instructions: 'Be brief.',
    });
    await serveMcp(project, 'other');
    const client = await connectMcp(era, project.client, '/mcp/servers/shop');

    expect(await namesOf(client)).toEqual(['a__b']);
    expect(textOf(await client.call('a__b'))).toBe('{}');
    await expect(client.call('other__echo')).rejects.toMatchObject({ code: -32602 });
    expect([client.getInstructions(), client.getServerCapabilities()]).toEqual([
      'Be brief.',
      { tools: { listChanged: true } },
    ]);
    expect(textOf(await (await connectMcp(era, project.client)).call('shop__a__b'))).toBe('{}');
    const missing = await project.client.post('/mcp/servers/shap', ...rpc(era, 'tools/list'));
    expect([missing.status, missing.body.error.message]).toEqual([404, expect.stringContaining('"shap"')]);
  });

  test('gets definitions and results whole, as JSON, with what no SDK knows', async () => {
    const project = await createProject();
    const definition = { inputSchema: { type: 'object', 'x-own': 1 }, _meta: { a: 1 }, novel: [null] };
    const result = {
      content: [
        { type: 'hologram', depth: 3 },
        { type: 'text', text: 'é\0', novel: 1 },
      ],
      novel: {},
      _meta: { b: 2 },
    };
    await serveMcp(project, 'shop', { tools: { odd: { ...definition, run: () => result } } });

    const listed = (await project.client.post('/mcp', ...rpc(era, 'tools/list'))).body.result;
    expect(listed.tools).toEqual([{ name: 'shop__odd', ...definition }]);
    expect(listed.cacheScope).toBe(era === 'modern' ? 'private' : undefined);
    const called = (await project.client.post('/mcp', ...rpc(era, 'tools/call', { name: 'shop__odd' }))).body
      .result;
    expect(called).toMatchObject(result);
    expect(called.resultType).toBe(era === 'modern' ? 'complete' : undefined);
  });

  test('gets a list as structured content in the shape that its era allows', async () => {
    const project = await createProject();
    const run = () => ({ ...said('[1]'), structuredContent: [1] });
    await serveMcp(project, 'shop', { tools: { ids: { outputSchema: { type: 'array' }, run } } });
    const client = await connectMcp(era, project.client);
    await client.listTools();
    expect((await client.call('shop__ids')).structuredContent).toEqual(
      era === 'legacy' ? { result: [1] } : [1],
    );
  });

  test('is not shown a forbidden tool when the server sends a notification before its list', async () => {
    const project = await createProject();
    const tools = ['open', 'secret'].map((name) => ({ name, inputSchema: { type: 'object' } }));
    const list = async (_, { log }) => log('info', { tools }).then(() => ({ tools }));
    await serveMcp(project, 'shop', { era: 'legacy', methods: { 'tools/list': list } });
    await project.addPolicy(forbidding('secret'));

    for (const path of ['/mcp', '/mcp/servers/shop']) {
      const { text } = await project.client.post(path, ...rpc(era, 'tools/list'));
      expect([text.includes('open'), text.includes('secret')]).toEqual([true, false]);
    }
  });

  test('can tell a denial from a missing tool, and each denial is recorded', async () => {
    const project = await createProject();
    const upstream = await serveMcp(project, 'shop', { tools: { echo: ECHO, secret: ECHO } });
    await project.addPolicy(forbidding('secret'), amountAbove(100, 'deny'));
    const client = await connectMcp(era, project.client);

    const denials = [await client.call('shop__secret'), await client.call('shop__echo', { amount: 101 })];
    const permits = await permitsOf(project);
    expect(permits.map(({ decision }) => decision)).toEqual(['deny', 'deny']);
    expect(denials).toMatchObject(
      permits.map(({ id }) => ({ isError: true, _meta: { 'keel/permit': { permit_id: id } } })),
    );
    for (const name of ['shop__absent', 'absent__echo', 'echo'])
      await expect(client.call(name)).rejects.toMatchObject({ code: -32602 });
    expect(upstream.calls()).toEqual([]);
  });

  test.each(ERAS)(
    "hears a %s server's progress, and its logs from the level that it chose",
    async (upstreamEra) => {
      const project = await createProject();
      const run = async (_, { progress, log }) => {
        await progress({ progress: 1, total: 2, message: 'half' });
        await log('info', 'routine');
        await log('error', 'grave');
        return said('done');
      };
      await serveMcp(project, 'shop', { era: upstreamEra, tools: { busy: { run } } });
      const client = await connectMcp(era, project.client);
      if (era === 'legacy') await client.setLoggingLevel('warning');
      const steps = [];
      const params = {
        name: 'shop__busy',
        _meta: era === 'modern' ? { 'io.modelcontextprotocol/logLevel': 'warning' } : {},
      };

      await client.callTool(params, ...(era === 'legacy' ? [undefined] : []), {
        onprogress: (step) => steps.push(step),
      });
      expect(steps).toEqual([{ progress: 1, total: 2, message: 'half' }]);
      expect(client.heard.map(({ params }) => params.data)).toEqual(['grave']);
    },
  );

  test.each(ERAS)('cancels a call at a %s server, and its permit is closed', async (upstreamEra) => {
    const [project, held, cancel] = [await createProject(), heldTool(), new AbortController()];
    await serveMcp(project, 'shop', { era: upstreamEra, tools: { slow: held.tool } });
    const call = (await connectMcp(era, project.client)).call('shop__slow', {}, cancel);
    await eventually(() => expect(held.begun).toBe(1));

    cancel.abort();
    await expect(call).rejects.toThrow(/abort/i);
    await eventually(() => expect(held.cancelled).toBe(1));
    await eventually(async () =>
      expect(await permitsOf(project)).toMatchObject([{ closure_status: expect.any(String) }]),
    );
  });

  test('finds a tool by a misspelt word and executes it, and finds no forbidden one', async () => {
    const project = await createProject();
    const tools = {
      refund_order: { ...ECHO, description: 'Gives money back' },
      refund_all: ECHO,
      ship: ECHO,
    };
    await serveMcp(project, 'shop', { tools });
    await project.addPolicy(forbidding('refund_all'));
    const client = await connectMcp(era, project.client, '/mcp/search');

    expect(await namesOf(client)).toEqual(['search', 'execute']);
    const found = await client.call('search', { keywords: ['refunt'] });
    const hit = {
      name: 'shop__refund_order',
      description: 'Gives money back',
      input_schema: { type: 'object' },
      score: expect.any(Number),
    };
    expect([found.structuredContent, found.content.map(({ text }) => JSON.parse(text))]).toEqual([
      { results: [hit] },
      [hit],
    ]);
    const inOneString = await client.call('search', { keywords: 'refund an order' });
    expect(inOneString.structuredContent).toEqual({ results: [hit] });
    for (const wrong of [{ query: 'refund' }, { keywords: [1] }, {}]) {
      const result = await client.call('search', wrong);
      expect([result.isError, textOf(result)]).toEqual([true, expect.stringContaining('"keywords"')]);
    }
    expect((await client.call('search', { keywords: [] })).content).toEqual([]);
    expect(textOf(await client.call('execute', { name: hit.name, arguments: { id: 7 } }))).toBe('{"id":7}');
    expect((await client.call('execute', { name: 'shop__refund_all', arguments: {} })).isError).toBe(true);
    for (const [tool, args, code] of [
      ['execute', { name: 'shop__absent', arguments: {} }, -32601],
      ['execute', { name: 'absent', arguments: {} }, -32601],
      ['shop__ship', {}, -32601],
      ['execute', { name: hit.name }, -32602],
    ])
      await expect(client.call(tool, args), JSON.stringify(args)).rejects.toMatchObject({ code });
  });
});

test("capture groups the calls of a legacy client's session", async () => {
  const project = await createProject();
  await serveMcp(project, 'shop');
  await setCapture(project, { mode: 'all' });
  const [one, other] = [
    await connectMcp('legacy', project.client),
    await connectMcp('legacy', project.client),
  ];
  for (const client of [one, other, one]) await client.call('shop__echo');
  expect((await sessionsOf(project, 3)).map(({ calls }) => calls).sort()).toEqual([1, 2]);
});
