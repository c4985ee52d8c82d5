import { expect, test } from 'vitest';
import { governed, rule } from '../../support/calls.js';
import { succeeded } from '../../support/client.js';
import { exportEvidence } from '../../support/evidence.js';
import { createProject } from '../../support/project.js';
import { chatRequest } from '../../support/upstream.js';
import { openTerminal, ownersTerminal } from '../cli/terminal.js';

const is = (field, op, value) => ({ field, op, value });
const deny = (condition) => rule('deny', undefined, condition);
const warning = (path, text) => ({ path, message: expect.stringContaining(text) });
const call = (client, fields = {}, headers = {}) =>
  client.post('/v1/chat/completions', chatRequest(fields), headers);

const MISTAKEN = [
  deny(is('model', 'eq', 'openai/gpt-4o')),
  deny(is('model', 'in', ['gpt-4*'])),
  deny(is('provider', 'eq', 'OpenAI')),
  deny(is('subject.id', 'eq', 'agent:triage')),
  deny(is('subject.id', 'eq', 42)),
  deny(is('model', 'eq', 'gpt-4o')),
  rule('deny_if_cost_exceeds', { window: 'daily', cap_micros: 5e6 }, is('subject.id', 'eq', 'support')),
];
const warningsAt = (root) => [
  warning(`${root}.rules[0].if.value`, 'matches_model'),
  warning(`${root}.rules[1].if.value[0]`, 'matches_model'),
  warning(`${root}.rules[2].if.value`, 'Did you mean "openai"?'),
  warning(`${root}.rules[3].if.value`, 'subject.id for "triage"'),
  warning(`${root}.rules[4].if.value`, 'Write "42"'),
  warning(`${root}.rules[5].if.op`, 'snapshot'),
  warning(`${root}.rules[6].params.per`, 'Set per to "subject"'),
];

test('every route that takes rules gives the same warnings', async () => {
  const project = await createProject();
  const { id: project_id, owner } = project;
  const policy_json = { rules: MISTAKEN };
  const post = (path, body) => succeeded(owner.post(path, body));
  const created = await project.addPolicy(...MISTAKEN);
  for (const { warnings } of [
    created,
    await succeeded(owner.patch(`/v1/policies/${created.id}`, { is_active: false })),
    await post('/v1/policies/check', { project_id, policy_json }),
    await post('/v1/policies/backtest', { project_id, policy_json }),
    (await succeeded(owner.get('/v1/policy-activity'))).items[0],
  ])
    expect(warnings).toEqual(warningsAt('policy_json'));

  const tried = await post('/v1/permits/dry-run', {
    ...project.permitRequest(),
    draft: { policies: [{ policy_json }] },
  });
  expect(tried.draft_warnings).toEqual(warningsAt('draft.policies[0].policy_json'));
  const config = { version: 1, policies: [{ name: 'From the file', rules: MISTAKEN }] };
  for (const dry_run of [true, false])
    expect((await post(`/v1/projects/${project_id}/apply-config`, { config, dry_run })).warnings).toEqual(
      warningsAt('config.policies[0]'),
    );

  const parameter_overrides = { provider: 'OpenAI' };
  const template = `/v1/projects/${project_id}/apply-policy-template/monthly-budget-with-downgrade`;
  expect((await post(template, { parameter_overrides })).warnings).toEqual([
    warning('policy_json.rules[1].if.all[0].value', '"openai"'),
  ]);
});

test('a rule that is warned of decides as it is written, and the advice makes it fire', async () => {
  const { project, client } = await governed();
  const statuses = () =>
    Promise.all(
      ['gpt-4o', 'openai/gpt-4o-2024-08-06', 'gpt-4o-mini'].map(
        async (model) => (await call(client, { model })).status,
      ),
    );
  const { id } = await project.addPolicy(deny(is('model', 'eq', 'openai/gpt-4o')));
  expect(await statuses()).toEqual([200, 200, 200]);
  const policy_json = { rules: [deny(is('model', 'matches_model', 'openai/gpt-4o'))] };
  expect((await succeeded(project.owner.patch(`/v1/policies/${id}`, { policy_json }))).warnings).toEqual([]);
  expect(await statuses()).toEqual([403, 403, 200]);
  expect(await (await exportEvidence(project.admin)).verify('--replay-decisions')).toMatchObject({ code: 0 });
});

test("a project's allowed models are warned of until they take any spelling", async () => {
  const { project, client } = await governed();
  const override = (body) => succeeded(project.owner.patch(`/v1/projects/${project.id}/policy`, body));
  expect((await override({ allowed_models: ['openai/gpt-4o'] })).warnings).toMatchObject([
    warning('allowed_models[0]', 'allowed_models_with_snapshots'),
  ]);
  expect((await call(client, { model: 'gpt-4o' })).status).toBe(403);
  expect((await override({ allowed_models_with_snapshots: true })).warnings).toBeUndefined();
  expect((await call(client, { model: 'gpt-4o-2024-08-06' })).status).toBe(200);
});

