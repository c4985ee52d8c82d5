import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { fakes } from '../../bench/firewall/fakes.js';
import { download, fill, follow, press, settled, shown, useBrowser } from '../support/browser.js';
import { governed } from '../support/calls.js';
import { Client, succeeded } from '../support/client.js';
import { CONVERSATIONS } from '../support/conversations.js';
import { startKeel, temporaryFolder } from '../support/processes.js';
import { createProject, signIn } from '../support/project.js';
import { chatRequest, sendJson, startUpstream } from '../support/upstream.js';
import { PASSWORD, createUser } from '../support/users.js';

const open = useBrowser();

/** Opens a form, fills it in, and waits for the server to take it. */
async function submit(page, opener, values, submitter) {
  const dialog = page.getByRole('dialog');
  await press(page, opener);
  await fill(dialog, values);
  await press(dialog, submitter);
  await dialog.locator('form').waitFor({ state: 'detached' });
}

test("a target's edits are shown, can be changed, and outlast a save of the form", async () => {
  const { project } = await governed();
  const path = `/v1/projects/${project.id}/virtual-models/small`;
  const edits = [
    { op: 'set', field: 'metadata["<b>"]', value: { note: ' a\n"b" ' } },
    { op: 'rewrite', field: 'messages', pattern: '\\s+$', replacement: '', protocols: ['openai.chat'] },
  ];
  await succeeded(
    project.owner.put(path, { targets: [{ provider: 'openai', model: 'gpt-4o-mini', edits }] }),
  );
  const stored = async () => (await succeeded(project.owner.get(path))).targets[0];
  const page = await open(project.owner, { project, path: '/console/models' });

  await shown(page, 'set metadata["<b>"]');
  await submit(page, 'Edit', { Model: 'gpt-4o' }, 'Save model');
  expect(await stored()).toMatchObject({ model: 'gpt-4o', edits });
  await submit(page, 'Edit', { Edits: '[{"op": "remove", "field": "seed"}]' }, 'Save model');
  await shown(page, 'remove seed');
  expect((await stored()).edits).toEqual([{ op: 'remove', field: 'seed' }]);
});

test('limits, envelopes, virtual models and firewall rules made in the console govern calls', async () => {
  const { project, client } = await governed();
  const call = (fields, headers = {}) =>
    client.post('/v1/chat/completions', chatRequest({ model: 'small', max_tokens: 100, ...fields }), headers);
  const page = await open(project.owner, { project, path: '/console/models' });
  await submit(
    page,
    'New virtual model',
    { Name: 'small', Provider: 'openai', Model: 'gpt-4o-mini' },
    'Create model',
  );
  await follow(page, 'Envelopes');
  await submit(page, 'New envelope', { Name: 'Trial', 'Total (USD)': '0.5' }, 'Create envelope');
  const envelope = await page.getByRole('row', { name: /Trial/ }).locator('code').innerText();
  expect((await call({}, { 'x-keel-budget-envelope-id': envelope })).headers.get('x-keel-model')).toBe(
    'gpt-4o-mini',
  );
  expect(await page.getByRole('row', { name: /0\.00021/ }).innerText()).toContain('$0.4998');

  await follow(page, 'Firewall');
  await submit(page, 'Add rule', { Id: 'codename', Pattern: '(?i)bluebird' }, 'Add rule');
  await submit(page, 'Change detectors', {}, 'Save detectors');
  const blocked = await call({ messages: [{ role: 'user', content: 'Bluebird' }] });
  expect([blocked.status, blocked.headers.get('x-keel-firewall-result')]).toEqual([
    403,
    expect.stringContaining('codename'),
  ]);

  await follow(page, 'Limits');
  await submit(page, 'Edit', { 'Daily (USD)': '0.0002' }, 'Save limits');
  expect((await call()).text).toContain('daily cap of $0.0002');
  await shown(page, 'Daily cap');
  await submit(page, 'Edit', { 'Daily (USD)': '' }, 'Save limits');
  expect((await call()).status).toBe(200);

  await follow(page, 'Overview');
  expect(`${(await download(page, 'Chargeback CSV')).buffer}`).toMatch(/gpt-4o-mini.*420/);
});

