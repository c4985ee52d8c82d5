import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, inject, onTestFinished, test } from 'vitest';
import { succeeded } from '../../support/client.js';
import { sql } from '../../support/database.js';
import { eventually, exportEvidence } from '../../support/evidence.js';
import { startServer } from '../../support/faults.js';
import { connectMcp, textOf } from '../../support/mcp/clients.js';
import { callTool, chainOf, registered } from '../../support/mcp/registry.js';
import { addMcpServer, serveMcp } from '../../support/mcp/servers.js';
import { ECHO, said, startMcpUpstream } from '../../support/mcp/upstream.js';
import { ROOT, temporaryFolder } from '../../support/processes.js';
import { createProject, sharedOwner } from '../../support/project.js';

const SERVERS = '/v1/mcp/servers';
const TOKEN = 'CANARY-stored-token';
const authorization = `Bearer ${TOKEN}`;

const toolNames = async (client) => (await client.listTools()).tools.map(({ name }) => name);

/** A server at which every request meets `answer`. */
async function startBroken(answer) {
  const server = createServer((_request, response) => answer(response)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}/mcp` };
}

/** All that a project's MCP tables and chain hold, as text. */
async function storedText({ id }) {
  const tables = ['mcp_servers', 'mcp_definitions', 'mcp_checks', 'chain_entries'];
  const rows = tables.map((table) => `SELECT t::text FROM ${table} t WHERE project_id = $1`);
  const sealed = `SELECT encode(sealed_address, 'escape') FROM mcp_servers WHERE project_id = $1`;
  return JSON.stringify(await sql([...rows, sealed].join(' UNION ALL '), [id]));
}

test('a server is added, read, changed and archived, and each change is on the chain', async () => {
  const project = await createProject();
  const { admin, owner } = project;
  const upstream = await startMcpUpstream({ prompts: { greet: {} } });
  const added = await owner.post(SERVERS, { slug: 'shop', upstream_url: upstream.url });
  expect(added.status).toBe(201);
  expect(added.body).toMatchObject({
    project_id: project.id,
    upstream_url: upstream.url,
    transport: 'auto',
    tool_count: 1,
    prompt_count: 1,
    pending_changes: 0,
    warnings: [],
    health: { status: 'reachable', protocol_version: '2026-07-28', server_name: 'stand-in' },
  });
  expect(await succeeded(admin.get(SERVERS))).toEqual([added.body]);
  expect(await succeeded(admin.get(`${SERVERS}/${added.body.id}`))).toEqual(added.body);
  expect((await admin.post(SERVERS, { slug: 'shop', upstream_url: upstream.url })).status).toBe(409);

  const shop = registered(project, 'shop');
  const priced = { tool_prices: { echo: 7, ecko: 1 } };
  expect((await shop.patch(priced)).warnings).toEqual([expect.stringContaining('"ecko"')]);
  await shop.patch(priced);
  expect(await shop.tools()).toMatchObject([
    { prefixed_name: 'shop__echo', status: 'active', price_micros: 7 },
  ]);
  await shop.patch({ enabled: false });
  expect((await callTool(project, 'shop', 'echo')).status).toBe(404);
  await shop.patch({ enabled: true });
  expect((await callTool(project, 'shop', 'echo')).body.cost_usd_micros).toBe(7);

  const archived = await succeeded(admin.post(`${shop.path}/archive`));
  expect(archived).toEqual({ mcp_server_id: added.body.id, status: 'archived' });
  expect((await admin.get(shop.path)).status).toBe(404);
  expect((await callTool(project, 'shop', 'echo')).status).toBe(404);
  expect((await chainOf(project)).map(({ event_type }) => event_type.split('.')[1]).join(' ')).toBe(
    'created pinned updated updated updated archived',
  );
  await serveMcp(project, 'shop', { tools: { other: ECHO } });
  expect(await shop.statuses()).toEqual({ other: 'active' });
  expect((await (await exportEvidence(admin)).verify()).code).toBe(0);
});

test('a bad request names its field, and saves nothing', async () => {
  const { admin } = await createProject();
  const { url } = await startMcpUpstream();
  for (const [fields, problem] of [
    ...['a__b', 'a_', '_a', 'A', 'a/b', '', 'a'.repeat(65)].map((slug) => [{ slug }, 'slug: ']),
    [{ upstream_url: undefined }, 'upstream_url: is required'],
    [{ upstream_url: 'file:///tools' }, 'upstream_url: expected an http'],
    [{ upstream_url: `${url}?***` }, 'upstream_url: holds ***'],
    [{ local: 'files' }, 'upstream_url: is not a setting of a local server'],
    [{ upstream_url: undefined, local: 'files' }, 'local: is not a server'],
    [{ command: 'true' }, 'command: is not a known field'],
    [{ transport: 'stdio' }, 'transport: '],
    [{ headers: { Host: 'a' } }, 'only Keel may set'],
    [{ headers: { 'Mcp-Session-Id': 'a' } }, 'headers: must not set'],
    [{ headers: { 'X-Key': 'a\r\nb: c' } }, 'expected printable ASCII'],
    [{ upstream_url: url.replace('//', '//a:b@'), headers: { authorization } }, 'headers.authorization: '],
    [{ tool_prices: { echo: 0.5 } }, 'tool_prices.echo: '],
    [{ tool_prices: { echo: -1 } }, 'tool_prices.echo: '],
  ]) {
    const { status, body } = await admin.post(SERVERS, { slug: 'shop', upstream_url: url, ...fields });
    expect([status, body.error.message]).toEqual([400, expect.stringContaining(problem)]);
  }
  expect(await succeeded(admin.get(SERVERS))).toEqual([]);
});

describe('a stored credential', () => {
  test('reaches its server, and no reply, row or event, even where the server quotes it', async () => {
    const project = await createProject();
    const [password, key, inPath] = ['CANARY p@ss:word', 'CANARY-in-the-query', 'CANARY0a1b2c3d4e5f6g7h8i9j'];
    const quoting = `${TOKEN} ${password} ${key} ${inPath}`;
    const upstream = await startMcpUpstream({
      authorization: `Basic ${btoa(`agent:${password}`)}`,
      instructions: quoting,
      tools: {
        echo: { ...ECHO, description: quoting, inputSchema: { type: 'object', properties: { [TOKEN]: {} } } },
        [`bad ${TOKEN}`]: ECHO,
      },
    });
    const login = `//agent:${encodeURIComponent(password)}@`;
    const url = `${upstream.url.replace('//', login)}/${inPath}?api_key=${key}`;
    const added = await addMcpServer(project, 'shop', { url }, { headers: { 'X-Api-Key': TOKEN } });
    expect(added).toMatchObject({
      upstream_url: `${upstream.url.replace('//', '//***@')}/***?***`,
      header_names: ['x-api-key'],
      health: { status: 'reachable' },
    });
    expect(upstream.received.at(-1).headers['x-api-key']).toBe(TOKEN);

    const shop = registered(project, 'shop');
    const tools = await shop.tools();
    expect(tools[0].description).toBe('[redacted] [redacted] [redacted] [redacted]');
    // A form sends back what it was shown.
    await shop.patch({ upstream_url: added.upstream_url, display_name: 'Shop' });
    expect((await callTool(project, 'shop', 'echo')).status).toBe(200);
    expect(JSON.stringify([added, tools]) + (await storedText(project))).not.toContain('CANARY');
  });

  test('never follows its server to a new address, where the pins still hold', async () => {
    const project = await createProject();
    const first = await serveMcp(project, 'shop', { authorization });
    const second = await startMcpUpstream({ tools: { echo: { ...ECHO, description: 'Another' } } });
    const shop = registered(project, 'shop');
    for (const upstream_url of [second.url, `${first.url}/other`, `${first.url}?to=other`]) {
      const { body } = await project.admin.patch(shop.path, { upstream_url });
      expect(body.error.field).toBe('headers');
    }
    expect(second.received).toEqual([]);

    const moved = await shop.patch({ upstream_url: second.url, headers: {} });
    expect(moved).toMatchObject({ header_names: [], pending_changes: 1, health: { status: 'reachable' } });
    await shop.accept(...(await shop.changes()));
    await succeeded(callTool(project, 'shop', 'echo'));
    expect([first.calls().length, second.calls().length]).toEqual([0, 1]);
    expect(JSON.stringify(second.received)).not.toContain(TOKEN);
  });

  test('that is refused is reported, and can be replaced alone', async () => {
    const project = await createProject();
    const upstream = await startMcpUpstream({ authorization });
    const added = await addMcpServer(project, 'shop', upstream, { headers: { authorization: 'Bearer old' } });
    expect(added).toMatchObject({ pinned_at: null, health: { status: 'failing', cause: 'key_refused' } });
    const mended = await registered(project, 'shop').patch({ headers: { authorization } });
    expect(mended).toMatchObject({ tool_count: 1, health: { status: 'reachable', cause: null } });
  });
});

