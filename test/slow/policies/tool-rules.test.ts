// Rules on tool calls, from an official client through to an export that a stranger replays.
import { expect, test } from 'vitest';
import { governed, rule } from '../../support/calls.js';
import { Client, succeeded } from '../../support/client.js';
import { readEvidence, reconcileCounters, replayEvidence } from '../../support/counters.js';
import { eventually, exportEvidence } from '../../support/evidence.js';
import { connectMcp, textOf } from '../../support/mcp/clients.js';
import { callTool } from '../../support/mcp/registry.js';
import { serveMcp } from '../../support/mcp/servers.js';
import { ECHO, ERAS } from '../../support/mcp/upstream.js';
import { chatRequest } from '../../support/upstream.js';

const is = (field, op, value = undefined) => ({ field, op, value });
const forTool = (tool, ...parts) => ({ all: [is('attrs.tool', 'eq', tool), ...parts] });
const refundsAbove = (amount, action) =>
  rule(action, undefined, forTool('refund', is('arguments.amount', 'gt', amount)));
const ONLY_THE_PROJECT = rule(
  'deny',
  undefined,
  forTool('write', { not: is('arguments.path', 'within_folder', '/project') }),
);

const taking = (properties) => ({ ...ECHO, inputSchema: { type: 'object', properties } });
const OFFER = {
  tools: {
    refund: taking({ amount: { type: 'number' } }),
    write: taking({ path: { type: 'string' } }),
    paid: ECHO,
  },
  prompts: { greet: { run: () => ({ messages: [] }) } },
  resources: Object.fromEntries(
    ['file:///project/a', 'file:///etc/a'].map((uri) => [
      uri,
      { run: () => ({ contents: [{ uri, text: 'Read' }] }) },
    ]),
  ),
};

async function shop(...rules) {
  const { project, client } = await governed();
  const upstream = await serveMcp(project, 'shop', OFFER, { tool_prices: { paid: 4000 } });
  const policy = rules.length > 0 ? await project.addPolicy(...rules) : undefined;
  return {
    ...project,
    upstream,
    policy,
    chat: async (caller = client) => (await caller.post('/v1/chat/completions', chatRequest())).status,
    edit: (...edited) =>
      succeeded(project.owner.patch(`/v1/policies/${policy.id}`, { policy_json: { rules: edited } })),
    approve: (id) => project.owner.post(`/v1/permits/${id}/attest`, { attestation_type: 'approve' }),
  };
}

const reasonOf = (result) => (result.isError ? result._meta['keel/permit'].reason_code : 'ran');
async function reasonsOf(agent, ...calls) {
  const reasons = [];
  for (const [tool, args] of calls) reasons.push(reasonOf(await agent.call(`shop__${tool}`, args)));
  return reasons;
}
const listedTo = async (agent) => (await agent.listTools()).tools.map(({ name }) => name);

async function expectReplay({ admin, id }) {
  const exported = await exportEvidence(admin);
  expect(await exported.verify('--replay-decisions')).toMatchObject({ code: 0 });
  expect(await reconcileCounters(id)).toMatchObject({ differences: [], openHolds: 0 });
  return exported;
}

test.each(ERAS)(
  'a %s client is denied or reviewed by its arguments, which the export replays without',
  async (era) => {
    const project = await shop(refundsAbove(100, 'require_human_review'), ONLY_THE_PROJECT);
    const agent = await connectMcp(era, project.client);
    expect(project.policy.warnings).toEqual([]);

    const paths = ['/project/CANARY', '/project/../CANARY', '/project-CANARY', ['/project/a', '/CANARY']];
    expect(
      await reasonsOf(agent, ...paths.map((path) => ['write', { path }]), ['refund', { amount: 99.123456 }]),
    ).toEqual(['ran', ...Array(3).fill('policy.rule_denied'), 'ran']);
    expect(textOf(await agent.call('shop__write', { path: '~/CANARY' }))).toContain(
      'a path in full from the root',
    );

    const asText = agent.call('shop__refund', { amount: 'CANARY 500' });
    const waiting = await eventually(async () => {
      const { items } = await succeeded(project.admin.get('/v1/permits?status=awaiting_attestation'));
      expect(items).toHaveLength(1);
      return items[0];
    });
    expect(project.upstream.calls()).toHaveLength(2);
    await succeeded(project.approve(waiting.id));
    expect(textOf(await asText)).toBe('{"amount":"CANARY 500"}');
    expect(await project.chat()).toBe(200);

    const evidence = (await expectReplay(project)).bytes.toString();
    expect(evidence).toContain('"argument_results"');
    expect(evidence).not.toMatch(/CANARY|99\.123456/);
  },
);

