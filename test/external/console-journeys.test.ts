import { exec } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, inject, test } from 'vitest';
import { download, fill, follow, press, seriousViolations, shown, useBrowser } from '../support/browser.js';
import { governed, permitId, rule } from '../support/calls.js';
import { Client, succeeded } from '../support/client.js';
import { PROVIDER_KEY, createProject } from '../support/project.js';
import { chatRequest, startUpstream } from '../support/upstream.js';
import { PASSWORD, createUser } from '../support/users.js';

const open = useBrowser();
const visitor = new Client(inject('keel').url);
const call = (client, model = 'gpt-4o-mini', headers = {}) =>
  client.post('/v1/chat/completions', chatRequest({ model: `openai/${model}` }), headers);

async function signIn(page, email, password) {
  await fill(page, { 'E-mail': email, Password: password });
  const [request] = await Promise.all([page.waitForRequest('**/v1/auth/login'), press(page, 'Sign in')]);
  return { sent: request.postDataJSON(), reply: await (await request.response()).json() };
}

test('first run: signs in, adds keys, runs the snippet and sees the call arrive', async () => {
  const [project, upstream] = await Promise.all([createProject(), startUpstream()]);
  const { email } = await createUser('admin', [project]);
  const page = await open(visitor);
  await signIn(page, email, PASSWORD);

  await fill(page, { 'Provider key': PROVIDER_KEY, 'Base URL': `${upstream.url}/v1` });
  expect(await seriousViolations(page)).toEqual([]);
  await press(page, 'Save provider');
  await shown(page, 'Keel can call openai');
  await press(page, 'Create key');
  await shown(page, 'It is not shown again');
  await shown(page, 'Waiting for the first call');

  const snippet = await page.getByRole('group', { name: 'snippet' }).innerText();
  const { stdout } = await promisify(exec)(snippet, { env: { PATH: process.env.PATH } });
  expect(JSON.parse(stdout).choices[0].message.content).toBe('Hello there');
  expect(upstream.calls.at(-1).headers.authorization).toBe(`Bearer ${PROVIDER_KEY}`);
  expect(await page.getByRole('row', { name: /Succeeded.*My first app/ }).innerText()).toMatch(
    /gpt-4o-mini.*\$0\.00021/s,
  );
  expect(await page.content()).not.toContain(PROVIDER_KEY);
});

test('says why a sign-in failed, ends the token at sign-out, and remembers the device', async () => {
  const { email } = await createUser('auditor', [await createProject()]);
  const page = await open(visitor);
  const refused = await signIn(page, email, 'not the password');
  expect(await page.getByRole('alert').innerText()).toBe(refused.reply.error.message);

  const first = await signIn(page, email, PASSWORD);
  await press(page, 'Sign out');
  const second = await signIn(page, email, PASSWORD);
  expect((await new Client(visitor.url, first.reply.access_token).get('/v1/auth/me')).status).toBe(401);
  expect(second.sent.device_token).toBe(first.reply.device_token);

  await shown(page, 'Chargeback CSV');
  await succeeded(new Client(visitor.url, second.reply.access_token).post('/v1/auth/logout'));
  await page.reload();
  expect(await shown(page, 'Your session has ended')).toContain('Sign in again');
});

test('an approver reads a call that is awaiting approval and approves it, and only then does it run', async () => {
  const { project, client, upstream } = await governed({ rules: [rule('require_human_review')] });
  const page = await open(await createUser('approver', [project]), { path: '/console/approvals' });
  await shown(page, 'Nothing is awaiting approval');
  const id = permitId(await call(client));

  await follow(page, 'Review');
  const drawer = page.getByRole('dialog');
  expect(await shown(drawer, 'Say hello.')).toBe('Say hello.');
  expect(await seriousViolations(page)).toEqual([]);
  await fill(drawer, { Note: 'Harmless.' });
  await press(drawer, 'Approve');
  await drawer.getByRole('button', { name: 'Approve', exact: true }).waitFor({ state: 'detached' });
  expect(upstream.calls).toHaveLength(0);
  expect((await call(client, undefined, { 'x-keel-approved-permit-id': id })).status).toBe(200);
  expect(upstream.calls).toHaveLength(1);
  await page.keyboard.press('Escape');

  await shown(page, 'Nothing is awaiting approval');
  const second = permitId(await call(client));
  await follow(page, 'Review');
  await press(drawer, 'Reject');
  await shown(drawer, 'Rejected');
  expect((await succeeded(client.get(`/v1/permits/${second}`))).status).toBe('rejected');
  await press(drawer, 'Close');
  await follow(page, 'History');
  expect(await page.getByRole('row', { name: /Harmless/ }).innerText()).toContain('Succeeded');
});

