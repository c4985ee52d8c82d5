// The folder template and the manual's first example, against the reference filesystem server.
import { mkdirSync, readFileSync, readdirSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { succeeded } from '../../support/client.js';
import { newInstallation } from '../../support/database.js';
import { exportEvidence } from '../../support/evidence.js';
import { connectMcp, textOf } from '../../support/mcp/clients.js';
import { serveMcp } from '../../support/mcp/servers.js';
import { ECHO } from '../../support/mcp/upstream.js';
import { ROOT, startKeel, temporaryFolder } from '../../support/processes.js';
import { createProject, signIn } from '../../support/project.js';

const SERVER = join(ROOT, 'node_modules/@modelcontextprotocol/server-filesystem/dist/index.js');

const applyTemplate = ({ owner, id }, parameter_overrides) =>
  owner.post(`/v1/projects/${id}/apply-policy-template/tool-only-below-folder`, { parameter_overrides });

function addExample(project, folder) {
  const [, json] = /```json\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/mcp-rules.md'), 'utf8'));
  const { rules } = JSON.parse(json.replaceAll('/srv/project', folder));
  return project.addPolicy(...rules.filter((rule) => rule.action === 'deny'));
}

test.each([
  ['the template', (project, folder) => succeeded(applyTemplate(project, { folders: [folder] }))],
  ["the manual's example", addExample],
])('%s stops every write outside the folder, and none inside', async (_, addRules) => {
  const [root, file] = [realpathSync(temporaryFolder()), join(temporaryFolder(), 'servers.json')];
  const [inside, outside] = ['project', 'other'].map((name) => join(root, name));
  for (const folder of [inside, outside]) mkdirSync(folder);
  const [own, kept] = [join(inside, 'own'), join(outside, 'kept')];
  writeFileSync(kept, 'old');
  writeFileSync(
    file,
    JSON.stringify({ mcpServers: { files: { command: process.execPath, args: [SERVER, root] } } }),
  );
  const keel = await startKeel({ ...(await newInstallation()), KEEL_MCP_SERVERS_FILE: file });
  onTestFinished(() => keel.stop());
  const project = await createProject(await signIn(keel.url));
  await succeeded(project.admin.post('/v1/mcp/servers', { slug: 'files', local: 'files' }));
  expect((await addRules(project, inside)).warnings).toEqual([]);
  const agent = await connectMcp('modern', project.client);
  const edits = [{ oldText: 'old', newText: 'new' }];

  await agent.call('files__write_file', { path: own, content: 'old' });
  const escapes = [
    ['files__write_file', { path: kept, content: 'new' }],
    ['files__write_file', { path: kept, content: 'new', source: own, destination: own }],
    ['files__edit_file', { path: kept, edits }],
    ['files__create_directory', { path: join(outside, 'made') }],
    ['files__move_file', { source: own, destination: join(outside, 'out') }],
    ['files__move_file', { source: own, destination: `${inside}/../other/out` }],
    ['files__move_file', { source: own, destination: 'other/out' }],
    ['files__move_file', { source: own, destination: join(outside, 'out'), path: own }],
    ['files__move_file', { source: kept, destination: join(inside, 'in') }],
  ];
  for (const [tool, args] of escapes) {
    const text = textOf(await agent.call(tool, args));
    expect(text).toMatch(/^Keel denied this call/);
    expect(text).toContain(`${inside}, and give`);
  }
  const writing = (await agent.listTools()).tools.filter(({ annotations }) => !annotations?.readOnlyHint);
  expect(new Set(writing.map(({ name }) => name))).toEqual(new Set(escapes.map(([tool]) => tool)));
  expect(readdirSync(outside)).toEqual(['kept']);
  expect(textOf(await agent.call('files__read_text_file', { path: kept }))).toBe('old');

  await agent.call('files__edit_file', { path: own, edits });
  await agent.call('files__create_directory', { path: join(inside, 'made') });
  await agent.call('files__move_file', { source: own, destination: join(inside, 'made/moved') });
  expect(readFileSync(join(inside, 'made/moved'), 'utf8')).toBe('new');
  expect((await (await exportEvidence(project.admin)).verify()).code).toBe(0);
});

test("the template fits another server's tool that has one path", async () => {
  const project = await createProject();
  const inputSchema = { type: 'object', properties: { file: { type: 'string' } } };
  await serveMcp(project, 'files', { tools: { save: { ...ECHO, inputSchema } } });
  const overrides = { tools: ['save'], fields: ['arguments.file'], folders: ['/a', '/b'] };
  expect((await succeeded(applyTemplate(project, overrides))).warnings).toEqual([]);
  const agent = await connectMcp('modern', project.client);

  expect(textOf(await agent.call('files__save', { file: '/b/x' }))).toBe('{"file":"/b/x"}');
  expect(textOf(await agent.call('files__save', { file: '/c/x' }))).toContain(
    'only on paths below /a or /b, and',
  );
});

test('the template takes more folders than a message can name, and blames a bad parameter by name', async () => {
  const project = await createProject();
  const folders = Array.from({ length: 60 }, (_, index) => `/srv/projects/${index}`);
  const messageFor = async (given) =>
    (await succeeded(applyTemplate(project, { folders: given }))).policy_json.rules[0].params.message;

  expect(await messageFor(folders)).toMatch(
    /below \/srv\/projects\/0 or .*\/\d+ or the others that are allowed,/,
  );
  expect(await messageFor([`/${'a'.repeat(600)}`])).toContain('below those that are allowed,');
  for (const overrides of [{ folders: ['project'] }, { fields: ['arguments.path', 5] }])
    expect((await applyTemplate(project, overrides)).body.error.field).toBe(
      `parameter_overrides.${Object.keys(overrides)[0]}`,
    );
});
