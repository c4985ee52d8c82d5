import { expect, test } from 'vitest';
import { succeeded } from '../support/client.js';
import { sql } from '../support/database.js';
import { exportEvidence } from '../support/evidence.js';
import { ALWAYS, createProject } from '../support/project.js';
import { createUser } from '../support/users.js';

const denial = (name) => ({ name, rules: [{ if: ALWAYS, action: 'deny', params: { message: name } }] });
const OWN = {
  base_url: 'http://127.0.0.1:9/v1/',
  api_key: 'CANARY-key',
  headers: { set: { 'X-Token': 'CANARY-header' }, forward: ['traceparent'] },
};
const FULL = {
  providers: { own: OWN },
  models: { fast: 'own/org/small', smart: { targets: [{ provider: 'own', model: 'large' }] } },
  prices: { 'own/*': { per_million_tokens: { input: 1.005, output: '$2' } } },
  policies: [{ name: 'A', description: 'Open', rules: [{ if: ALWAYS, action: 'allow' }] }],
  limits: [{ usd: 8.2, window: 'daily' }],
};

async function configurable() {
  const project = await createProject();
  const path = `/v1/projects/${project.id}/apply-config`;
  const send = (config, options = {}, as = project.owner) =>
    as.post(path, { config: { version: 1, ...config }, ...options });
  return {
    ...project,
    send,
    apply: (config, options = {}) => succeeded(send(config, options)),
    chain: () =>
      sql('SELECT * FROM chain_entries WHERE project_id = $1 ORDER BY sequence_number', [project.id]),
    policies: async () => (await succeeded(project.owner.get('/v1/policies'))).items,
    ask: (attributes = {}) =>
      succeeded(project.client.post('/v1/permits', project.permitRequest(attributes))),
  };
}

const summary = ({ changes }) => changes.map(({ action, kind, name }) => `${action} ${kind} ${name}`);
const namesOf = (items) => items.map(({ name }) => name);

test('every section is applied in one commit, with exact amounts, and a second time writes nothing', async () => {
  const project = await configurable();
  const { length: before } = await project.chain();
  expect(summary(await project.apply(FULL))).toEqual([
    'create provider own',
    'create model fast',
    'create model smart',
    'create price own/*',
    'create policy A',
    'create policy limits',
  ]);
  const chain = await project.chain();
  const transactions = await sql(
    'SELECT DISTINCT xmin::text FROM chain_entries WHERE project_id = $1 AND sequence_number > $2',
    [project.id, before],
  );
  expect([chain.length - before, transactions.length, chain.at(-1).event_type]).toEqual([
    7,
    1,
    'config.applied',
  ]);
  expect((await project.policies())[1].policy_json.rules[0].params).toEqual({
    window: 'daily',
    cap_micros: 8_200_000,
  });
  expect((await project.owner.get(`/v1/projects/${project.id}/prices`)).body.items[0].usd_micros).toEqual({
    per_million_tokens: { input: 1_005_000, output: 2_000_000 },
  });
  expect((await project.owner.get('/v1/control-plane/aliases')).body.aliases).toMatchObject([
    { alias: 'fast', provider: 'own', model_id: 'org/small' },
  ]);

  expect(await project.apply(FULL, { prune: true })).toEqual({
    applied: false,
    changes: [],
    kept: [],
    backtest: null,
    warnings: [],
  });
  expect(await project.chain()).toEqual(chain);
});

test('a changed secret is noticed, and is in no reply or event', async () => {
  const project = await configurable();
  const created = await project.apply(FULL);
  const rotated = await project.apply({
    providers: { own: { ...OWN, api_key: 'CANARY-new', headers: undefined } },
  });
  expect(rotated.changes[0].differences).toEqual([
    { path: 'api_key', before: '(secret)', after: '(secret)' },
    { path: 'headers.set["x-token"]', before: '(secret)' },
    { path: 'headers.forward', before: ['traceparent'] },
  ]);
  expect(JSON.stringify([created, rotated, await project.chain()])).not.toContain('CANARY');
});

test('a failure at a late step undoes the earlier ones', async () => {
  const project = await configurable();
  await sql(
    `INSERT INTO virtual_models SELECT $1, 'm' || n, $2, now(), now() FROM generate_series(1, 500) n`,
    [project.id, JSON.stringify({ targets: [{ provider: 'openai', model: 'x' }] })],
  );
  const chain = await project.chain();
  const { status, text } = await project.send(FULL);
  expect([status, text]).toEqual([409, expect.stringContaining('500 virtual models')]);
  expect(await project.chain()).toEqual(chain);
  expect(await sql('SELECT FROM provider_keys WHERE project_id = $1', [project.id])).toEqual([]);
  expect((await project.owner.get('/v1/control-plane/aliases')).body.aliases).toEqual([]);
});

