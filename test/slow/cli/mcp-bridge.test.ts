import { once } from 'node:events';
import { Client as ModernClient } from '@modelcontextprotocol/client';
import { StdioClientTransport as ModernTransport } from '@modelcontextprotocol/client/stdio';
import { Client as LegacyClient } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport as LegacyTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { ElicitRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import { describe, expect, onTestFinished, test } from 'vitest';
import { succeeded } from '../../support/client.js';
import { newInstallation } from '../../support/database.js';
import { eventually } from '../../support/evidence.js';
import { textOf } from '../../support/mcp/clients.js';
import { serveMcp } from '../../support/mcp/servers.js';
import { ECHO, ERAS, said, startMcpUpstream } from '../../support/mcp/upstream.js';
import { KEEL, startKeel, temporaryFolder } from '../../support/processes.js';
import { createProject, signIn } from '../../support/project.js';
import { openTerminal } from './terminal.js';

const INFO = { name: 'test', version: '1.0.0' };
const QUESTION = {
  method: 'elicitation/create',
  params: { message: 'Who?', requestedSchema: { type: 'object', properties: { who: { type: 'string' } } } },
};
const LIST_CHANGED = 'notifications/tools/list_changed';

/** The official client of an era, which runs `keel mcp` as its server. */
async function throughBridge(era, { url, token }, ...flags) {
  const [isLegacy, capabilities] = [era === 'legacy', { elicitation: { form: {} } }];
  const client = isLegacy
    ? new LegacyClient(INFO, { capabilities })
    : new ModernClient(INFO, { capabilities, versionNegotiation: { mode: { pin: '2026-07-28' } } });
  client.setRequestHandler(isLegacy ? ElicitRequestSchema : 'elicitation/create', () => ({
    action: 'accept',
    content: { who: 'me' },
  }));
  const heard = [];
  client.fallbackNotificationHandler = async ({ method }) => void heard.push(method);
  const env = { HOME: temporaryFolder(), KEEL_BASE_URL: url, KEEL_API_KEY: token };
  const server = { command: process.execPath, args: [KEEL, 'mcp', ...flags], env, stderr: 'ignore' };
  await client.connect(new (isLegacy ? LegacyTransport : ModernTransport)(server));
  onTestFinished(() => client.close());
  const call = (name, args = {}, options = undefined) =>
    client.callTool({ name, arguments: args }, ...(isLegacy ? [undefined, options] : [options]));
  const names = async () => (await client.listTools()).tools.map(({ name }) => name);
  return Object.assign(client, { call, names, heard });
}

/** A tool that never answers, and says when it began and when it was cancelled. */
function endlessTool() {
  const seen = { began: 0, cancelled: 0 };
  async function run(_args, { signal, progress }) {
    seen.began++;
    await progress({ progress: 1, message: 'working' });
    await once(signal, 'abort');
    seen.cancelled++;
    return said('');
  }
  return { seen, tool: { run } };
}

test.each(ERAS)(
  'a %s client calls tools through it, with progress, questions and cancellation',
  async (era) => {
    const [project, endless] = [await createProject(), endlessTool()];
    const inputSchema = {
      type: 'object',
      properties: { region: { type: 'string', 'x-mcp-header': 'Region' } },
    };
    await serveMcp(project, 'shop', {
      tools: {
        echo: { ...ECHO, inputSchema },
        ask: { run: async (_args, { ask }) => said((await ask('who', QUESTION)).content.who) },
        endless: endless.tool,
      },
    });
    await project.addPolicy({ if: { field: 'arguments.region', op: 'eq', value: 'mars' }, action: 'deny' });
    const client = await throughBridge(era, project.client);

    expect(textOf(await client.call('shop__echo', { region: 'Zürich' }))).toBe('{"region":"Zürich"}');
    expect(await client.call('shop__echo', { region: 'mars' })).toMatchObject({ isError: true });
    expect(await client.names()).toEqual(
      expect.arrayContaining(['shop__echo', 'shop__ask', 'shop__endless']),
    );
    expect(textOf(await client.call('shop__ask'))).toBe('me');

    const cancellation = new AbortController();
    const onprogress = ({ message }) => message === 'working' && cancellation.abort();
    await expect(
      client.call('shop__endless', {}, { signal: cancellation.signal, onprogress }),
    ).rejects.toThrow();
    await eventually(() => expect(endless.seen).toEqual({ began: 1, cancelled: 1 }));

    await expect(client.call('shop__echo', { text: 'x'.repeat(5 * 1024 * 1024) })).rejects.toThrow(
      /did not run.*4 MiB/,
    );
    await expect(client.call('shop__echo', { id: 2 ** 60 })).rejects.toThrow('Send it as a string');
    expect(textOf(await client.call('shop__echo'))).toBe('{}');
  },
);

test('its options, or the URL of an endpoint, choose the search endpoint, or one server', async () => {
  const project = await createProject();
  await serveMcp(project, 'shop');
  const clients = [
    throughBridge('legacy', project.client, '--search'),
    throughBridge('modern', project.client, '--server', 'shop'),
    ...['/mcp', '/mcp/search/', '/mcp/servers/shop'].map((path) =>
      throughBridge('legacy', { url: project.client.url + path, token: project.client.token }),
    ),
  ];
  const names = await Promise.all(clients.map(async (client) => (await client).names()));
  expect(names).toEqual([['search', 'execute'], ['echo'], ['shop__echo'], ['search', 'execute'], ['echo']]);
});

test('clients of both eras outlive a restart of Keel, and a call that it cut short is not repeated', async () => {
  const env = { ...(await newInstallation()), KEEL_REQUIRE_FRESHNESS: 'true' };
  let keel = await startKeel(env);
  onTestFinished(() => keel.stop());
  const [project, endless] = [await createProject(await signIn(keel.url)), endlessTool()];
  await serveMcp(project, 'shop', { tools: { echo: ECHO, endless: endless.tool } });
  const clients = await Promise.all(ERAS.map((era) => throughBridge(era, project.client)));
  await clients[1].listen({ toolsListChanged: true });
  const cut = clients.map((client) => client.call('shop__endless').catch(({ message }) => message));
  await eventually(() => expect(endless.seen.began).toBe(2));

  expect(clients.flatMap(({ heard }) => heard)).not.toContain(LIST_CHANGED);
  await keel.stop('SIGKILL');
  for (const message of await Promise.all(cut))
    expect(message).toContain('may have run, and was not repeated');
  await expect(clients[0].call('shop__echo')).rejects.toThrow(/Cannot reach Keel at .* \(ECONNREFUSED\)/);

  keel = await startKeel({ ...env, KEEL_PORT: new URL(keel.url).port });
  for (const client of clients) expect(textOf(await client.call('shop__echo', { n: 1 }))).toBe('{"n":1}');
  expect(endless.seen.began).toBe(2);

  for (const { heard } of clients) await eventually(() => expect(heard).toContain(LIST_CHANGED));
  for (const { heard } of clients) heard.length = 0;
  let enabled = true;
  await eventually(async () => {
    await succeeded(project.admin.patch('/v1/mcp/servers/shop', { enabled: (enabled = !enabled) }));
    await new Promise((resolve) => setTimeout(resolve, 1500));
    for (const { heard } of clients) expect(heard).toContain(LIST_CHANGED);
  });
});

test('a session that has expired is opened again, with its subscriptions, and the call runs once', async () => {
  const standIn = await startMcpUpstream({ era: 'legacy' });
  const client = await throughBridge('legacy', { url: new URL(standIn.url).origin, token: 'keel_sk_any' });
  await client.subscribeResource({ uri: 'file:///a' });
  let runs = 0;
  standIn.tools.count = { run: () => said(String(++runs)) };

  standIn.forgetSessions();
  const results = await Promise.all([client.call('count'), client.call('count')]);
  expect(results.map(textOf).sort()).toEqual(['1', '2']);
  expect(standIn.calls('initialize')).toHaveLength(2);
  expect(standIn.calls('resources/subscribe')).toEqual([{ uri: 'file:///a' }, { uri: 'file:///a' }]);
  expect(client.heard).toContain(LIST_CHANGED);
});

describe('on raw standard input and output', () => {
  const line = (message) => `${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`;
  const params = { protocolVersion: '2025-06-18', capabilities: {}, clientInfo: INFO };
  const INITIALIZE = line({ id: 1, method: 'initialize', params });
  const repliesIn = (stdout) =>
    stdout
      .trimEnd()
      .split('\n')
      .map((each) => JSON.parse(each));

  test('it writes only protocol, passes over noise, and ends with its input', async () => {
    const project = await createProject();
    await serveMcp(project, 'shop');
    const { child, output, ended } = openTerminal({ KEEL_API_KEY: `${project.client.token}\n` }).start([
      'mcp',
    ]);
    const rest = line({ method: 'notifications/initialized' }) + line({ id: 'two', method: 'tools/list' });
    child.stdin.write(`not JSON\n{"a":1}\n${INITIALIZE.replace('\n', '\r\n')}${rest}`);
    await eventually(() => expect(output.stdout).toContain('"two"'));
    child.stdin.end();
    const { code, stdout } = await ended;
    expect(repliesIn(stdout)).toMatchObject([
      { id: 1, result: { protocolVersion: '2025-06-18' } },
      { id: 'two', result: { tools: [{ name: 'shop__echo' }] } },
    ]);
    expect(code).toBe(0);
  });

  test.concurrent.each([
    ['no key', {}, 'KEEL_API_KEY is not set'],
    ['a wrong key', { KEEL_API_KEY: 'keel_sk_CANARY' }, 'Keel refused the key in KEEL_API_KEY'],
    ['a key with a space in it', { KEEL_API_KEY: 'Bearer CANARY' }, 'holds a space'],
    ['an address that is none', { KEEL_API_KEY: 'k', KEEL_BASE_URL: 'localhost' }, 'must look like'],
  ])('%s is a JSON-RPC error and a line on standard error', async (_what, env, problem) => {
    const { child, output, ended } = openTerminal(env).start(['mcp']);
    child.stdin.write(INITIALIZE);
    await eventually(() => expect(output.stdout).toContain('\n'));
    child.stdin.end();
    const { stdout, stderr } = await ended;
    expect(repliesIn(stdout)).toMatchObject([
      { id: 1, error: { message: expect.stringContaining(problem) } },
    ]);
    expect(stderr).toContain(problem);
    expect(stdout + stderr).not.toContain('CANARY');
  });
});
