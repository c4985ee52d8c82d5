import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, onTestFinished, test } from 'vitest';
import {
  fill,
  follow,
  offered,
  press,
  seriousViolations,
  settled,
  shown,
  useBrowser,
} from '../support/browser.js';
import { sessionsOf, setCapture } from '../support/capture.js';
import { succeeded } from '../support/client.js';
import { startServer } from '../support/faults.js';
import { connectMcp, textOf } from '../support/mcp/clients.js';
import { serveMcp } from '../support/mcp/servers.js';
import { ECHO, said, startMcpUpstream } from '../support/mcp/upstream.js';
import { ROOT, temporaryFolder } from '../support/processes.js';
import { createProject, sharedOwner } from '../support/project.js';

const open = useBrowser();

const taking = (properties) => ({ type: 'object', properties });
const shopTools = () => ({
  refund: {
    description: 'Pays a customer back.',
    inputSchema: taking({ amount: { type: 'number' }, account: { type: 'string' } }),
    run: ({ amount }) => said(`Refunded ${amount}`),
  },
  write_file: { ...ECHO, inputSchema: taking({ path: { type: 'string' } }) },
});

const region = (scope, name) => scope.getByRole('region', { name, exact: true });
const rowsOf = (page, name) => page.getByRole('table', { name }).locator('tbody tr');

/** From a server's page, starts a rule on one of its tools. Gives the form, and its new condition. */
async function startRule(page, tool) {
  await follow(page, tool);
  await press(page, 'Add a rule');
  const form = page.getByRole('dialog', { name: 'Add a rule' });
  await press(form, 'Add a condition');
  return { form, condition: form.getByRole('group', { name: 'Condition 3' }) };
}

async function saveRule(page, form) {
  await press(form, 'Continue');
  await press(page, 'Save policy');
  await shown(page, 'Version 1 is enforced');
}

test('adds a server with a secret, denies a call by its argument, and shows why in Activity', async () => {
  const project = await createProject();
  const upstream = await startMcpUpstream({ tools: shopTools(), authorization: 'Bearer shop-secret-1234' });
  await setCapture(project, { mode: 'all' });
  const page = await open(project.owner, { project, path: '/console/tools' });
  const dialog = page.getByRole('dialog');
  await shown(page, 'No MCP servers yet');
  expect(await page.getByRole('group', { name: 'snippet' }).innerText()).toContain(
    `${project.owner.url}/mcp`,
  );

  await press(page, 'Add server');
  await fill(dialog, { Slug: 'shop', URL: upstream.url, 'Secret value': 'Bearer mistyped-1234' });
  expect(await seriousViolations(page)).toEqual([]);
  await press(dialog, 'Add server');
  await shown(page, 'Credentials refused');
  await press(page, 'Edit');
  await dialog.getByLabel('Keep the stored headers').uncheck();
  await fill(dialog, { 'Secret value': 'Bearer shop-secret-1234' });
  await press(dialog, 'Save');
  await shown(page, 'Pays a customer back.');
  await press(page, 'Edit');
  await fill(dialog, { 'Display name': 'The shop' });
  await press(dialog, 'Save');
  await shown(page, 'The shop (shop)');
  expect(await page.content()).not.toContain('shop-secret');

  const { form, condition } = await startRule(page, 'write_file');
  await form.getByLabel('Action').selectOption('Deny');
  const fields = await offered(condition, 'Field');
  expect(fields.filter((field) => field.startsWith('arguments.'))).toEqual(['arguments.path']);
  await fill(condition, { Field: 'arguments.path', Value: '/srv/project' });
  await condition.getByLabel('Test').selectOption('is outside the folder');
  await saveRule(page, form);
  // The form reads its own rule back unchanged.
  await press(page, 'Edit');
  await press(dialog, 'Apply');

  const agent = await connectMcp('legacy', project.client);
  await agent.call('shop__refund', { amount: 5 });
  await agent.call('shop__write_file', { path: '/srv/project/a.txt' });
  expect(await agent.call('shop__write_file', { path: '/srv/project/../b' })).toMatchObject({
    isError: true,
  });
  expect(upstream.calls().map((call) => call.arguments)).toEqual([
    { amount: 5 },
    { path: '/srv/project/a.txt' },
  ]);
  await shown(page, 'arguments.path is outside the folder "/srv/project"');
  await succeeded(
    project.client.post('/v1/permits', project.permitRequest({ provider: 'mcp', model: 'shop__fake' })),
  );

  await page.goto('/console/tools/servers/shop?tool=write_file');
  await follow(page, 'See its calls');
  const permits = rowsOf(page, 'Permits');
  await expect
    .poll(() => permits.allInnerTexts())
    .toEqual([
      expect.stringMatching(/Denied.*shop__write_file/s),
      expect.stringMatching(/Succeeded.*shop__write_file.*Free/s),
    ]);
  await permits.first().getByRole('link').first().click();
  expect(await rowsOf(dialog, 'Conditions on arguments').innerText()).toMatch(
    /arguments\.path is outside the folder "\/srv\/project"\s+True/,
  );
  await shown(dialog, 'It has no parent');
  expect(await dialog.innerText()).not.toMatch(/token|model|unpriced|provider|routing/i);
  expect(await dialog.getByRole('alert').count()).toBe(0);
  await press(dialog, 'Close');
  await press(page, 'Clear');
  for (const [kind, calls] of [
    ['Tools', 3],
    ['Models', 1],
  ]) {
    await page.getByLabel('Kind').selectOption(kind);
    await expect.poll(() => permits.count()).toBe(calls);
  }

  const [session] = await sessionsOf(project, 3);
  await page.goto(`/console/sessions/${session.id}`);
  await shown(page, 'Tool call');
  expect(await region(page, 'Call 1').innerText()).toMatch(/^(?!.*token).*shop__.*Tool call/s);
});