test('manages keys, members, alerts and a password', async () => {
  const project = await createProject();
  const receiver = await startUpstream((_, response) => sendJson(response, {}));
  const admin = await createUser('admin', [project]);
  const page = await open(admin, { path: '/console/settings' });
  const dialog = page.getByRole('dialog');

  await submit(page, 'New API key', { Name: 'Nightly' }, 'Create key');
  const key = new Client(admin.url, await dialog.getByRole('group', { name: 'key' }).innerText());
  await press(dialog, 'Close');
  expect((await key.get('/v1/permits')).status).toBe(200);
  await press(page.getByRole('row', { name: /Nightly/ }), 'Revoke');
  await press(dialog, 'Revoke');
  await dialog.waitFor({ state: 'detached' });
  expect((await key.get('/v1/permits')).status).toBe(401);

  await follow(page, 'Users');
  const email = `${randomUUID()}@example.test`;
  const members = async () =>
    (await succeeded(admin.get(`/v1/projects/${project.id}/members`))).items.map((each) => each.email);
  await submit(page, 'New user', { 'E-mail': email }, 'Create user');
  expect(await members()).toContain(email);
  await page.getByRole('switch', { name: email, checked: true }).click();
  await page.getByRole('switch', { name: email, checked: false }).waitFor();
  expect(await members()).not.toContain(email);

  await follow(page, 'Alerts');
  await submit(page, 'New alert', { Name: 'On call', 'Webhook URL': receiver.url }, 'Create alert');
  expect(await dialog.getByRole('group', { name: 'signing secret' }).innerText()).toMatch(/^whsec_/);
  await press(dialog, 'Close');
  await press(page, 'Deliveries');
  await press(dialog, 'Send a test');
  await shown(dialog, 'delivered');
  expect(receiver.calls[0].json.type).toBe('alert.test');
  await press(dialog, 'Close');

  await follow(page, 'Your account');
  const changed = `${PASSWORD}, changed`;
  await submit(
    page,
    'Change password',
    { 'Current password': PASSWORD, 'New password': changed, 'New password again': changed },
    'Change password',
  );
  expect((await admin.get('/v1/auth/me')).status).toBe(401);
  await settled(page);
  expect(await page.getByRole('heading', { level: 1 }).innerText()).toBe('Settings');
});

test('says when the server cannot be reached, and recovers', async () => {
  const project = await createProject();
  const page = await open(project.owner, { project, path: '/console/limits' });
  await settled(page);
  await page.context().setOffline(true);
  await follow(page, 'Envelopes');
  expect(await page.getByRole('alert').innerText()).toContain('Cannot reach Keel');
  await page.context().setOffline(false);
  await succeeded(project.client.post('/v1/permits', project.permitRequest()));
  expect(await shown(page, 'No envelopes')).toBe('No envelopes');
});

test("the firewall's page shows the operator's exceptions, and has the newest tool results masked", async () => {
  const KEEL_DATA_DIR = temporaryFolder();
  const server = await startKeel({
    KEEL_DATA_DIR,
    KEEL_FIREWALL_EXEMPT: 'ssn_like',
    KEEL_FIREWALL_RECORD_ONLY: 'credit_card_like',
  });
  onTestFinished(async () => {
    await server.stop();
    rmSync(KEEL_DATA_DIR, { recursive: true });
  });
  const { project, client } = await governed({ owner: await signIn(server.url) });
  const read = CONVERSATIONS.chat([{ user: 'Read it.' }, { call: {} }, { result: fakes.github('a') }]);
  const status = async () => (await client.post('/v1/proxy/openai', chatRequest(read))).status;
  const page = await open(project.owner, { project, path: '/console/firewall' });
  const row = (name) => page.getByRole('row', { name }).innerText();

  expect(await row(/Social Security/)).toContain('Exempt');
  expect(await row(/Payment card/)).toContain('Recorded only');
  expect(await row(/Private key/)).toContain('Enforced');
  expect(await status()).toBe(403);
  await press(page, 'Change tool results');
  await page.getByLabel('On a match').selectOption('mask');
  await press(page, 'Save tool results');
  await page.getByRole('row', { name: /This project Mask the match/ }).waitFor();
  expect(await status()).toBe(200);
});
