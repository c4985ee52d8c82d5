import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { fill, follow, press, seriousViolations, settled, shown, useBrowser } from '../support/browser.js';
import { governed, permitId, rule } from '../support/calls.js';
import { Client, succeeded } from '../support/client.js';
import { eventually, exportEvidence } from '../support/evidence.js';
import { connectMcp } from '../support/mcp/clients.js';
import { serveMcp } from '../support/mcp/servers.js';
import { ECHO } from '../support/mcp/upstream.js';
import { KEEL, launch, temporaryFolder } from '../support/processes.js';
import { chatRequest } from '../support/upstream.js';
import { createUser } from '../support/users.js';

const open = useBrowser();

const MARKUP = '<img src=x onerror=alert(1)>';

/** A server with markup in all that it says, a changed tool and a call that waits. Gives the pages that show them. */
async function toolPages(project) {
  const inputSchema = { type: 'object', properties: { [MARKUP]: { description: MARKUP, enum: [MARKUP] } } };
  const tools = { kept: { ...ECHO, description: MARKUP, inputSchema }, changed: ECHO };
  const upstream = await serveMcp(project, 'shop', { tools }, { display_name: MARKUP });
  upstream.tools.changed = tools.kept;
  await succeeded(project.owner.post('/v1/mcp/servers/shop/refresh'));
  await project.addPolicy(
    rule('require_human_review', undefined, { field: `arguments.${MARKUP}`, op: 'exists' }),
  );
  const agent = await connectMcp('modern', project.client);
  // It waits until the test ends.
  agent.call('shop__kept', { [MARKUP]: [MARKUP, MARKUP.repeat(9)] }).catch(() => {});
  const waiting = await eventually(async () => {
    const { items } = await succeeded(project.owner.get('/v1/permits?kind=tool'));
    return items[0].id;
  });
  return [
    'tools',
    'tools/changes',
    'tools/servers/shop',
    'tools/servers/shop?tool=kept',
    `approvals?permit=${waiting}`,
  ];
}

/** A project with something on every page, named with markup wherever people choose a name, and its pages. */
async function busyProject() {
  const { project, client, upstream } = await governed();
  const { id, owner } = project;
  const rules = [
    rule('deny', { message: MARKUP }, { field: 'model', op: 'eq', value: MARKUP }),
    rule('require_human_review', undefined, { field: 'model', op: 'eq', value: 'gpt-4o' }),
    rule('deny_if_cost_exceeds', { window: 'daily', cap_micros: 1_000_000, per: 'subject' }),
  ];
  const policy = await succeeded(
    owner.post('/v1/policies', { project_id: id, name: MARKUP, policy_json: { rules } }),
  );
  const call = (model) =>
    client.post(
      '/v1/chat/completions',
      chatRequest({ model: `openai/${model}`, messages: [{ role: 'user', content: `${MARKUP}\u202e` }] }),
      { 'x-keel-subject': `user:${MARKUP}` },
    );
  const [allowed, held, rejected] = (await Promise.all(['gpt-4o-mini', 'gpt-4o', 'gpt-4o'].map(call))).map(
    permitId,
  );
  await Promise.all(
    [
      client.post('/v1/permits', project.permitRequest({ model: MARKUP })),
      owner.post(`/v1/permits/${rejected}/attest`, { attestation_type: 'reject', rationale: MARKUP }),
      owner.post('/v1/control-plane/budget-envelopes', {
        project_id: id,
        name: MARKUP,
        total_budget_usd_micros: 5,
      }),
      owner.put(`/v1/projects/${id}/prices`, {
        provider: 'own',
        model: MARKUP,
        usd_micros: { per_request: 1 },
      }),
      owner.put(`/v1/projects/${id}/virtual-models/small`, {
        description: MARKUP,
        targets: [{ provider: 'openai', model: 'gpt-4o-mini' }],
      }),
      owner.patch(`/v1/projects/${id}/policy`, {
        prompt_firewall_strengthening: { custom_rules: [{ id: 'mine', name: MARKUP, pattern: 'bluebird' }] },
      }),
      owner.post(`/v1/projects/${id}/alerts`, { name: MARKUP, url: upstream.url, enabled: false }),
      owner.post(`/v1/projects/${id}/api-keys`, { name: MARKUP }),
      owner.post('/v1/integrity/checkpoints'),
    ].map(succeeded),
  );
  await exportEvidence(owner);
  const withMarkup = [
    ...[
      'start',
      'overview',
      'activity',
      'approvals',
      'approvals/history',
      'policies',
      `policies/${policy.id}`,
    ],
    ...['limits', 'envelopes', 'prices', 'models', 'firewall', 'settings', 'settings/alerts'],
    `activity/subject?${new URLSearchParams({ type: 'user', id: MARKUP })}`,
    `activity?permit=${allowed}`,
    `approvals?permit=${held}`,
    ...(await toolPages(project)),
  ];
  const others = [
    ...['policies/new', 'evidence', 'evidence/checkpoints', 'evidence/exports', 'evidence/verify'],
    ...['settings/providers', 'settings/users', 'settings/account', 'nowhere'],
    ...['sessions', 'settings/capture'],
  ];
  return { project, held, withMarkup, pages: [...withMarkup, ...others] };
}