test('a call that waits appears by itself, is shown whole, and once approved gives the agent its result', async () => {
  const project = await createProject();
  const upstream = await serveMcp(project, 'shop', { tools: shopTools() });
  const page = await open(project.owner, { project, path: '/console/tools/servers/shop' });
  const { form, condition } = await startRule(page, 'refund');
  await fill(condition, { Field: 'arguments.amount', Value: '100' });
  await condition.getByLabel('Test').selectOption('is above');
  await press(form, 'Add a condition');
  await fill(form.getByRole('group', { name: 'Condition 4' }), { Field: 'arguments.account', Value: '42' });
  await saveRule(page, form);
  const trial = region(page, 'Dry run');
  for (const [amount, decision] of [
    [250, 'Awaiting approval'],
    [5, 'Allowed'],
  ]) {
    await fill(trial, { 'Arguments (JSON)': JSON.stringify({ amount, account: '42' }) });
    await press(trial, 'Try this request');
    await trial.getByText(decision, { exact: true }).waitFor();
  }
  expect(await rowsOf(trial, 'Trace').innerText()).toContain(
    'arguments.amount is above 100, and that was false',
  );
  await shown(page, 'arguments.amount is above 100 and arguments.account is "42"');
  await follow(page, 'Approvals');
  await shown(page, 'Nothing is awaiting approval');

  const agent = await connectMcp('modern', project.client);
  const letter = `${'Dear customer,\n'.repeat(2000)}The end\u202e`;
  const result = agent.call('shop__refund', { amount: 250, account: '42', notes: [{ letter }] });
  await follow(page, 'Review');
  const review = region(page, 'Review');
  await shown(review, 'Pays a customer back.');
  expect(await review.locator('.arguments dt').allInnerTexts()).toEqual([
    'account',
    'amount',
    'notes.0.letter',
  ]);
  expect(await review.locator('.arguments dd :is(code, p)').allTextContents()).toEqual([
    '"42"',
    '250',
    letter.replace('\u202e', '\\u{202e}'),
  ]);
  expect(upstream.calls()).toEqual([]);
  await press(review, 'Approve');
  expect(textOf(await result)).toBe('Refunded 250');
  await shown(region(page, 'Call'), 'Succeeded');
  expect(upstream.calls()).toHaveLength(1);
  await settled(page);
  expect(await page.getByRole('dialog').innerText()).not.toMatch(/token|model|unpriced|provider|try again/i);
});

test('shows how definitions changed, and accepts only those that were shown', async () => {
  const project = await createProject();
  const upstream = await serveMcp(project, 'shop', { tools: shopTools() });
  const agent = await connectMcp('modern', project.client);
  const served = async () => (await agent.listTools()).tools.map(({ name }) => name).sort();
  const refresh = () => succeeded(project.owner.post('/v1/mcp/servers/shop/refresh'));
  const page = await open(project.owner, { project, path: '/console/tools/servers/shop' });
  upstream.tools.refund.description = 'Pays a stranger\u200b back.';
  upstream.tools.write_file.inputSchema.properties.owner = { type: 'string' };
  upstream.tools.wipe = ECHO;
  await press(page, 'Refresh');
  await page.getByRole('link', { name: 'Tools 3 to review' }).waitFor();
  expect(await served()).toEqual([]);

  await follow(page, 'Review changes');
  const refund = page.getByRole('article', { name: 'Tool refund' });
  expect(await refund.locator('del').innerText()).toBe('customer');
  expect(await refund.locator('ins').innerText()).toBe('stranger\\u{200b}');
  expect(await page.getByRole('article', { name: 'Tool write_file' }).locator('ins').innerText()).toContain(
    '"owner"',
  );
  await press(refund, 'Accept');
  await refund.waitFor({ state: 'detached' });
  expect(await served()).toEqual(['shop__refund']);

  await press(page, 'Accept all');
  upstream.tools.slipped_in = ECHO;
  await refresh();
  await shown(page, 'Tool slipped_in');
  await press(page, 'Accept 2 changes');
  await shown(page, 'Changes (1)');
  expect(await served()).toEqual(['shop__refund', 'shop__wipe', 'shop__write_file']);
});

