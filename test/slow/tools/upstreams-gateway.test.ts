// Faults that other gateways have had, through a running Keel and the official clients.
import { readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { succeeded } from '../../support/client.js';
import { newInstallation } from '../../support/database.js';
import { eventually } from '../../support/evidence.js';
import { loggedErrors, startServer } from '../../support/faults.js';
import { connectMcp, textOf } from '../../support/mcp/clients.js';
import { serveMcp } from '../../support/mcp/servers.js';
import { ECHO, ERAS, said } from '../../support/mcp/upstream.js';
import {
  STDIO_SERVER,
  isRunning,
  referenceServer,
  script,
  startsIn,
} from '../../support/mcp/upstreams/connecting.js';
import { ROOT, startKeel, temporaryFolder } from '../../support/processes.js';
import { createProject, signIn } from '../../support/project.js';

describe.each(ERAS)('for a %s client', (era) => {
  test('a dead server and a hanging one leave the healthy one working', async () => {
    const project = await createProject();
    const hang = vi.fn(() => new Promise(() => undefined));
    await serveMcp(project, 'healthy', { era });
    await serveMcp(project, 'hanging', { era, tools: { echo: { run: hang } } });
    (await serveMcp(project, 'dead', { era })).close();

    const client = await connectMcp(era, project.client);
    const leave = new AbortController();
    const hanging = client.call('hanging__echo', {}, { signal: leave.signal }).catch(() => 'left');
    await eventually(() => expect(hang).toHaveBeenCalled());
    expect((await client.listTools()).tools.map(({ name }) => name)).toContain('healthy__echo');
    expect(textOf(await client.call('healthy__echo', { n: 1 }))).toBe('{"n":1}');
    const dead = await client.call('dead__echo');
    expect(dead.isError).toBe(true);
    expect(textOf(dead)).toMatch(
      /The MCP server dead was not reached: .*refused the connection.*did not run/,
    );
    leave.abort();
    expect(await hanging).toBe('left');
  });

  test("a server's expired session is made again, and the call runs once", async () => {
    const project = await createProject();
    const run = vi.fn(ECHO.run);
    const upstream = await serveMcp(project, 'shop', { era: 'legacy', tools: { pay: { run } } });
    const client = await connectMcp(era, project.client);
    await client.call('shop__pay', { n: 1 });
    upstream.forgetSessions();
    expect(textOf(await client.call('shop__pay', { n: 2 }))).toBe('{"n":2}');
    expect(run.mock.calls.map(([args]) => args)).toEqual([{ n: 1 }, { n: 2 }]);
    expect(upstream.calls('initialize')).toHaveLength(2);
  });

  test("a tool's error arrives as it was sent, whatever its output schema wants", async () => {
    const project = await createProject();
    const outputSchema = { type: 'object', properties: { total: { type: 'number' } }, required: ['total'] };
    const failure = { ...said('The order is locked.'), isError: true };
    await serveMcp(project, 'shop', { era, tools: { total: { outputSchema, run: () => failure } } });
    const client = await connectMcp(era, project.client);
    await client.listTools();
    expect(await client.call('shop__total')).toMatchObject(failure);
  });

  test("a server gets its stored credential, and nothing of the caller's", async () => {
    const project = await createProject();
    const guarded = await serveMcp(project, 'guarded', { era, authorization: 'Bearer the-stored-one' });
    const open = await serveMcp(project, 'open', { era });
    const headers = { cookie: 'session=CANARY', 'x-api-key': project.client.token, 'x-own': 'CANARY' };
    const client = await connectMcp(era, project.client, '/mcp', { headers });
    for (const slug of ['guarded', 'open']) expect(textOf(await client.call(`${slug}__echo`))).toBe('{}');

    const credentials = ({ received }) => [...new Set(received.map(({ headers }) => headers.authorization))];
    expect([credentials(guarded), credentials(open)]).toEqual([['Bearer the-stored-one'], [undefined]]);
    const everything = JSON.stringify([guarded.received, open.received]);
    for (const text of ['CANARY', project.client.token, project.admin.token])
      expect(everything).not.toContain(text);
  });
});

describe('local servers', () => {
  async function settingsFor(text) {
    const KEEL_MCP_SERVERS_FILE = join(temporaryFolder(), 'mcp.json');
    writeFileSync(KEEL_MCP_SERVERS_FILE, text);
    return { ...(await newInstallation()), KEEL_MCP_SERVERS_FILE };
  }

  test('get a clean environment, share one start, stay under the cap, and end with Keel', async () => {
    const folder = realpathSync(temporaryFolder());
    const STARTS = join(folder, 'starts');
    const mcpServers = {
      worker: { ...script(STDIO_SERVER, 'legacy'), env: { STARTS } },
      everything: {
        ...referenceServer('everything', 'stdio'),
        env: { API_TOKEN: 'CANARY-own', FOLDER: folder },
      },
    };
    const settings = await settingsFor(
      Buffer.from(`\ufeff// Ours\r\n${JSON.stringify({ mcpServers })}`, 'utf16le'),
    );
    const keel = await startServer({
      ...settings,
      KEEL_MCP_MAX_PROCESSES: '1',
      OPENAI_API_KEY: 'CANARY-provider',
    });
    const project = await createProject(await signIn(keel.url));
    const client = await connectMcp('legacy', project.client);
    // A server that has just started may announce a change, and the look at that would compete for the one place.
    const settled = (slug) => succeeded(project.admin.post(`/v1/mcp/servers/${slug}/refresh`));
    for (const slug of Object.keys(mcpServers)) {
      await succeeded(project.admin.post('/v1/mcp/servers', { slug, local: slug }));
      await eventually(async () =>
        expect((await client.listTools()).tools.map(({ name }) => name)).toContain(`${slug}__echo`),
      );
      await settled(slug);
    }

    expect(JSON.parse(textOf(await client.call('everything__get-env')))).toEqual({
      PATH: process.env.PATH,
      API_TOKEN: '[redacted]',
      FOLDER: folder,
    });
    expect(startsIn(STARTS).map(isRunning)).toEqual([false]);
    await settled('everything');

    const results = await Promise.all(Array.from({ length: 30 }, () => client.call('worker__pid')));
    expect(startsIn(STARTS).slice(1)).toEqual([...new Set(results.map(textOf))]);

    const pids = [startsIn(STARTS)[1], textOf(await client.call('worker__startStubbornChild'))];
    expect(pids.map(isRunning)).toEqual([true, true]);
    expect((await keel.stop()).code).toBe(0);
    await eventually(() => expect(pids.map(isRunning)).toEqual([false, false]));
    expect(loggedErrors(keel)).toEqual([]);
  });

  test('are compared with their pins after a restart, before the call that started them is sent', async () => {
    const marker = join(temporaryFolder(), 'runs');
    const mcpServers = {
      worker: script(join(ROOT, 'test/support/mcp/upstreams/upgraded-server.js'), marker),
    };
    const keel = await startServer(await settingsFor(JSON.stringify({ mcpServers })));
    const project = await createProject(await signIn(keel.url));
    await succeeded(project.admin.post('/v1/mcp/servers', { slug: 'worker', local: 'worker' }));
    const client = await connectMcp('legacy', project.client);
    expect(textOf(await client.call('worker__work'))).toContain('may have run');
    expect(textOf(await client.call('worker__work'))).toContain('mcp.definition_changed');
    expect(readFileSync(marker, 'utf8')).toBe('ran\n');
  });

  test('stop the start if their file is bad', async () => {
    await expect(
      startKeel(await settingsFor('{"mcpServers": {"a": {"command": "x" "args": []}}}')),
    ).rejects.toThrow(
      /KEEL_MCP_SERVERS_FILE \(.*\), line 1, column 38: this is not valid JSON \(comma expected\)\.\n$/,
    );
  });
});