test('replay finds a result that was turned round, or left out', async () => {
  const project = await shop(refundsAbove(100, 'deny'));
  await callTool(project, 'shop', 'refund', { amount: 5 });
  const history = await readEvidence(project.id);
  const { facts } = history.entries.find(({ signed }) => signed).signed.resource_attributes_json;
  const [key] = Object.keys(facts.argument_results);

  replayEvidence(history);
  for (const forged of [{ [key]: true }, {}]) {
    facts.argument_results = forged;
    expect(() => replayEvidence(history)).toThrow(/decision/);
  }
});

test('an approval fails if a rule that could deny the call came after its arguments were read', async () => {
  const review = refundsAbove(100, 'require_human_review');
  const project = await shop(review);
  const { permit_id } = (await callTool(project, 'shop', 'refund', { amount: 5000 })).body;
  await project.edit(refundsAbove(1000, 'deny'), review);

  expect((await project.approve(permit_id)).body.error).toMatchObject({
    message: expect.stringContaining('Make the call again'),
    details: { reason_code: 'policy.arguments_not_judged' },
  });
  await project.edit(ONLY_THE_PROJECT, review);
  await succeeded(project.approve(permit_id));
  const approved = new Client(project.client.url, project.client.token, {
    'x-keel-approved-permit-id': permit_id,
  });
  expect((await callTool({ client: approved }, 'shop', 'refund', { amount: 5000 })).status).toBe(200);
  await expectReplay(project);
});

test('a policy about models leaves tools alone, and a budget stops only the priced one', async () => {
  const project = await shop(
    rule('deny_if_model_not_in', { allowed: ['gpt-4o-mini'] }),
    rule('deny', undefined, is('provider', 'neq', 'openai')),
    rule('constrain_max_output_tokens', { cap_tokens: 50 }),
    rule('deny_if_cost_exceeds', { window: 'daily', cap_micros: 10_000 }),
  );
  const agent = await connectMcp('modern', project.client);

  expect(await listedTo(agent)).toEqual(['shop__refund', 'shop__write', 'shop__paid']);
  expect(await reasonsOf(agent, ['paid'], ['paid'], ['paid'])).toEqual([
    'ran',
    'ran',
    'budget.daily_cap_exceeded',
  ]);
  await project.edit(rule('deny_if_cost_exceeds', { window: 'daily', cap_micros: 1000 }));
  expect([await reasonsOf(agent, ['write']), await project.chat()]).toEqual([['ran'], 403]);
  await expectReplay(project);
});

test("a tool's rate limit starts from its own earlier calls, and a loop is the same call again", async () => {
  const project = await shop();
  const agent = await connectMcp('legacy', project.client);
  await project.chat();
  await reasonsOf(agent, ['refund'], ['write'], ['write']);
  await project.addPolicy(
    rule(
      'throttle_if_rate_exceeds',
      { window_seconds: 600, max_requests: 2, per: 'tool' },
      forTool('refund'),
    ),
    rule(
      'deny_if_loop_detected',
      { window_seconds: 600, max_repeats: 1, per: 'attrs.server' },
      forTool('write'),
    ),
  );

  expect(await reasonsOf(agent, ['refund'], ['refund'])).toEqual(['ran', 'budget.rate_limit_throttled']);
  expect(await reasonsOf(agent, ...['a', 'b', 'a'].map((path) => ['write', { path }]))).toEqual([
    'ran',
    'ran',
    'policy.loop_detected',
  ]);
  const { items } = await succeeded(project.owner.get('/v1/limits'));
  expect(items.filter(({ per }) => per === 'tool')).toMatchObject([{ scope: 'shop:refund', spent: 2 }]);
  await expectReplay(project);
});

test("a key's list hides and denies other tools, and a derived key cannot widen it", async () => {
  const project = await shop();
  const key = await project.key('client', { limits: { tools: ['shop__refund'], models: ['gpt-4o-mini'] } });
  const derived = await succeeded(
    key.post('/v1/api-keys/derive', { ttl_seconds: 600, limits: { tools: ['*'] } }),
  );

  for (const caller of [key, new Client(key.url, derived.raw_key)]) {
    const agent = await connectMcp('modern', caller);
    expect(await listedTo(agent)).toEqual(['shop__refund']);
    expect(await reasonsOf(agent, ['refund'], ['write'])).toEqual(['ran', 'policy.tool_not_allowed']);
    await expect(agent.getPrompt({ name: 'shop__greet' })).rejects.toThrow('That takes "shop__*"');
  }
  const none = await project.key('client', { limits: { tools: [] } });
  expect([(await callTool({ client: none }, 'shop', 'refund')).status, await project.chat(none)]).toEqual([
    403, 200,
  ]);
  await expectReplay(project);
});

