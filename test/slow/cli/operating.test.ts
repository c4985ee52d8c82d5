import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Client, succeeded } from '../../support/client.js';
import { eventually } from '../../support/evidence.js';
import { KEEL_VERIFY, run } from '../../support/processes.js';
import { ALWAYS, PROVIDER_KEY, createProject } from '../../support/project.js';
import { chatRequest, startUpstream } from '../../support/upstream.js';
import { openTerminal, ownersTerminal } from './terminal.js';

test('from a provider key to spend and verified evidence', async () => {
  const [project, upstream] = await Promise.all([createProject(), startUpstream()]);
  const terminal = ownersTerminal(project);
  const { keel, folder } = terminal;

  await keel(`providers set openai --base-url ${upstream.url}/v1`, { input: `${PROVIDER_KEY}\n` });
  expect(await keel('providers test openai')).toBe('openai accepts the key.\n');
  const key = await keel('api-keys create Bot --subject agent:bot --expires 30d');
  await succeeded(new Client(project.client.url, key.trim()).post('/v1/proxy/openai', chatRequest()));
  expect(upstream.calls.at(-1).headers.authorization).toBe(`Bearer ${PROVIDER_KEY}`);
  await eventually(async () =>
    expect(await keel('spend --by subject')).toMatch(/^agent:bot +\$0\.00021 +1 +0 +0$/m),
  );

  const { checks } = JSON.parse(await keel('doctor --chain --json'));
  expect(checks.filter(({ status }) => status !== 'ok').map(({ name }) => name)).toEqual(['spending cap']);
  expect(checks.at(-1)).toMatchObject({ name: 'chain', status: 'ok' });

  const [, command] = /^ {2}keel-verify (.*)$/m.exec(await keel('export --out audit --gzip'));
  expect(command).toContain('audit/bundle.json.gz');
  expect(await run(KEEL_VERIFY, command.split(' '), { cwd: folder })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('VERIFY-CLOSURE: VERIFIED'),
  });

  expect(await keel('export --type permits')).toContain('--walk-events');

  const manifest = readFileSync(join(folder, 'audit/manifest.json'));
  expect(await terminal.run('export --out audit')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('is there already'),
  });
  expect(readFileSync(join(folder, 'audit/manifest.json'))).toEqual(manifest);
  expect(existsSync(join(folder, 'audit/bundle.json'))).toBe(false);
});

test('doctor points from HTTPS_PROXY to the setting, without repeating its value', async () => {
  const { keel } = ownersTerminal(await createProject());
  const proxy = 'http://keel:hunter2@proxy.test:3128';
  const finding = async (env) =>
    JSON.parse(await keel('doctor --json', { env })).checks.find(({ name }) => name === 'outbound proxy');

  expect(await finding({})).toBeUndefined();
  expect(await finding({ HTTPS_PROXY: proxy })).toMatchObject({
    status: 'warn',
    detail: expect.stringMatching(/^(?!.*hunter2).*KEEL_OUTBOUND_PROXY/),
  });
  expect(await finding({ https_proxy: proxy, KEEL_OUTBOUND_PROXY: proxy })).toMatchObject({ status: 'ok' });
});

test('providers that need more than a key, or none, are set up', async () => {
  const [project, upstream] = await Promise.all([createProject(), startUpstream()]);
  const { keel } = ownersTerminal(project);
  const settings = [
    'local --no-key --models qwen3:8b,phi4',
    'eu --kind bedrock --region eu-west-1 --access-key-id AKIDEXAMPLE',
    'azure --api-version 2024-10-21',
  ];
  await Promise.all(
    settings.map((each) =>
      keel(`providers set ${each} --no-test --base-url ${upstream.url}/v1`, { input: PROVIDER_KEY }),
    ),
  );

  const { items } = await succeeded(project.owner.get(`/v1/projects/${project.id}/providers`));
  expect(Object.fromEntries(items.map((each) => [each.provider, each]))).toMatchObject({
    local: { kind: 'openai-compatible', models: ['qwen3:8b', 'phi4'] },
    eu: { kind: 'bedrock', region: 'eu-west-1', access_key_id: 'AKIDEXAMPLE' },
    azure: { kind: 'azure', api_version: '2024-10-21' },
  });
  expect(await keel('providers list')).toMatch(/^local +none /m);
  await succeeded(project.client.post('/v1/chat/completions', chatRequest({ model: 'local/phi4' })));
  expect(upstream.calls.at(-1).headers.authorization).toBeUndefined();
});