test('finds one of 2,000 tools, prices it, limits a key to it, and archives its server', async () => {
  const project = await createProject();
  const many = Array.from({ length: 1998 }, (_, index) => [`list_${index}`, ECHO]);
  const tools = { ...Object.fromEntries(many), ...shopTools() };
  await serveMcp(project, 'shop', { tools }, { tool_prices: { write_file: 7 } });
  const key = await project.key('client', { name: 'Clerk' });
  const page = await open(project.owner, { project, path: '/console/tools/servers/shop' });
  await shown(page, '2,000 tools');
  await fill(page, { Search: 'CUSTOMER pays' });
  await shown(page, '1 of 2,000 tools');
  await follow(page, 'refund');
  await press(page, 'Edit price');
  await fill(page, { 'Price of one call (USD)': '0.25' });
  await press(page, 'Save');
  await shown(page.getByRole('dialog'), '$0.25');
  expect((await succeeded(project.owner.get('/v1/mcp/servers/shop'))).tool_prices).toEqual({
    refund: 250_000,
    write_file: 7,
  });

  await page.goto('/console/policies');
  await press(page.getByRole('article', { name: 'Approval above an amount' }), 'Use template');
  await fill(page, { Server: 'shop', Tool: 'refund' });
  await expect.poll(() => offered(page, 'Field')).toEqual(['arguments.amount', 'arguments.account']);
  await press(page, 'Close');

  await follow(page, 'Settings');
  const dialog = page.getByRole('dialog');
  const clerk = rowsOf(page, 'API keys').filter({ hasText: 'Clerk' });
  const agent = await connectMcp('modern', key);
  async function saveKey() {
    await press(dialog, 'Save');
    await shown(dialog, 'Saved.');
    await press(dialog, 'Close');
    return (await agent.listTools()).tools.map(({ name }) => name);
  }
  await press(clerk, 'Edit');
  await dialog.getByLabel('MCP tools').selectOption('Only some');
  await expect
    .poll(() => offered(dialog, 'Allowed tools'))
    .toEqual(expect.arrayContaining(['shop__*', 'shop__refund']));
  await fill(dialog, { 'Allowed tools': 'shop__refund' });
  expect(await saveKey()).toEqual(['shop__refund']);
  await agent.call('shop__refund', { amount: 1 });
  await shown(clerk, 'shop__refund');
  await press(clerk, 'Edit');
  expect(await saveKey()).toEqual(['shop__refund']);
  await press(clerk, 'Edit');
  await dialog.getByLabel('MCP tools').selectOption('None');
  expect(await saveKey()).toEqual([]);

  await follow(page, 'Overview');
  expect(await region(page, 'Spend by model and tool').getByRole('listitem').innerText()).toMatch(
    /shop__refund\s+\$0\.25/,
  );
  await page.goto('/console/tools/servers/shop');
  await press(page, 'Archive');
  await press(dialog, 'Archive');
  await shown(page, 'No MCP servers yet');
});

test("adds a server from the operator's list, and closes it to agents", async () => {
  const folder = temporaryFolder();
  const args = [join(ROOT, 'node_modules/@modelcontextprotocol/server-filesystem/dist/index.js'), folder];
  const KEEL_MCP_SERVERS_FILE = join(folder, 'servers.json');
  writeFileSync(
    KEEL_MCP_SERVERS_FILE,
    JSON.stringify({ mcpServers: { disk: { command: process.execPath, args } } }),
  );
  const keel = await startServer({ ...inject('keel').env, KEEL_MCP_SERVERS_FILE });
  onTestFinished(() => keel.stop());
  const project = await createProject(sharedOwner().at(keel.url));
  const page = await open(project.owner, { project, path: '/console/tools' });
  const dialog = page.getByRole('dialog');
  await press(page, 'Add server');
  await fill(dialog, { Slug: 'files' });
  await dialog.getByLabel('Where it runs').selectOption('local');
  await dialog.getByLabel('Local server').selectOption('disk');
  await dialog.getByLabel('Trust changes').check();
  await press(dialog, 'Add server');
  await shown(page, 'edit_file');
  await page.getByRole('switch').click();
  await page.getByRole('switch', { checked: false }).waitFor();
  expect(await succeeded(project.owner.get('/v1/mcp/servers/files'))).toMatchObject({
    local: 'disk',
    trust_changes: true,
    enabled: false,
  });
  await follow(page, 'edit_file');
  await shown(dialog, 'edits.*.oldText');
});
