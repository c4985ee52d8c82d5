// The command line, keel.yaml and the SDK each give a key its limits in one step.
import { KeelClient } from '#sdk';
import { expect, it } from 'vitest';
import { Client } from '../../support/client.js';
import { chatRequest } from '../../support/upstream.js';
import { ownersTerminal } from '../cli/terminal.js';
import { budget, call, keyedProject } from './keyed.js';

it('keel api-keys makes, changes, derives from and revokes a key by its name', async () => {
  const project = await keyedProject();
  const { keel, run } = ownersTerminal(project);
  const using = (printed) => new Client(project.client.url, printed.trim());

  const key = using(
    await keel('api-keys create --name bot --budget 5/day --models claude-*,gpt-4o-mini --team support'),
  );
  await keel(['api-keys', 'update', 'bot', '--budget', '$100 per month', '--rate', '60']);
  const child = using(
    await keel('api-keys derive --ttl 5m --budget 0.0001/total', { env: { KEEL_API_KEY: key.token } }),
  );

  expect([(await call(child)).status, (await call(child)).status]).toEqual([200, 403]);
  expect(await keel('api-keys list')).toMatch(
    /bot .* support +\$0\.0001 of \$5\.00 daily; \$0\.0001 of \$100\.00 monthly; 60 requests a minute; claude-\*, gpt-4o-mini/,
  );
  expect((await run('api-keys create --budget 5')).stderr).toContain('such as 5/day');
  expect((await run('api-keys create --budget /day')).stderr).toContain('Leave out the $');
  const derived = JSON.parse(await keel('api-keys derive --json', { env: { KEEL_API_KEY: key.token } }));
  await keel(`api-keys revoke ${derived.id}`);
  expect((await call(using(derived.raw_key))).status).toBe(401);
  expect(await keel('api-keys update bot --reset')).toBe(
    'bot now has no limits, and the context {"team":"support"}.\n',
  );
  await keel('api-keys revoke bot');
  expect((await call(key)).status).toBe(401);
});

it('keel apply makes a key once, keeps its limits in line, and never revokes one', async () => {
  const project = await keyedProject();
  const { keel, run, write } = ownersTerminal(project);
  const file = (entry) => write('keel.yaml', `version: 1\nkeys:\n  bot: ${entry}\n`);

  file('{ budget: 5/day, context: { team: support } }');
  const key = new Client(project.client.url, /bot +(keel_sk_\w+)/.exec(await keel('apply'))[1]);
  expect((await call(key)).status).toBe(200);
  expect(await keel('apply --prune')).toContain('Nothing to change.');

  file('{ budget: [0/day, 100/month] }');
  expect(await keel('apply --dry-run')).toContain('allow -> deny: 1 permit');
  expect(await keel('apply')).not.toContain('keel_sk_');
  expect([(await call(key)).status, (await call(project.client)).status]).toEqual([403, 200]);

  expect(await keel('api-keys list')).toMatch(/bot .* support/);
  await keel('api-keys revoke bot');
  expect((await run('apply')).stderr).toContain('keys.bot: was revoked');

  file('{ budget: 5 }');
  expect((await run('apply')).stderr).toMatch(
    /keel.yaml:3:\d+: keys.bot.budget: expected dollars and a period/,
  );
});

it('the SDK makes, changes and derives keys, and sends a context in any script', async () => {
  const project = await keyedProject([
    { if: { field: 'context.team', op: 'eq', value: '研究' }, action: 'deny' },
  ]);
  const sdk = (apiKey) => new KeelClient({ baseUrl: project.client.url, apiKey });
  const { apiKeys } = sdk(project.admin.token);
  const { id, raw_key } = await apiKeys.create({ scope: 'client', limits: budget(1) });

  expect((await apiKeys.update(id, { limits: budget(500) })).limits).toEqual(budget(500));
  const derived = await sdk(raw_key).apiKeys.derive({ ttl_seconds: 60 });
  const run = (team) =>
    sdk(derived.raw_key).execute.run(
      { model: 'gpt-4o-mini', input: chatRequest({ max_tokens: 100 }) },
      { context: { team } },
    );

  expect([(await run('sales')).status, (await run('研究')).status]).toEqual(['completed', 'denied']);
  expect((await sdk(raw_key).apiKeys.revokeDerived(derived.id)).revoked_at).not.toBeNull();
});
