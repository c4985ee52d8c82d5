import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { succeeded } from '../../support/client.js';
import { newInstallation } from '../../support/database.js';
import { connectMcp, textOf } from '../../support/mcp/clients.js';
import { serveMcp } from '../../support/mcp/servers.js';
import { startMcpUpstream } from '../../support/mcp/upstream.js';
import { ROOT, startKeel, temporaryFolder } from '../../support/processes.js';
import { createProject, signIn } from '../../support/project.js';
import { openTerminal, ownersTerminal } from './terminal.js';

const FILESYSTEM = join(ROOT, 'node_modules/@modelcontextprotocol/server-filesystem/dist/index.js');
const slugsOf = async ({ admin }) => (await succeeded(admin.get('/v1/mcp/servers'))).map(({ slug }) => slug);
const statusesIn = ({ stdout }) => JSON.parse(stdout).items.map(({ name, status }) => `${name} ${status}`);

test("a client's servers, remote and local, come to be served by Keel, by following what the import prints", async () => {
  const installation = await newInstallation();
  let server = await startKeel(installation);
  onTestFinished(() => server.stop());
  const project = await createProject(await signIn(server.url));
  const upstream = await startMcpUpstream({ authorization: 'Bearer CANARY-of-the-shop' });
  const { keel, write, folder } = openTerminal({
    KEEL_BASE_URL: server.url,
    KEEL_TOKEN: project.admin.token,
    SHOP: 'CANARY-of-the-shop',
  });
  const source = JSON.stringify({
    mcpServers: {
      'My Shop': {
        command: 'npx',
        args: ['-y', 'mcp-remote', upstream.url, '--header', 'Authorization:${AUTH}'],
        env: { AUTH: 'Bearer ${SHOP}' },
      },
      files: { command: process.execPath, args: [FILESYSTEM, folder], env: { SECRET: 'CANARY' } },
      old: { command: 'old', disabled: true },
      keel: { command: 'keel', args: ['mcp'] },
    },
  });
  write('claude_desktop_config.json', source);
  const serversFile = join(folder, '.config/keel/mcp-servers.json');

  const dry = await keel('mcp import claude_desktop_config.json --dry-run');
  expect(dry).toContain('My Shop: would be added as my-shop\n');
  expect([existsSync(serversFile), await slugsOf(project)]).toEqual([false, []]);

  const first = await keel('mcp import claude_desktop_config.json');
  expect(first).toContain('My Shop: added as my-shop\n    my-shop answers, and serves 1 tool.\n');
  expect(first).toContain(`Restart it with KEEL_MCP_SERVERS_FILE=${serversFile}`);
  expect(statSync(serversFile).mode & 0o777).toBe(0o600);
  const written = readFileSync(serversFile, 'utf8');
  expect(Object.keys(JSON.parse(written).mcpServers)).toEqual(['files']);

  await server.stop();
  server = await startKeel({
    ...installation,
    KEEL_PORT: new URL(server.url).port,
    KEEL_MCP_SERVERS_FILE: serversFile,
  });
  const second = await keel('mcp import claude_desktop_config.json');
  expect(second).toContain('My Shop: is already in Keel as my-shop\n');
  expect(second).toContain('files: added\n');
  expect(await slugsOf(project)).toEqual(['files', 'my-shop']);
  expect(readFileSync(serversFile, 'utf8')).toBe(written);
  expect(readFileSync(join(folder, 'claude_desktop_config.json'), 'utf8')).toBe(source);
  expect(dry + first + second).not.toContain('CANARY');

  const client = await connectMcp('modern', project.client);
  expect(textOf(await client.call('files__list_directory', { path: folder }))).toContain(
    'claude_desktop_config.json',
  );
  const replacement = second.slice(second.indexOf('\n{'));
  expect(JSON.parse(replacement).mcpServers.keel).toMatchObject({
    args: [expect.any(String), 'mcp'],
    env: { KEEL_BASE_URL: server.url },
  });
  write('after.json', replacement);
  expect(await keel('mcp import after.json')).toContain('keel: skipped\n    It already points at Keel.');

  const restart = async (env) => {
    await server.stop();
    server = await startKeel({ ...installation, KEEL_PORT: new URL(server.url).port, ...env });
  };
  await restart({ KEEL_ALLOW_PRIVATE_HOSTS: '' });
  await succeeded(project.admin.post('/v1/mcp/servers/my-shop/refresh'));
  const { health } = await succeeded(project.admin.post('/v1/mcp/servers/files/refresh'));
  expect(health.message).toContain('KEEL_MCP_SERVERS_FILE is not set');
  const unset = await keel('mcp import claude_desktop_config.json');
  expect(unset).toContain('KEEL_ALLOW_PRIVATE_HOSTS');
  expect(unset).toContain('files: is already in Keel\n');
  expect(unset).toContain(`Restart it with KEEL_MCP_SERVERS_FILE=${serversFile}`);
  expect(unset).not.toContain('import again');

  await restart({ KEEL_MCP_SERVERS_FILE: serversFile });
  const mended = await keel('mcp import claude_desktop_config.json');
  expect(mended).toContain('my-shop answers');
  expect(mended).toContain('files answers');
  expect(mended).not.toContain('cannot serve yet');
});

test('nothing that is already there is lost, and one bad entry stops no other', async () => {
  const [project, upstream] = await Promise.all([createProject(), startMcpUpstream()]);
  await serveMcp(project, 'shop');
  const { run, write, folder } = ownersTerminal(project);
  const before =
    '{\n  // Ours.\n  "mcpServers": {\n    "git": { "command": "git-mcp", "projects": ["p"] }\n  }\n}\n';
  write('servers.json', before);
  const mcpServers = {
    shop: { url: `${upstream.url}/a1B2c3D4e5F6g7H8i9J0k1L2m3N4?key=k` },
    unset: { url: upstream.url, headers: { 'X-Key': '${env:NOT_SET}' } },
    refused: { url: upstream.url, headers: { Host: 'elsewhere' } },
    git: { command: 'uvx', args: ['mcp-server-git'] },
  };
  write('mcp.json', JSON.stringify({ mcpServers }));

  const first = await run('mcp import mcp.json --servers-file servers.json --json');
  expect([first.code, ...statusesIn(first)]).toEqual([
    1,
    'shop added',
    'unset failed',
    'refused failed',
    'git waiting',
  ]);
  const merged = readFileSync(join(folder, 'servers.json'), 'utf8');
  expect(merged).toMatch(/\/\/ Ours\..*"git-mcp".*"projects".*"git-2": \{\s+"command": "uvx"/s);

  const second = await run('mcp import mcp.json --servers-file servers.json --json', {
    env: { NOT_SET: 'now' },
  });
  expect(statusesIn(second)).toEqual(['shop present', 'unset added', 'refused failed', 'git waiting']);
  expect(await slugsOf(project)).toEqual(['shop', 'shop-2', 'unset']);
  expect(readFileSync(join(folder, 'servers.json'), 'utf8')).toBe(merged);
});

test('the file that is imported is not written, even when it is named as the servers file', async () => {
  const { run, write, folder } = ownersTerminal(await createProject());
  const source = JSON.stringify({ mcpServers: { files: { command: 'files', args: ['${DATA}'] } } });
  write('mcp.json', source);
  const { code, stdout } = await run('mcp import mcp.json --servers-file ./mcp.json', {
    env: { DATA: temporaryFolder() },
  });
  expect([code, readFileSync(join(folder, 'mcp.json'), 'utf8')]).toEqual([1, source]);
  expect(stdout).toContain('Pass --servers-file');
});