test('takes a policy from a template through a backtest to enforcement, and turns it off', async () => {
  const { project, client } = await governed();
  for (const model of ['gpt-4o-mini', 'gpt-4.1', 'gpt-4o']) await succeeded(call(client, model));
  const page = await open(project.owner, { project, path: '/console/policies' });

  await press(page.getByRole('article', { name: 'Model allowlist' }), 'Use template');
  await fill(page, { 'Allowed models': 'gpt-4o-mini, gpt-4.1' });
  await press(page, 'Continue');
  await press(page, 'Run backtest');
  expect(await shown(page, 'would change')).toBe('1 of 3 decisions would change.');
  await fill(page, { Model: 'gpt-4o' });
  await press(page, 'Try this request');
  expect(await page.getByRole('region', { name: 'Dry run' }).getByText('policy.').innerText()).toBe(
    'policy.model_not_allowed',
  );
  expect(await seriousViolations(page)).toEqual([]);
  expect((await call(client, 'gpt-4o')).status).toBe(200);

  await press(page, 'Save policy');
  await shown(page, 'Version 1 is enforced');
  const denied = await call(client, 'gpt-4o');
  expect([denied.status, (await call(client, 'gpt-4.1')).status]).toEqual([403, 200]);
  await page.goto(`/console/activity?permit=${permitId(denied)}`);
  expect(await shown(page, 'version 1, rule 1')).toContain('Model allowlist');

  await page.goto('/console/policies');
  await page.getByRole('switch', { checked: true }).click();
  await page.getByRole('switch', { checked: false }).waitFor();
  expect((await call(client, 'gpt-4o')).status).toBe(200);
});

test('edits rules by form and as JSON, keeps a draft, and overwrites nobody', async () => {
  const project = await createProject();
  const first = rule('deny', { message: 'No.' }, { field: 'context.tier', op: 'eq', value: '5' });
  const { id } = await project.addPolicy(first);
  const page = await open(project.owner, { project, path: `/console/policies/${id}` });
  const dialog = page.getByRole('dialog');
  await press(page, 'Edit');
  await press(dialog, 'Apply');
  await press(page, 'Add a rule');
  await dialog.getByLabel('Action').selectOption('Cap spend');
  await fill(dialog, { 'Cap (USD)': '1,5' });
  await press(dialog, 'Add');
  expect(await dialog.getByRole('alert').innerText()).toContain('"1,5" is not an amount');
  await fill(dialog, { 'Cap (USD)': '$1.005' });
  await press(dialog, 'Add');
  await shown(page, 'Window: daily');

  await succeeded(project.owner.patch(`/v1/policies/${id}`, { name: 'Renamed' }));
  await page.reload();
  await press(page, 'keep them in its place');
  await press(page, 'Save policy');
  await shown(page, 'Version 3 is enforced');
  expect((await succeeded(project.owner.get(`/v1/policies/${id}`))).policy_json.rules).toEqual([
    first,
    rule('deny_if_cost_exceeds', { cap_micros: 1_005_000, window: 'daily' }),
  ]);
  await page.getByRole('button', { name: 'Changes', exact: true }).first().click();
  expect((await dialog.locator('ins').allInnerTexts()).join()).toContain('"cap_micros": 1005000');
  await press(dialog, 'Close');

  await press(page, 'JSON');
  await page.getByLabel('Policy JSON').fill('{"rules": [{"if": {"all": []}, "action": "denny"}]}');
  expect(await page.locator('.cm-lintRange-error').innerText()).toBe('"denny"');
  expect(await page.getByRole('alert').innerText()).toContain('rules[0].action');
  expect(await page.getByRole('button', { name: 'Save policy' }).isDisabled()).toBe(true);
  expect(await seriousViolations(page)).toEqual([]);
});

