import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { succeeded } from '../../support/client.js';
import { PROVIDER_KEY, createProject } from '../../support/project.js';
import { chatRequest, startUpstream } from '../../support/upstream.js';
import { openTerminal, ownersTerminal } from './terminal.js';

const read = ({ folder }, name) => readFileSync(join(folder, name), 'utf8');

test('from `keel init` to a governed call, and on to a change that is tried first', async () => {
  const [project, upstream] = await Promise.all([createProject(), startUpstream()]);
  const terminal = ownersTerminal(project);
  const env = { OPENAI_API_KEY: PROVIDER_KEY, UPSTREAM: `${upstream.url}/v1` };
  await terminal.keel('init');
  expect(JSON.parse(read(terminal, 'keel.schema.json')).required).toEqual(['version']);
  const text = read(terminal, 'keel.yaml').replace('  openai:\n', '$&    base_url: ${UPSTREAM}\n');
  terminal.write('keel.yaml', text);

  const applied = await terminal.keel('apply', { env });
  expect(applied).toContain('+ provider openai\n');
  expect(applied).toContain('    + api_key: (secret)\n');
  expect(applied).toContain('Applied 5 changes.');
  expect(applied).not.toContain('CANARY');
  await succeeded(project.client.post('/v1/chat/completions', chatRequest({ model: 'fast' })));
  expect(upstream.calls).toMatchObject([
    { method: 'GET', url: '/v1/models' },
    { json: { model: 'gpt-4o-mini' }, headers: { authorization: `Bearer ${PROVIDER_KEY}` } },
  ]);

  terminal.write('windows.yaml', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'));
  terminal.write('tight.yaml', text.replace('usd: 100', 'usd: 0.000001').replace(/^tests:.*/ms, ''));
  const [same, dry, again] = await Promise.all([
    terminal.keel('apply windows.yaml', { env }),
    terminal.keel('apply tight.yaml --dry-run --since 1h', { env }),
    terminal.run('init'),
  ]);
  expect(same).toBe('Nothing to change.\n');
  expect(dry).toContain(
    '~ policy limits\n    ~ rules[0].params.cap_micros: 100000000 ($100.00) -> 1 ($0.000001)\n',
  );
  expect(dry).toContain('  allow -> deny: 1 permit, $0.00021\n');
  expect(dry).toContain('Dry run: 1 change not applied.');
  expect(again).toMatchObject({ code: 1, stderr: expect.stringContaining('keel.yaml already exists') });
  expect(read(terminal, 'keel.yaml')).toBe(text);
});

const FILE = `version: 1
providers:
  openai:
    api_key: \${KEY}
limits: [{ usd: 1, window: daily }]
tests:
  - name: Small
    request: { model: openai/gpt-4o-mini }
    expect: { decision: allow }
`;
const FAILING = FILE.replace('allow', 'deny');

test('`keel policy test` needs no server and no key, and fails by line', async () => {
  const { run } = openTerminal({ KEEL_BASE_URL: '' });
  const [passing, failing] = await Promise.all(
    [FILE, FAILING].map((input) => run('policy test -', { input })),
  );
  expect(passing).toEqual({ code: 0, stdout: 'ok    Small\n1 of 1 example passed.\n', stderr: '' });
  expect(failing.code).toBe(1);
  expect(failing.stdout).toContain(
    'FAIL  Small\n      standard input:9:5: openai/gpt-4o-mini: expected decision deny, got allow',
  );
});

test("a failing example, or the server's refusal, points into the file and changes nothing", async () => {
  const project = await createProject();
  const { run } = ownersTerminal(project);
  const [failing, refused] = await Promise.all(
    [FAILING, `${FILE}models:\n  fast: nobody/x\n`].map((input) =>
      run('apply -', { input, env: { KEY: 'k' } }),
    ),
  );
  expect(failing).toMatchObject({ code: 1, stderr: expect.stringContaining('An example fails') });
  expect(refused).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(':11:3: models.fast: "nobody" is not a provider'),
  });
  expect((await project.owner.get('/v1/policies')).body.items).toEqual([]);
});
