import { expect, test } from 'vitest';
import { fill, follow, offered, press, seriousViolations, shown, useBrowser } from '../support/browser.js';
import { governed, rule } from '../support/calls.js';
import { succeeded } from '../support/client.js';
import { chatRequest } from '../support/upstream.js';

const open = useBrowser();

const call = (client, fields = {}, subject = 'user:42') =>
  client.post('/v1/chat/completions', chatRequest(fields), { 'x-keel-subject': subject });

test('flags a stored rule that cannot match, and the form writes rules that do', async () => {
  const mistaken = rule('deny', undefined, { field: 'provider', op: 'eq', value: 'OpenAI' });
  const { project, client } = await governed({ rules: [mistaken] });
  const bot = await project.key('client', { name: 'Triage bot' });
  await succeeded(call(client, { model: 'gpt-4o-2024-08-06' }));
  const page = await open(project.owner, { project, path: '/console/policies' });
  const dialog = page.getByRole('dialog');
  await shown(page, '1 warning');
  await follow(page, 'Test');
  await shown(page, 'Did you mean "openai"?');
  await shown(page, 'Matched none of the latest 1 request');

  await press(page, 'Add a rule');
  await dialog.getByLabel('Action').selectOption('Cap spend');
  await fill(dialog, { 'Cap (USD)': '5' });
  await dialog.getByLabel('Window').selectOption('total');
  await press(dialog, 'Add a condition');
  await fill(dialog, { Field: 'subject.id' });
  await expect.poll(() => offered(dialog, 'Value')).toEqual(['42']);
  await fill(dialog, { Value: '42' });
  expect(await dialog.getByLabel('Counted per').inputValue()).toBe('subject');
  await press(dialog, 'Add');
  await shown(page, 'Matched 1 of the latest 1 request');

  await press(page, 'Add a rule');
  await dialog.getByLabel('Action').selectOption('Deny');
  await press(dialog, 'Add a condition');
  await press(dialog, 'Add a condition');
  const [model, key] = [1, 2].map((place) => dialog.getByRole('group', { name: `Condition ${place}` }));
  await fill(model, { Field: 'model', Value: 'gpt-4o' });
  await fill(key, { Field: 'key_id' });
  await key.getByLabel('Value').selectOption('Triage bot');
  await press(dialog, 'Add');
  await shown(page, 'key_id is "Triage bot"');

  await press(page, 'Add a rule');
  await fill(dialog, { Models: 'openai/gpt-4o-mini, ' });
  expect(await offered(dialog, 'Models')).toContain('openai/gpt-4o-mini, gpt-4o');
  await fill(dialog, { Models: 'openai/gpt-4o-mini, gpt-4o' });
  await press(dialog, 'Add');
  await press(page, 'Save policy');
  await shown(page, 'Version 2 is enforced');
  expect(await seriousViolations(page)).toEqual([]);

  const { items } = await succeeded(project.owner.get('/v1/policies'));
  expect(items[0].policy_json.rules[1]).toEqual(
    rule(
      'deny_if_cost_exceeds',
      { window: 'total', cap_micros: 5e6, per: 'subject' },
      { field: 'subject.id', op: 'eq', value: '42' },
    ),
  );
  const snapshot = { model: 'gpt-4o-2024-08-06' };
  const replies = [
    await call(bot, snapshot),
    await call(client, snapshot),
    await call(bot),
    await call(bot, { model: 'o3' }),
  ];
  expect(replies.map(({ status }) => status)).toEqual([403, 200, 200, 403]);
  await page.reload();
  await shown(page, 'Matched 1 of the latest 5 requests and stopped 1');
});

test("a team's budget is shared by its keys and binds no other team, and budgets are shown by name", async () => {
  const { project } = await governed();
  const member = (name, team) => project.key('client', { name, context: { team } });
  const [first, second, outsider] = [
    await member('Helpdesk', 'support'),
    await member('Triage bot', 'support'),
    await member('Forecasts', 'sales'),
  ];
  const page = await open(project.owner, { project, path: '/console/limits' });
  const dialog = page.getByRole('dialog');
  await press(page, 'New budget');
  await expect.poll(async () => (await offered(dialog, 'Team')).sort()).toEqual(['sales', 'support']);
  await fill(dialog, { Team: 'support', 'Budget (USD)': '0.00045' });
  await press(dialog, 'Create budget');
  await shown(dialog, 'Budget for team support');
  await press(dialog, 'Close');
  await press(page, 'New budget');
  await dialog.getByLabel('For', { exact: true }).selectOption('One key');
  await dialog.getByLabel('Key', { exact: true }).selectOption('Forecasts');
  await fill(dialog, { 'Budget (USD)': '5' });
  await press(dialog, 'Create budget');
  await shown(dialog, 'Budget for key Forecasts');
  await press(dialog, 'Close');

  const statuses = [];
  for (const key of [first, second, first, outsider, outsider, outsider])
    statuses.push((await call(key, { max_tokens: 100 })).status);
  expect(statuses).toEqual([200, 200, 403, 200, 200, 200]);
  await shown(page, '$0.00063');
  await shown(page, 'When key_id is "Forecasts"');
  const text = await page.getByRole('table', { name: 'Limits' }).innerText();
  expect(text).toMatch(/Team support.*\$0\.00042/s);
  expect(text).not.toMatch(/sales|[0-9a-f]{8}-/);
  expect(await seriousViolations(page)).toEqual([]);
});