async function visit(page, path) {
  await page.goto(`/console/${path}`);
  await settled(page);
}

test.each([
  ['light, on a desktop', { colorScheme: 'light' }],
  ['dark, on a phone', { colorScheme: 'dark', viewport: { width: 375, height: 740 } }],
])(
  'every page is accessible, fits, and shows markup as text: %s',
  { timeout: 400_000 },
  async (_, device) => {
    const { project, pages, withMarkup } = await busyProject();
    const page = await open(project.owner, { project, ...device });
    for (const path of pages) {
      await visit(page, path);
      expect.soft(await seriousViolations(page), path).toEqual([]);
      expect.soft(await page.getByRole('alert').allInnerTexts(), path).toEqual([]);
      expect
        .soft(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth), path)
        .toBeLessThanOrEqual(0);
      expect.soft(await page.locator('main img').count(), path).toBe(0);
      if (withMarkup.includes(path))
        expect.soft(await page.locator('main').textContent(), path).toContain(MARKUP);
    }
    const outside = await open(new Client(project.owner.url), device);
    expect(await seriousViolations(outside)).toEqual([]);
  },
);

test('shows a reviewer the characters that would hide or reorder a prompt', async () => {
  const { project, held } = await busyProject();
  const page = await open(project.owner, { project, path: `/console/approvals?permit=${held}` });
  expect(await page.locator('.message p').innerText()).toBe(`${MARKUP}\\u{202e}`);
});

test('offers an auditor nothing that the role may not do', { timeout: 400_000 }, async () => {
  const { project, pages } = await busyProject();
  const page = await open(await createUser('auditor', [project]));
  const changes =
    /^(New (?!export)|Add|Edit|Delete|Remove|Revoke(?!d)|Replace|Save|Create|Approve|Reject|Use template|Change detectors|Erase|Accept|Archive)/;
  for (const path of pages) {
    await visit(page, path);
    expect.soft(await page.getByRole('button', { name: changes }).allInnerTexts(), path).toEqual([]);
    expect.soft(await page.getByRole('switch', { disabled: false }).count(), path).toBe(0);
    expect.soft(await page.getByRole('alert').allInnerTexts(), path).toEqual([]);
  }
});

test('keel demo --serve leaves a console on real traffic, and nothing behind', async () => {
  const folder = temporaryFolder();
  const { child, output, ended } = launch(KEEL, ['demo', '--serve'], { env: { TMPDIR: folder } });
  onTestFinished(() => void child.kill());
  const [, url, email, password] = await eventually(() => {
    const invitation = /console is at (\S+)\s+E-mail: +(\S+)\s+Password: +(\S+)/.exec(output.stdout);
    if (!invitation) throw new Error(`The demo is not ready: ${output.stderr}`);
    return invitation;
  });
  const page = await open(new Client(url));
  await fill(page, { 'E-mail': email, Password: password });
  await press(page, 'Sign in');
  await shown(page, 'agent:code-review');
  expect(
    await page.getByRole('region', { name: 'Top denial reasons' }).getByRole('listitem').count(),
  ).toBeGreaterThanOrEqual(3);
  await follow(page, 'Approvals');
  await follow(page, 'Review');
  await press(page, 'Approve');
  await shown(page.getByRole('dialog'), 'Call ended');
  expect(await page.getByRole('region', { name: 'Call', exact: true }).innerText()).toContain('Succeeded');

  await page.close();
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ code: 0 });
  expect(readdirSync(folder)).toEqual([]);
});