test("warnings and suggestions know the project's own traffic, keys and aliases, and no other's", async () => {
  const [{ project }, other] = await Promise.all([governed(), governed()]);
  const bot = await project.key('client', { name: 'Bot' });
  const config = { version: 1, models: { fast: 'openai/gpt-4o-2024-08-06' } };
  await succeeded(project.owner.post(`/v1/projects/${project.id}/apply-config`, { config }));
  await succeeded(call(bot, { model: 'fast', context: { tier: 'free' } }, { 'x-keel-subject': 'user:ada' }));
  await succeeded(call(other.client, { context: { teir: 'free' } }));
  const { warnings } = await project.addPolicy(
    deny(is('context.teir', 'eq', 'free')),
    deny(is('key_id', 'eq', 'Bot')),
    deny(is('model', 'matches_model', 'fast')),
  );
  expect(warnings).toEqual([
    warning('policy_json.rules[0].if.field', 'Did you mean "context.tier"?'),
    warning('policy_json.rules[1].if.value', bot.id),
    warning('policy_json.rules[2].if.value', 'openai/gpt-4o-2024-08-06'),
  ]);
  const { items } = await succeeded(project.owner.get('/v1/policy-fields'));
  const seen = Object.fromEntries(items.map(({ field, values }) => [field, values]));
  expect(seen).toMatchObject({
    model: [{ value: 'gpt-4o' }, { value: 'gpt-4o-2024-08-06' }],
    'subject.id': [{ value: 'ada' }],
    'context.tier': [{ value: 'free' }],
    key_id: expect.arrayContaining([{ value: bot.id, name: 'Bot' }]),
  });
  expect(seen).not.toHaveProperty(['context.teir']);
});

test("a keel.yaml's rules know the keys and aliases that come with them", async () => {
  const { project, client } = await governed();
  await succeeded(call(client));
  const config = {
    version: 1,
    models: { fast: 'openai/gpt-4o-mini' },
    keys: { bot: { models: ['fast'], context: { team: 'support' } } },
    limits: ['context.team', 'context.region'].map((per) => ({ usd: 5, window: 'daily', per })),
  };
  const { warnings } = await succeeded(
    project.owner.post(`/v1/projects/${project.id}/apply-config`, { config }),
  );
  expect(warnings).toEqual([
    warning('config.keys.bot.models[0]', 'stands for "openai/gpt-4o-mini"'),
    warning('config.limits[1].per', 'share one count'),
  ]);
});

test('each rule shows how many recent requests it matched and stopped', async () => {
  const { project, client } = await governed();
  await succeeded(call(client, { model: 'gpt-4o' }));
  const { id } = await project.addPolicy(
    rule('constrain_max_output_tokens', { cap_tokens: 50 }),
    deny(is('model', 'matches_model', 'gpt-4o')),
    deny(is('subject.id', 'eq', 'nobody')),
  );
  for (const model of ['gpt-4o', 'gpt-4o-2024-08-06', 'gpt-4o-mini']) await call(client, { model });
  const activity = () => succeeded(project.owner.get('/v1/policy-activity'));
  expect(await activity()).toMatchObject({
    requests: 4,
    items: [
      {
        policy_id: id,
        rules: [
          { matched: 4, stopped: 0 },
          { matched: 3, stopped: 2, last_matched_at: expect.any(String) },
          { matched: 0, stopped: 0, last_matched_at: null },
        ],
      },
    ],
  });
  expect(await ownersTerminal(project).keel('policy activity')).toMatch(/Test +1 deny +3 of 4 +2 /);
  await succeeded(project.owner.patch(`/v1/policies/${id}`, { is_active: false }));
  expect((await activity()).items[0].rules[1]).toMatchObject({ matched: 3, stopped: 0 });
});

test('only the latest thousand requests are looked at', async () => {
  const project = await createProject();
  const ask = (age) =>
    succeeded(project.client.post('/v1/permits', project.permitRequest({}, { context: { age } })));
  await ask('old');
  for (let batch = 0; batch < 10; batch++) await Promise.all(Array.from({ length: 100 }, () => ask('new')));
  const policy_json = { rules: ['old', 'new'].map((age) => deny(is('context.age', 'eq', age))) };
  expect(
    await succeeded(project.owner.post('/v1/policies/check', { project_id: project.id, policy_json })),
  ).toMatchObject({
    requests: 1000,
    rules: [{ matched: 0 }, { matched: 1000 }],
  });
});

const FILE = `version: 1
limits:
  - usd: 5
    window: daily
    if: { field: subject.id, op: eq, value: support }
tests:
  - { name: Small, request: { model: openai/gpt-4o-mini }, expect: { decision: allow } }
`;

test('the commands print warnings with their place, and fail on one only if asked', async () => {
  const { run } = ownersTerminal(await createProject());
  const offline = openTerminal({ KEEL_BASE_URL: '' });
  const [applied, tested, strict, created] = await Promise.all([
    run('apply -', { input: FILE }),
    offline.run('policy test -', { input: FILE }),
    offline.run('policy test - --strict', { input: FILE }),
    run('policy create -', { input: JSON.stringify({ rules: [MISTAKEN[2]] }) }),
  ]);
  const stderr = expect.stringMatching(
    /^Warning: standard input:3:5: limits\[0\]\.per: .*Set per to "subject"/,
  );
  expect([applied, tested, strict]).toMatchObject([0, 0, 1].map((code) => ({ code, stderr })));
  expect(created).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/^Warning: rules\[0\]\.if\.value: .*"openai"/),
  });
});
