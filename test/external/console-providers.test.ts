import { expect, test } from 'vitest';
import { fill, press, seriousViolations, shown, useBrowser } from '../support/browser.js';
import { rule } from '../support/calls.js';
import { succeeded } from '../support/client.js';
import { startLocalServer } from '../support/local-server.js';
import { PROVIDER_KEY, createProject } from '../support/project.js';
import { chatRequest } from '../support/upstream.js';

const open = useBrowser();
const reportOf = (page) => page.getByRole('dialog', { name: 'Test of local' });

async function saveLocal(scope, fields) {
  await scope.getByLabel('Kind').selectOption('openai-compatible');
  await fill(scope, { Name: 'local', ...fields });
  await press(scope, 'Save provider');
}

test('the first provider is tested as it is saved, and two clicks make it work under a budget', async () => {
  const [project, server] = await Promise.all([createProject(), startLocalServer({ key: PROVIDER_KEY })]);
  await project.addPolicy(rule('deny_if_cost_exceeds', { window: 'daily', cap_micros: 5_000_000 }));
  const page = await open(project.owner, { project, path: '/console/start' });
  await saveLocal(page, { 'Base URL': server.url, 'Provider key': `"${PROVIDER_KEY}"` });

  const report = reportOf(page);
  await shown(report, '/v1 is missing');
  await shown(report, 'no price for qwen3:8b, phi4');
  expect(await seriousViolations(page)).toEqual([]);
  await press(report, 'Use that address');
  await shown(report, 'The address and the key work');
  await press(report, 'They are free');
  await report.getByText('no price').waitFor({ state: 'detached' });

  await succeeded(project.client.post('/v1/chat/completions', chatRequest({ model: 'local/phi4' })));
  expect(await page.content()).not.toContain(PROVIDER_KEY);
});

test('a private address is named with its setting, and the report sets a price and changes the address', async () => {
  const [project, barred, server] = await Promise.all([
    createProject(),
    startLocalServer({ host: '127.0.0.2' }),
    startLocalServer(),
  ]);
  const page = await open(project.owner, { project, path: '/console/settings/providers' });
  await press(page, 'Add provider');
  await saveLocal(page.getByRole('dialog'), { 'Base URL': `${barred.url}/v1` });

  const report = reportOf(page);
  expect(await report.getByRole('group', { name: 'setting' }).innerText()).toBe(
    'KEEL_ALLOW_PRIVATE_HOSTS=127.0.0.2',
  );
  await fill(report, { '1M input tokens (USD)': '0.10', '1M output tokens (USD)': '0.40' });
  await press(report, 'Set price');
  await report.getByText('no price').waitFor({ state: 'detached' });
  expect((await succeeded(project.owner.get(`/v1/projects/${project.id}/prices`))).items).toMatchObject([
    {
      provider: 'local',
      model: '*unlisted',
      usd_micros: { per_million_tokens: { input: 100_000, output: 400_000 } },
    },
  ]);
  await press(report, 'Done');

  await shown(page, 'Private address');
  await press(page, 'Test');
  await press(report, 'Change settings');
  await fill(report, { 'Base URL': `${server.url}/v1` });
  await press(report, 'Save provider');
  await report.waitFor({ state: 'detached' });
  await page.getByText('Private address').waitFor({ state: 'detached' });
  expect([barred.calls.length, server.calls.length]).toEqual([0, 1]);
});