test('verifies a good export and refuses a tampered one, with no account and no upload', async () => {
  const { project, client } = await governed({
    rules: [rule('deny_if_model_not_in', { allowed: ['gpt-4o-mini'] })],
  });
  await Promise.all([call(client), call(client, 'gpt-4o')]);
  const page = await open(project.owner, { project, path: '/console/evidence' });
  await press(page, 'Check the chain');
  await shown(page, 'The chain is intact');
  await follow(page, 'Exports');
  await press(page, 'New export');
  await press(page, 'Create export');
  const [bundle, manifest, keys] = [
    await download(page, 'Download'),
    await download(page, 'Manifest'),
    await download(page, 'Public keys'),
  ];

  const auditor = await open(visitor, { path: '/console/evidence/verify' });
  const requests = [];
  auditor
    .context()
    .on('request', (request) => requests.push(`${request.method()} ${new URL(request.url()).pathname}`));
  const drop = (...files) => auditor.getByLabel('Drop an export').setInputFiles(files);
  await drop(keys, bundle);
  await shown(auditor, "Add this export's manifest");
  // As Notepad saves it.
  await drop({ ...manifest, buffer: Buffer.from(`\ufeff${manifest.buffer}`, 'utf16le') });
  await shown(auditor, 'Verified.');
  expect(await auditor.getByRole('row', { name: 'follows from the policy' }).innerText()).toMatch(
    /Proved.*2 decisions made again/s,
  );
  expect(await seriousViolations(auditor)).toEqual([]);

  await drop({
    ...bundle,
    buffer: Buffer.from(`${bundle.buffer}`.replace('"decision":"deny"', '"decision":"allow"')),
  });
  expect(await auditor.getByRole('alert').innerText()).toMatch(/Verification failed.*CONTENT_HASH_MISMATCH/s);
  expect(await auditor.getByText('Verified.').count()).toBe(0);
  expect(requests.filter((request) => !request.startsWith('GET /assets/'))).toEqual([]);

  await press(page, 'New export');
  await page.getByLabel('Format').selectOption('CSV');
  await page.getByLabel('Contents').selectOption('Usage');
  await press(page, 'Create export');
  await page.getByRole('row', { name: /Usage.*Manifest/ }).waitFor();
  await press(page.getByRole('row', { name: /Full audit/ }), 'Delete');
  await press(page.getByRole('dialog'), 'Delete');
  await page.getByRole('row', { name: /Full audit/ }).waitFor({ state: 'detached' });
  await drop(await download(page, 'Download'), await download(page, 'Manifest'));
  await shown(auditor, 'Verified.');
  expect(await auditor.getByRole('row', { name: /Proved.*follows from the policy/ }).count()).toBe(0);
});

test('saves the folder template as the API would make it, with each path and a message', async () => {
  const project = await createProject();
  const page = await open(project.owner, { project, path: '/console/policies' });

  await press(page.getByRole('article', { name: 'Only below a folder' }), 'Use template');
  await fill(page, { Folders: '/a, /b' });
  await press(page, 'Continue');
  const [saving] = await Promise.all([
    page.waitForResponse((reply) => reply.url().endsWith('/v1/policies') && reply.status() === 201),
    press(page, 'Save policy'),
  ]);

  const { rules } = (await saving.json()).policy_json;
  const made = await succeeded(
    project.owner.post(`/v1/projects/${project.id}/apply-policy-template/tool-only-below-folder`, {
      parameter_overrides: { folders: ['/a', '/b'] },
    }),
  );
  expect(rules).toEqual(made.policy_json.rules);
  expect(rules[0].params.message).toContain('below /a or /b,');
});