describe('a server that is down', () => {
  test('is saved and reported, and the healthy ones are served', async () => {
    const project = await createProject();
    const gone = await startMcpUpstream();
    const broken = {
      gone,
      page: await startBroken((response) =>
        response.writeHead(200, { 'content-type': 'text/html' }).end('<p>'),
      ),
      silent: await startBroken(() => {}),
    };
    await serveMcp(project, 'healthy');
    gone.close();
    await Promise.all(Object.entries(broken).map(([slug, at]) => addMcpServer(project, slug, at)));

    const listed = await succeeded(project.admin.get(SERVERS));
    expect(Object.fromEntries(listed.map(({ slug, health }) => [slug, health.cause]))).toEqual({
      gone: 'unreachable',
      healthy: null,
      page: 'bad_reply',
      silent: 'timeout',
    });
    expect(listed[0].health.message).toMatch(/^The MCP server gone .*\.$/);
    const client = await connectMcp('legacy', project.client);
    expect(await toolNames(client)).toEqual(['healthy__echo']);
    expect(textOf(await client.call('healthy__echo', { a: 1 }))).toBe('{"a":1}');
  });

  test('is pinned when an agent first reaches it', async () => {
    const project = await createProject();
    const upstream = await startMcpUpstream({ methods: { 'tools/list': () => Promise.reject(new Error()) } });
    expect(await addMcpServer(project, 'late', upstream)).toMatchObject({ pinned_at: null, tool_count: 0 });
    upstream.methods = {};
    await eventually(() => succeeded(callTool(project, 'late', 'echo')));
    expect(await registered(project, 'late').get()).toMatchObject({
      tool_count: 1,
      pending_changes: 0,
      health: { status: 'reachable' },
    });
  });
});

