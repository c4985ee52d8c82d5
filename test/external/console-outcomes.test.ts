import { expect, test } from 'vitest';
import { budget, derive } from '../slow/keys/keyed.js';
import { fill, follow, seriousViolations, settled, shown, useBrowser } from '../support/browser.js';
import { governed, rule } from '../support/calls.js';
import { deadUrl, refusing } from '../support/outcomes.js';
import { chatRequest, startUpstream } from '../support/upstream.js';

const open = useBrowser();
const call = (client, model, context = undefined) =>
  client.post('/v1/chat/completions', chatRequest({ model, context }));

test.each([
  [
    'is down',
    deadUrl,
    'Provider not reached',
    /was not reached: .*refused the connection.*that it is running/s,
  ],
  [
    'answers 404',
    async () => (await startUpstream(refusing(404))).url,
    'No such model or path (404)',
    /has no such model or path \(HTTP 404\).*end in \/v1.*Provider status\s+404/s,
  ],
])('two clicks from the overview say that a provider %s, and what to try', async (_, url, brief, full) => {
  const { project, client } = await governed();
  await project.useProvider('xai', await url());
  await call(client, 'xai/grok-3-mini');
  await call(client, 'openai/gpt-4o-mini');
  const page = await open(project.owner, { project });

  await follow(page, 'See failed calls');
  const row = page.getByRole('table', { name: 'Permits' }).locator('tbody tr');
  expect(await row.innerText()).toMatch(/Failed.*grok-3-mini/s);
  expect(await row.innerText()).toContain(brief);
  await row.getByRole('link').first().click();

  const card = await page.getByRole('dialog').getByRole('region', { name: 'Call' }).innerText();
  expect(card).toMatch(full);
  expect(card).toMatch(/Duration\s+[\d.]+ m?s/);
  expect(await seriousViolations(page)).toEqual([]);
});

test('every page calls a key by its name, and a search finds its calls without keeping its secret', async () => {
  const { project, client } = await governed({
    rules: [
      rule('deny_if_cost_exceeds', { window: 'daily', cap_micros: 5e6, per: 'subject' }),
      rule('require_human_review', undefined, { field: 'model', op: 'eq', value: 'gpt-4o' }),
    ],
  });
  const app = await project.key('client', { name: 'My app' });
  await call(app, 'openai/gpt-4o-mini', { team: 'search' });
  await call(app, 'openai/gpt-4o');
  await call(client, 'openai/gpt-4.1');
  const page = await open(project.owner, { project });
  expect(await page.getByRole('region', { name: 'Spend by team' }).innerText()).toMatch(
    /search\s+\$0\.00021/,
  );

  for (const path of ['', 'limits', 'approvals', `activity/subject?type=api_key&id=${app.id}`, 'activity']) {
    await page.goto(`/console/${path}`);
    await settled(page);
    await shown(page, 'My app');
    expect(await page.locator('body').innerText(), path).not.toMatch(/api_key|[0-9a-f]{8}-[0-9a-f]{4}/);
  }
  expect(await page.getByRole('row', { name: /Awaiting approval/ }).innerText()).toContain('My app');
  const other = page.getByRole('row', { name: client.token.slice(0, 16) });
  expect(await other.innerText()).toContain('Succeeded');

  await fill(page, { Search: app.token });
  await page.keyboard.press('Enter');
  await other.waitFor({ state: 'detached' });
  await shown(page, 'My app');
  expect(new URL(page.url()).searchParams.get('search')).toBe(app.token.slice(0, 16));
});

test("a derived key that its root's budget refuses shows under that key's name", async () => {
  const { project } = await governed();
  const app = await project.key('client', { name: 'My app', limits: budget(1) });
  await call(await derive(app), 'openai/gpt-4o');
  const page = await open(project.owner, { project, path: '/console/activity' });

  const row = page.getByRole('row', { name: /Denied.*My app/ });
  expect(await row.innerText()).toMatch(/My app\s+derived/);
  await row.getByRole('link').first().click();
  await follow(page.getByText('The limits of key'), 'My app');
  expect(await page.getByRole('row', { name: /My app.*keel_sk_/ }).innerText()).toContain(
    app.token.slice(0, 16),
  );
});