test('an approver reads what a waiting call would send', async () => {
  const [project, upstream] = await Promise.all([createProject(), startUpstream()]);
  await project.useProvider('openai', upstream.url);
  await project.addPolicy({ if: ALWAYS, action: 'require_human_review' });
  const { headers } = await project.client.post('/v1/proxy/openai', chatRequest());
  expect(await ownersTerminal(project).keel(`approvals show ${headers.get('x-keel-permit-id')}`)).toBe(
    `To openai/gpt-4o-mini:\n${JSON.stringify(chatRequest())}\n`,
  );
});

test('a policy is written, changed and switched off by its name', async () => {
  const project = await createProject();
  const { keel, run, write } = ownersTerminal(project);
  const decision = async () =>
    (await project.client.post('/v1/permits', project.permitRequest())).body.decision;

  write('freeze.yaml', 'rules:\n  - { if: { all: [] }, action: deny }\n');
  await keel('policy create freeze.yaml');
  expect(await decision()).toBe('deny');

  const shown = await keel('policies show freeze');
  write('typo.json', shown.replace('"deny"', '"denny"'));
  expect(await run('policy update freeze typo.json')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^keel: typo\.json: rules\[0\]\.action: .*\n$/),
  });
  await keel('policy update freeze -', { input: shown.replace('"deny"', '"require_human_review"') });
  expect(await decision()).toBe('challenge');
  expect(await keel('policy disable freeze')).toContain('version 3, is not in force');
  expect(await decision()).toBe('allow');
});

test("a request is approved with an approval key, and its caller's text cannot drive the terminal", async () => {
  const project = await createProject();
  await project.addPolicy({ if: ALWAYS, action: 'require_human_review' });
  const subject = { type: 'user', id: 'x\u001b[2J\u009b1A\u202e\r\nforged row' };
  const { id } = await succeeded(project.client.post('/v1/permits', project.permitRequest({}, { subject })));
  const { keel } = openTerminal({ KEEL_API_KEY: (await project.key('approval')).token });

  const [listed, asJson] = await Promise.all([keel('approvals list'), keel(`permits show ${id} --json`)]);
  expect(listed.trim().split('\n')).toHaveLength(2);
  expect(listed).toContain(String.raw`user:x\u001b[2J\u009b1A\u202e\u000d\u000aforged row`);
  expect(asJson).toMatch(/^[\n -~]+$/);
  expect(JSON.parse(asJson).subject_id).toBe(subject.id);

  expect(await keel(`approvals approve ${id} --reason expected`)).toBe('Approved.\n');
  expect((await project.client.get(`/v1/permits/${id}`)).body.decision).toBe('allow');
});

test('tail shows the latest events and then each new one, once', async () => {
  const project = await createProject();
  const ask = async () => (await succeeded(project.client.post('/v1/permits', project.permitRequest()))).id;
  const [, second] = [await ask(), await ask()];
  const { child, output } = ownersTerminal(project).start(
    'events tail --json -n 1 --type permit.evaluated'.split(' '),
  );
  onTestFinished(() => child.kill());
  const shown = () =>
    output.stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).permit_id);
  await eventually(() => expect(shown()).toEqual([second]));
  const third = await ask();
  await eventually(() => expect(shown()).toEqual([second, third]));
});

test('an admin key manages keys, and is told when a command needs a user', async () => {
  const project = await createProject();
  const { keel, run } = openTerminal({ KEEL_API_KEY: project.admin.token });
  await keel(`api-keys revoke ${project.client.id}`);
  expect(JSON.parse(await keel('api-keys list --json')).items.map(({ id }) => id)).toEqual([
    project.admin.id,
  ]);
  expect(await run('policy list')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Run `keel login`'),
  });
});
