import { describe, expect, test } from 'vitest';
import { Client, succeeded } from '../support/client.js';
import { readEvidence } from '../support/counters.js';
import { always, dailyCap, pricedProject } from '../support/limits.js';
import { createProject, sharedOwner } from '../support/project.js';
import { createUser } from '../support/users.js';

const eventTypes = async ({ id }) => (await readEvidence(id)).entries.map(({ event_type }) => event_type);
const policyEvents = async (project) =>
  (await eventTypes(project)).filter((type) => type.startsWith('policy.'));

test('each change to a policy is a version and a chain event, and decisions name the version and rule', async () => {
  const project = await pricedProject(always('allow'), always('deny'));
  const { id } = project.policy;
  const [owner, path] = [sharedOwner(), `/v1/policies/${id}`];
  expect(await project.ask(1)).toMatchObject({
    decision: 'deny',
    rule: { policy_id: id, policy_version: 1, rule_index: 1 },
  });

  const change = { policy_json: { rules: [always('deny', { message: 'Closed today.' })] } };
  expect((await succeeded(owner.patch(path, change))).version).toBe(2);
  expect((await succeeded(owner.patch(path, change))).version).toBe(2);
  expect((await owner.patch(path, { name: 'Stale', expected_version: 1 })).status).toBe(409);
  expect(await project.ask(1)).toMatchObject({
    message: 'Closed today.',
    metadata: { policy_id: id, policy_version: '2' },
  });

  await succeeded(owner.post(`${path}/archive`));
  expect((await project.ask(1)).decision).toBe('allow');
  expect((await succeeded(project.owner.get('/v1/policies'))).items).toEqual([]);
  expect((await succeeded(project.owner.get('/v1/policies?include_archived=true'))).items).toHaveLength(1);
  expect([(await owner.delete(path)).status, (await owner.get(path)).status]).toEqual([204, 404]);

  const { items } = await succeeded(owner.get(`${path}/versions`));
  expect(items.map(({ version, is_active }) => [version, is_active])).toEqual([
    [3, false],
    [2, true],
    [1, true],
  ]);
  expect(await policyEvents(project)).toEqual([
    'policy.created',
    'policy.updated',
    'policy.archived',
    'policy.deleted',
  ]);
});

test('a policy is changed only by an administrator of its own project', async () => {
  const [project, other] = await Promise.all([pricedProject(always('deny')), createProject()]);
  const [auditor, outsider] = await Promise.all([
    createUser('auditor', [project]),
    createUser('admin', [other]),
  ]);
  const path = `/v1/policies/${project.policy.id}`;
  const replies = await Promise.all([
    auditor.get(path),
    auditor.delete(path),
    outsider.delete(path),
    other.owner.delete(path),
    project.admin.delete(path),
  ]);
  expect(replies.map(({ status }) => status)).toEqual([200, 403, 404, 404, 403]);
});

test.each([
  [[{ ...always('deny'), action: 'denny' }], 'policy_json.rules[0].action', /Did you mean "deny"\?/],
  [
    [always('redact', { detectors: ['ssn_like'] })],
    'policy_json.rules[0].params.detectors[0]',
    /outside the baseline/,
  ],
  [
    [always('redact', { patterns: [{ id: 'all', pattern: 'a*' }] })],
    'policy_json.rules[0].params.patterns[0].pattern',
    /empty text/,
  ],
  [
    Array.from({ length: 33 }, (_, index) => dailyCap(1, `context.k${index}`)),
    'policy_json',
    /more than 32 ways/,
  ],
])('an invalid policy %# is refused on save, and nothing changes', async (rules, field, message) => {
  const project = await createProject();
  const reply = await project.owner.post('/v1/policies', {
    project_id: project.id,
    name: 'Bad',
    policy_json: { rules },
  });
  expect(reply).toMatchObject({
    status: 400,
    body: { error: { field, message: expect.stringMatching(message) } },
  });
  expect(await policyEvents(project)).toEqual([]);
});

test('overrides are patched bare or wrapped, cleared by null, and cannot weaken the firewall', async () => {
  const project = await pricedProject();
  const path = `/v1/projects/${project.id}/policy`;
  const patch = (body) => project.owner.patch(path, body);
  await patch({ daily_cost_usd_micros_cap: 60, prompt_firewall: { enabled: false } });
  await patch({ overrides: { max_output_tokens_cap: 50 } });
  expect(await project.ask(500)).toMatchObject({
    decision: 'allow',
    constraints: { max_output_tokens: 50 },
    hold_usd_micros: 50,
  });
  expect(await project.ask(500)).toMatchObject({
    reason_code: 'budget.daily_cap_exceeded',
    decision_source: 'project_overrides',
  });

  await patch({ daily_cost_usd_micros_cap: null });
  expect((await succeeded(project.owner.get(path))).overrides).toEqual({
    max_output_tokens_cap: 50,
    prompt_firewall: { enabled: true },
  });
  expect((await project.ask(500)).decision).toBe('allow');
  expect((await patch({ alowed_models: ['x'] })).body.error.message).toMatch(
    /Did you mean "allowed_models"\?/,
  );
  expect((await patch({ budget_guardrails: { freeze_on_monthly_threshold_pct: 80 } })).status).toBe(400);
  expect(await policyEvents(project)).toEqual(Array(3).fill('policy.overrides_updated'));
});

