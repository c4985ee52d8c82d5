import { expect, test } from 'vitest';
import { fill, follow, press, seriousViolations, shown, useBrowser } from '../support/browser.js';
import { permitOf, useEveryProvider } from '../support/calls.js';
import { Client, succeeded } from '../support/client.js';
import { pricedProject } from '../support/limits.js';
import { chatRequest, startUpstream } from '../support/upstream.js';

const open = useBrowser();

test('an operator gives a key $5 a day in one form, sees it refused under its name, and raises its budget', async () => {
  const [project, upstream] = await Promise.all([pricedProject(), startUpstream()]);
  await useEveryProvider(project, upstream.url);
  // So that a call of 100 output tokens costs $1.
  const price = {
    provider: 'openai',
    model: 'gpt-4o-mini',
    usd_micros: { per_million_tokens: { input: 0, output: 1e10 } },
  };
  await succeeded(project.owner.put(`/v1/projects/${project.id}/prices`, price));
  const page = await open(project.owner, { project, path: '/console/settings' });
  const dialog = page.getByRole('dialog');

  await press(page, 'New API key');
  await fill(dialog, { Name: 'bot', 'Budget (USD)': '5', Team: 'support', Models: 'gpt-4o-mini, claude-*' });
  expect(await seriousViolations(page)).toEqual([]);
  await press(dialog, 'Create key');
  const key = new Client(project.owner.url, await dialog.getByRole('group', { name: 'key' }).innerText());
  const call = async () => (await key.post('/v1/chat/completions', chatRequest({ max_tokens: 100 }))).status;
  const statuses = [];
  for (let count = 0; count < 6; count++) statuses.push(await call());
  expect(statuses).toEqual([200, 200, 200, 200, 200, 403]);

  await page.goto('/console/activity');
  const refusal = page.getByRole('row', { name: /Denied/ });
  expect(await shown(refusal, 'bot')).toBe('bot');
  await refusal.getByRole('link').first().click();
  expect(await shown(dialog, 'daily cap of $5.00 for this key')).toContain('$5.00 of');
  await follow(dialog.getByText('The limits of key'), 'bot');

  const row = page.getByRole('row', { name: /bot/ });
  expect(await row.innerText()).toMatch(/\$5\.00 of \$5\.00 a day.*gpt-4o-mini, claude-\*.*support/s);
  await press(row, 'Edit');
  await fill(dialog, { 'Budget (USD)': '10' });
  await press(dialog, 'Save');
  await shown(dialog, 'Saved.');
  await press(dialog, 'Close');
  await shown(row, '$5.00 of $10.00 a day');
  expect(await row.innerText()).toMatch(/claude-\*.*support/s);
  expect(await call()).toBe(200);

  await page.getByRole('switch', { name: 'Take subjects from the user field' }).click();
  await page.getByRole('switch', { checked: true }).waitFor();
  const reply = await key.post('/v1/chat/completions', chatRequest({ max_tokens: 100, user: 'u7' }));
  expect((await permitOf(key, reply)).subject_id).toBe('u7');
});