test("a resource's URI is an argument", async () => {
  const outside = { not: is('arguments.uri', 'within_folder', 'file:///project') };
  const project = await shop(
    rule('deny', undefined, { all: [is('action.name', 'eq', 'mcp.resource.read'), outside] }),
  );
  const agent = await connectMcp('legacy', project.client, '/mcp/servers/shop');

  expect((await agent.readResource({ uri: 'file:///project/a' })).contents).toMatchObject([{ text: 'Read' }]);
  await expect(agent.readResource({ uri: 'file:///etc/a' })).rejects.toThrow('policy.rule_denied');
});

test('a backtest judges by the comparisons that were made, and counts the calls that it cannot', async () => {
  const project = await shop({ ...refundsAbove(100, 'deny'), preview: true });
  for (const amount of [5, 500]) await callTool(project, 'shop', 'refund', { amount });
  await callTool(project, 'shop', 'write');
  const backtest = (...rules) =>
    succeeded(
      project.owner.post('/v1/policies/backtest', { project_id: project.id, policy_json: { rules } }),
    );

  expect(await backtest(refundsAbove(100, 'deny'))).toMatchObject({
    permits: 3,
    changed: 1,
    unjudged: 0,
    warnings: [],
  });
  expect(await backtest(refundsAbove(50, 'deny'))).toMatchObject({
    changed: 0,
    unjudged: 2,
    warnings: [{ message: expect.stringContaining('2 of the MCP calls could not be judged') }],
  });
});

test("a dry run takes arguments and the tool's price, and shows results with no value", async () => {
  const project = await shop(refundsAbove(100, 'deny'), rule('deny', undefined, is('model', 'neq', 'x')));
  const dryRun = (model, fields, attributes = {}) =>
    project.owner.post(
      '/v1/permits/dry-run',
      project.permitRequest({ provider: 'mcp', model, operation: 'mcp.tool.call', ...attributes }, fields),
    );

  const { body, text } = await dryRun('shop__refund', { arguments: { amount: 'CANARY' } });
  expect(body).toMatchObject({
    decision: 'deny',
    trace: [
      { matched: true, conditions: [{ matched: true }, { actual: null, undecided: 'unreadable' }] },
      { matched: false, conditions: [{ undecided: 'other_kind' }] },
    ],
  });
  expect(text).not.toContain('CANARY');
  const under = async (model, args, ...rules) =>
    (await dryRun(model, { arguments: args, draft: { policy_json: { rules } } })).body.reason_code;
  expect(await under('shop__refund', { amount: 50 }, refundsAbove(60, 'deny'))).toBe('policy.allow');
  expect(await under('shop__refund', { amount: 50 }, refundsAbove(40, 'deny'))).toBe('policy.rule_denied');
  expect(
    await under('shop__paid', {}, rule('deny_if_cost_exceeds', { window: 'request', cap_micros: 3999 })),
  ).toBe('budget.request_cap_exceeded');
  expect((await dryRun('refund', { arguments: {} })).body.error.field).toBe('resource.attributes.model');
  expect((await dryRun('shop__refund', { arguments: {} }, { provider: 'openai' })).status).toBe(400);
  expect((await succeeded(project.admin.get('/v1/permits'))).items).toEqual([]);
});

test("warnings know the project's servers, tools and schemas", async () => {
  const project = await shop(
    rule('deny', undefined, is('attrs.server', 'eq', 'shpo')),
    rule('deny', undefined, forTool('refund', is('arguments.amonut', 'gt', 1))),
    rule('deny_if_tool_in', { denied: ['shop__wirte'] }),
  );
  const limits = { tools: ['shop__refnud'] };
  const key = await succeeded(
    project.owner.post(`/v1/projects/${project.id}/api-keys`, { scope: 'client', limits }),
  );

  expect(
    [...project.policy.warnings, ...key.warnings].map(({ message }) => /mean "(\w+)"/.exec(message)[1]),
  ).toEqual(['shop', 'amount', 'write', 'refund']);
});