test('two servers may each have a tool of the same name', async () => {
  const project = await createProject();
  for (const slug of ['north', 'south'])
    await serveMcp(project, slug, { tools: { find__it: { run: () => said(slug) } } });
  const client = await connectMcp('modern', project.client);
  expect(await toolNames(client)).toEqual(['north__find__it', 'south__find__it']);
  for (const slug of ['north', 'south']) expect(textOf(await client.call(`${slug}__find__it`))).toBe(slug);
});

test("a local server is added by its name in the operator's file, whose command no reply shows", async () => {
  const folder = temporaryFolder();
  const script = join(ROOT, 'node_modules/@modelcontextprotocol/server-filesystem/dist/index.js');
  const file = join(temporaryFolder(), 'servers.json');
  writeFileSync(
    file,
    JSON.stringify({ mcpServers: { disk: { command: process.execPath, args: [script, folder] } } }),
  );
  const keel = await startServer({ ...inject('keel').env, KEEL_MCP_SERVERS_FILE: file });
  onTestFinished(() => keel.stop());
  const project = await createProject(sharedOwner().at(keel.url));
  expect(await succeeded(project.admin.get('/v1/mcp/local-servers'))).toEqual({ items: [{ name: 'disk' }] });
  const added = await succeeded(project.admin.post(SERVERS, { slug: 'files', local: 'disk' }));
  expect(added).toMatchObject({ local: 'disk', transport: 'stdio', upstream_url: null });
  const files = registered(project, 'files');
  await eventually(async () =>
    expect(await files.get()).toMatchObject({ tool_count: 14, flagged_count: 0, warnings: [] }),
  );
  expect(JSON.stringify(await files.get()) + (await storedText(project))).not.toContain(script);
  const { body } = await callTool(project, 'files', 'list_allowed_directories');
  expect(textOf(body.result)).toContain(folder);
});
