import { existsSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { succeeded } from '../../../support/client.js';
import { newInstallation } from '../../../support/database.js';
import { exportEvidence } from '../../../support/evidence.js';
import { connectMcp, textOf } from '../../../support/mcp/clients.js';
import { ERAS } from '../../../support/mcp/upstream.js';
import { ROOT, startKeel, temporaryFolder } from '../../../support/processes.js';
import { createProject, signIn } from '../../../support/project.js';

const SERVER = join(ROOT, 'node_modules/@modelcontextprotocol/server-filesystem/dist/index.js');

test('the reference filesystem server works through the official client of each era', async () => {
  const [folder, file] = [realpathSync(temporaryFolder()), join(temporaryFolder(), 'servers.json')];
  writeFileSync(
    file,
    JSON.stringify({ mcpServers: { files: { command: process.execPath, args: [SERVER, folder] } } }),
  );
  const keel = await startKeel({ ...(await newInstallation()), KEEL_MCP_SERVERS_FILE: file });
  onTestFinished(() => keel.stop());
  const project = await createProject(await signIn(keel.url));
  await succeeded(project.admin.post('/v1/mcp/servers', { slug: 'files', local: 'files' }));
  const locked = join(folder, 'locked.txt');
  await project.addPolicy({ if: { field: 'arguments.path', op: 'eq', value: locked }, action: 'deny' });

  for (const era of ERAS) {
    const [client, path] = [await connectMcp(era, project.client), join(folder, `${era}.txt`)];
    expect((await client.listTools()).tools).toHaveLength(14);
    await client.call('files__write_file', { path, content: `héllo, ${era}` });
    expect(readFileSync(path, 'utf8')).toBe(`héllo, ${era}`);
    expect(await client.call('files__read_text_file', { path })).toMatchObject({
      structuredContent: { content: `héllo, ${era}` },
    });
    expect(textOf(await client.call('files__read_text_file', { path: join(folder, 'absent') }))).toContain(
      'ENOENT',
    );
    expect(textOf(await client.call('files__write_file', { path: locked, content: '' }))).toContain('denied');
  }
  expect(existsSync(locked)).toBe(false);
  expect((await (await exportEvidence(project.admin)).verify()).code).toBe(0);
});