test('templates are public, each makes a valid policy, and a bad parameter is refused by name', async () => {
  const project = await pricedProject();
  const anyone = new Client(project.owner.url);
  const apply = (id, body) =>
    project.owner.post(`/v1/projects/${project.id}/apply-policy-template/${id}`, body);
  const { items } = await succeeded(anyone.get('/v1/policy-templates'));
  expect(items.length).toBeGreaterThanOrEqual(6);
  for (const { id } of items) {
    const { document, parameters } = await succeeded(anyone.get(`/v1/policy-templates/${id}`));
    for (const { name } of parameters) expect(JSON.stringify(document)).toContain(`{"$param":"${name}"}`);
    expect((await apply(id, { is_active: false })).status).toBe(201);
  }
  await succeeded(apply('free-tier', { parameter_overrides: { cap_tokens: 7 } }));
  expect((await project.ask(100, { context: { account_tier: 'free' } })).constraints.max_output_tokens).toBe(
    7,
  );
  expect((await project.ask(100, { context: { account_tier: 'paid' } })).constraints).toBeNull();
  expect((await apply('output-cap', { parameter_overrides: { cap_tokens: 'many' } })).body.error.field).toBe(
    'parameter_overrides.cap_tokens',
  );
  expect((await apply('output-cap', { parameter_overrides: { cap_token: 1 } })).body.error.message).toMatch(
    /"cap_tokens"\?/,
  );
});

describe('a dry run', () => {
  test('shows which conditions matched, and stores and holds nothing', async () => {
    const tier = { field: 'context.tier', op: 'eq', value: 'free' };
    const project = await pricedProject(
      { if: { all: [tier, { field: 'model', op: 'neq', value: 'gpt-4o-mini' }] }, action: 'deny' },
      dailyCap(100),
    );
    const before = await eventTypes(project);
    const result = await succeeded(
      project.client.post('/v1/permits/dry-run', project.request(100, { context: { tier: 'free' } })),
    );
    expect(result).toMatchObject({
      dry_run: true,
      decision: 'allow',
      status: 'evaluated',
      delegation_depth: 0,
      routing: null,
      replay_outcome: 'fresh',
      existing_permit_id: null,
    });
    expect(result.trace).toMatchObject([
      {
        matched: false,
        conditions: [
          { path: 'if.all[0]', actual: 'free', matched: true },
          { actual: 'gpt-4o-mini', matched: false },
        ],
      },
      { matched: true, action: 'deny_if_cost_exceeds' },
    ]);
    expect(await eventTypes(project)).toEqual(before);

    const { id } = await project.ask(100, { idempotency_key: 'k' });
    const again = await succeeded(
      project.client.post('/v1/permits/dry-run', project.request(100, { idempotency_key: 'k' })),
    );
    expect(again).toMatchObject({
      decision: 'allow',
      replay_outcome: 'would_reuse_existing',
      existing_permit_id: id,
    });
  });

  test("lets a user, and no key, try a draft against the day's real spend", async () => {
    const project = await pricedProject();
    await project.report(await project.ask(80), 80);
    const body = project.request(30, { draft: { policy_json: { rules: [dailyCap(100, 'subject')] } } });
    expect(await succeeded(project.owner.post('/v1/permits/dry-run', body))).toMatchObject({
      reason_code: 'budget.daily_cap_exceeded',
      rule: { policy_id: 'draft' },
      limits: [{ spent: 80, remaining: 20 }],
    });
    expect((await project.client.post('/v1/permits/dry-run', body)).status).toBe(403);
  });
});

test('a backtest simulates limits again in order, and reports the decisions and spend that would change', async () => {
  const project = await pricedProject(dailyCap(1000));
  const permits = [];
  for (const cost of [100, 200, 300]) {
    permits.push(await project.ask(400));
    await project.report(permits.at(-1), cost);
  }
  permits.push(await project.ask(400), await project.ask(50));
  const backtest = (fields) =>
    succeeded(project.owner.post('/v1/policies/backtest', { project_id: project.id, ...fields }));
  const changed = ({ changes }) =>
    changes.map(({ permit_id }) => permits.findIndex(({ id }) => id === permit_id));
  const draft = (cap) => ({ policy_json: { rules: [dailyCap(cap)] } });

  expect(await backtest({})).toMatchObject({
    permits: 5,
    changed: 0,
    recorded_spend_usd_micros: 1000,
    truncated: false,
  });
  const tighter = await backtest({ ...draft(650), policy_id: project.policy.id });
  expect(changed(tighter)).toEqual([2, 3, 4]);
  expect(tighter.transitions).toEqual([
    { from: 'allow', to: 'deny', permits: 2, spend_usd_micros: 700 },
    { from: 'deny', to: 'allow', permits: 1, spend_usd_micros: 50 },
  ]);
  expect(changed(await backtest(draft(5000)))).toEqual([]);
  expect(changed(await backtest({ policies: [draft(5000)] }))).toEqual([4]);
  expect(await backtest({ overrides: { max_output_tokens_cap: 400 }, max_permits: 2 })).toMatchObject({
    permits: 2,
    truncated: true,
    constraints_changed: 2,
  });
  // What was spent before the window still counts inside it.
  expect(changed(await backtest({ ...draft(650), from: permits[2].created_at }))).toContain(2);
});