test('what is not named is kept, and is pruned only on request and only from a section that is given', async () => {
  const project = await configurable();
  await project.apply(FULL);
  const empty = { providers: {}, models: {}, prices: {}, policies: [] };
  const unpruned = await project.apply(empty);
  expect([unpruned.applied, namesOf(unpruned.kept)]).toEqual([
    false,
    ['own', 'smart', 'fast', 'own/*', 'A', 'limits'],
  ]);
  expect(await project.apply({ providers: null }, { prune: true })).toEqual(unpruned);

  expect(summary(await project.apply({ policies: [] }, { prune: true }))).toEqual(['remove policy A']);
  const all = await succeeded(project.owner.get('/v1/policies?include_archived=true'));
  expect(all.items[0]).toMatchObject({ name: 'A', archived_at: expect.any(String) });
  expect(summary(await project.apply({ limits: [] }))).toEqual(['remove policy limits']);
  expect((await project.apply(empty, { prune: true })).changes).toHaveLength(4);
  expect((await project.apply({})).kept).toEqual([]);
});

test('an alias and a virtual model take the place of each other', async () => {
  const project = await configurable();
  await project.apply(FULL);
  const swapped = { models: { fast: FULL.models.smart, smart: FULL.models.fast } };
  expect(summary(await project.apply(swapped))).toEqual(['update model fast', 'update model smart']);
  expect((await project.apply(swapped)).changes).toEqual([]);
  expect(namesOf((await project.owner.get(`/v1/projects/${project.id}/virtual-models`)).body.items)).toEqual([
    'fast',
  ]);
});

test("policies run in the file's order under their old ids, others stay put, and the export replays", async () => {
  const project = await configurable();
  await project.apply({ policies: [denial('A')] });
  await project.addPolicy({ if: ALWAYS, action: 'allow' });
  await project.apply({ policies: [denial('A'), denial('B')] });
  const [a, other, b] = await project.policies();
  expect((await project.ask()).rule.policy_id).toBe(a.id);

  expect(summary(await project.apply({ policies: [denial('B'), denial('A')] }))).toEqual([
    'move policy B',
    'move policy A',
  ]);
  expect(await project.policies()).toEqual([b, other, a]);
  expect((await project.ask()).rule.policy_id).toBe(b.id);

  const policies = [{ ...denial('New'), enabled: false }, denial('B'), denial('A')];
  expect(summary(await project.apply({ policies }))).toEqual(['create policy New']);
  await project.addPolicy({ if: ALWAYS, action: 'allow' });
  expect(namesOf(await project.policies())).toEqual(['New', 'B', 'Test', 'A', 'Test']);
  expect((await project.apply({ policies })).changes).toEqual([]);
  expect((await project.ask()).rule.policy_id).toBe(b.id);
  expect(await (await exportEvidence(project.admin)).verify('--replay-decisions')).toMatchObject({ code: 0 });
  expect((await project.send({ policies: [denial('Test')] })).text).toContain('Several policies are named');
});

test('a dry run writes nothing, backtests with the policies that are kept, and foretells the real run', async () => {
  const project = await configurable();
  await project.addPolicy({ if: { field: 'model', op: 'eq', value: 'o1' }, action: 'deny' });
  await project.ask({ model: 'o1', max_output_tokens_requested: 1 });
  const costly = await project.ask({ max_output_tokens_requested: 1000 });
  const config = { limits: [{ usd: 0.0005, window: 'request' }] };
  const chain = await project.chain();
  const dry = await project.apply(config, { dry_run: true });
  expect(await project.chain()).toEqual(chain);
  expect(dry).toMatchObject({
    applied: false,
    backtest: {
      permits: 2,
      changes: [{ permit_id: costly.id, draft: { decision: 'deny', policy_id: 'limits' } }],
    },
  });
  expect(await project.apply(config)).toEqual({ ...dry, applied: true, backtest: null });
});

test('of several identical applies at once, one makes the changes', async () => {
  const project = await configurable();
  const results = await Promise.all([1, 2, 3].map(() => project.apply(FULL)));
  expect(results.filter(({ applied }) => applied)).toHaveLength(1);
  expect(namesOf(await project.policies())).toEqual(['A', 'limits']);
});

test('a dry run refuses what the real one would, and only an admin user may ask', async () => {
  const project = await configurable();
  const limits = Array.from({ length: 33 }, (_, n) => ({ usd: 1, window: 'daily', per: `context.k${n}` }));
  for (const [config, field] of [
    [{ limits }, 'config.policies'],
    [{ models: { fast: 'nobody/x' } }, 'config.models.fast'],
    [{ providers: { openai: { api_key: '${PATH}' } } }, 'config.providers.openai.api_key'],
    [{ version: 2 }, 'config.version'],
  ]) {
    const { status, body } = await project.send(config, { dry_run: true });
    expect([status, body.error.field]).toEqual([400, field]);
  }
  for (const caller of [project.admin, await createUser('auditor', [project])])
    expect((await project.send(FULL, { dry_run: true }, caller)).status).toBe(403);
});
