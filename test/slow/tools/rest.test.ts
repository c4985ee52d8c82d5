import { hash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { canonicalJson } from '#evidence';
import { succeeded } from '../../support/client.js';
import { exportEvidence } from '../../support/evidence.js';
import { callTool, chainOf, decideOn } from '../../support/mcp/registry.js';
import { serveMcp } from '../../support/mcp/servers.js';
import { ECHO, ERAS, said } from '../../support/mcp/upstream.js';
import { ALWAYS, createProject } from '../../support/project.js';

const CALL = '/v1/mcp/servers/shop/tools/echo:call';
const above = (value, action) => ({ if: { field: 'arguments.amount', op: 'gt', value }, action });

async function shop(options = {}, fields = {}) {
  const project = await createProject();
  const upstream = await serveMcp(project, 'shop', options, fields);
  const call = (args, headers = {}) => project.client.post(CALL, { arguments: args }, headers);
  return { ...project, upstream, call };
}

describe('a call', () => {
  test.each(ERAS)('reaches a %s server, and leaves a permit for its exact arguments', async (era) => {
    const { admin, call, upstream } = await shop({ era }, { tool_prices: { echo: 2500 } });
    const args = { text: 'é\0"', nested: [{ n: 1.5 }] };
    const { status, body, headers } = await call(args);
    const server = await succeeded(admin.get('/v1/mcp/servers/shop'));
    const [tool] = (await succeeded(admin.get('/v1/mcp/servers/shop/tools'))).items;
    expect(status).toBe(200);
    expect(body).toMatchObject({
      result: said(JSON.stringify(args)),
      permit: { id: headers.get('x-keel-permit-id'), present: true },
      execution_performed: true,
      upstream_called: true,
      cost_usd_micros: 2500,
      decision: {
        decision: 'allow',
        mcp_server_id: server.id,
        tool_name: 'echo',
        tool_schema_hash: tool.digest,
        tool_arguments_hash: hash('sha256', canonicalJson(args)),
      },
    });
    expect(upstream.calls().map((each) => each.arguments)).toEqual([args]);
    expect((await (await exportEvidence(admin)).verify()).code).toBe(0);
  });

  test("takes a server's id, a dotted name, and no body", async () => {
    const project = await shop({ tools: { 'v2.echo-it': ECHO } });
    const { id } = await succeeded(project.admin.get('/v1/mcp/servers/shop'));
    const { body } = await project.client.post(`/v1/mcp/servers/${id}/tools/v2.echo-it:call`);
    expect(body).toMatchObject({ result: said('{}'), decision: { server_slug: 'shop' } });
  });

  test('that is denied, throttled or of an unknown tool never reaches the server', async () => {
    const project = await shop();
    await project.addPolicy(above(100, 'deny'), {
      if: ALWAYS,
      action: 'throttle_if_rate_exceeds',
      params: { window_seconds: 60, max_requests: 1 },
    });
    const denied = await project.call({ amount: 101 });
    expect([denied.status, denied.body.error.code]).toEqual([403, 'permit_denied']);
    expect(denied.body).toMatchObject({ decision: { decision: 'deny' }, dispatch_attempted: false });
    expect((await callTool(project, 'shop', 'missing')).status).toBe(403);
    expect((await callTool(project, 'nowhere', 'echo')).status).toBe(404);
    expect((await project.call({ amount: 100 })).status).toBe(200);
    const throttled = await project.call({ amount: 1 });
    expect([throttled.status, throttled.body.decision.decision]).toEqual([429, 'throttle']);
    expect(Number(throttled.headers.get('retry-after'))).toBeGreaterThan(0);
    expect(project.upstream.calls()).toHaveLength(1);
  });

  test('that needs a review runs once it is approved, once, and only with the same arguments', async () => {
    const { call, owner, addPolicy, upstream } = await shop();
    await addPolicy(above(100, 'require_human_review'));
    const { status, body } = await call({ amount: 500 });
    expect(status).toBe(403);
    expect(body).toMatchObject({
      decision: { decision: 'review' },
      permit_lifecycle_required: true,
      status: 'awaiting_attestation',
    });
    await succeeded(owner.post(`/v1/permits/${body.permit_id}/attest`, { attestation_type: 'approve' }));
    const approved = { 'x-keel-approved-permit-id': body.permit_id };
    expect((await call({ amount: 5000 }, approved)).status).toBe(409);
    expect((await call({ amount: 500 }, approved)).body).toMatchObject({
      result: said('{"amount":500}'),
      decision: { decision: 'allow', id: body.permit_id },
    });
    expect((await call({ amount: 500 }, approved)).status).toBe(409);
    expect(upstream.calls()).toHaveLength(1);
  });

  test('runs once for an idempotency key, in the body or in the header', async () => {
    const { client, call, upstream } = await shop();
    const body = { arguments: { n: 1 }, idempotency_key: 'first' };
    const replies = await Promise.all([1, 2, 3].map(() => client.post(CALL, body)));
    expect(new Set(replies.map(({ text }) => text)).size).toBe(1);
    expect((await client.post(CALL, { ...body, arguments: { n: 2 } })).status).toBe(409);
    expect((await client.post(CALL, body, { 'idempotency-key': 'other' })).status).toBe(400);
    await call({}, { 'idempotency-key': 'second' });
    const again = await call({}, { 'idempotency-key': 'second' });
    expect(again.headers.get('x-keel-idempotent-replay')).toBe('true');
    expect(upstream.calls()).toHaveLength(2);
  });

  test("passes on a tool's error as its result, and keeps a server's error for a repeat", async () => {
    const failing = { ...said('No such order'), isError: true };
    const tools = { echo: { run: () => Promise.reject(new Error('Broken')) }, fail: { run: () => failing } };
    const project = await shop({ tools });
    expect(await callTool(project, 'shop', 'fail')).toMatchObject({ status: 200, body: { result: failing } });
    const send = () => project.call({}, { 'idempotency-key': 'once' });
    for (const { status, body } of [await send(), await send()])
      expect([status, body.error.details.upstream_error.message]).toEqual([424, 'Broken']);
    expect(project.upstream.calls()).toHaveLength(2);
  });

  test('that may have run is not run again under its idempotency key', async () => {
    const tools = { echo: { run: () => new Promise(() => project.upstream.close()) } };
    const project = await shop({ tools });
    const send = () => project.call({}, { 'idempotency-key': 'once' });
    const [first, second] = [await send(), await send()];
    expect(first).toMatchObject({ status: 424, body: { upstream_called: true, execution_performed: false } });
    expect(second.text).toBe(first.text);
  });

  test('says that it did not run when the server has gone', async () => {
    const { call, upstream } = await shop({}, { tool_prices: { echo: 10 } });
    upstream.close();
    await call({});
    const { status, body } = await call({});
    expect(status).toBe(502);
    expect(body).toMatchObject({ dispatch_attempted: true, upstream_called: false, cost_usd_micros: 0 });
  });

  test('gives rules its context', async () => {
    const { client, addPolicy, call } = await shop();
    await addPolicy({ if: { field: 'context.tier', op: 'eq', value: 'free' }, action: 'deny' });
    expect((await client.post(CALL, { context: { tier: 'free' } })).status).toBe(403);
    expect((await call({}, { 'x-keel-context': '{"tier":"free"}' })).status).toBe(403);
    expect((await call({}, { 'x-keel-context': '{"tier":"paid"}' })).status).toBe(200);
  });
});

test('neither route changes arguments that it cannot pass on as they were written', async () => {
  const { client, upstream } = await shop();
  const bodies = (args) => [
    [CALL, `{"arguments":${args}}`],
    ['/v1/mcp/decide', `{"server_ref":"shop","tool_name":"echo","arguments":${args}}`],
  ];
  for (const [args, problem] of [
    ['{"id":9007199254740993}', 'cannot be passed on exactly'],
    ['{"ids":[1,-12345678901234567890]}', 'cannot be passed on exactly'],
    ['{"id":1000000000000000000001}', 'cannot be passed on exactly'],
    ['{"amount":1e999}', 'cannot be passed on exactly'],
    ['{"amount":1,"amount":900}', 'amount: appears twice'],
    ['{"a":{"amount":1,"\\u0061mount":900}}', 'amount: appears twice'],
    ['[1]', 'arguments: expected'],
  ]) {
    for (const [path, body] of bodies(args))
      expect((await client.post(path, body)).body.error.message).toContain(problem);
  }
  expect(upstream.calls()).toEqual([]);

  const exact = '{"id":9007199254740991,"text":"9007199254740993","ratio":0.30000000000000004}';
  await succeeded(client.post(...bodies(exact)[0]));
  expect(upstream.received.at(-1).text).toContain(exact);
  const large = await client.post(CALL, { arguments: { text: 'x'.repeat(4 * 1024 * 1024) } });
  expect(large.status).toBe(413);
});

describe('a decision', () => {
  test('is what the call would get, runs nothing and uses no limit', async () => {
    const project = await shop({}, { tool_prices: { echo: 600 } });
    await project.addPolicy(above(1000, 'deny'), above(100, 'require_human_review'), {
      if: ALWAYS,
      action: 'deny_if_cost_exceeds',
      params: { window: 'daily', cap_micros: 1000 },
    });
    const decide = async (amount) => (await decideOn(project, 'shop', 'echo', { amount })).decision;
    const decisions = await Promise.all([1, 2, 3, 500, 5000].map(decide));
    expect(decisions).toEqual(['allow', 'allow', 'allow', 'review', 'deny']);
    expect(project.upstream.calls()).toEqual([]);
    expect((await succeeded(project.admin.get('/v1/permits'))).items).toEqual([]);
    expect((await project.call({ amount: 1 })).status).toBe(200);
    expect(await decide(1)).toBe('deny');
  });

  test('is on the chain, without its arguments', async () => {
    const project = await shop();
    const decision = await decideOn(project, 'shop', 'echo', { note: 'for nobody else' });
    const entries = await chainOf(project, 'mcp_decision');
    expect(entries).toMatchObject([
      {
        resource_id: decision.id,
        record_hash: decision.decision_trace_hash,
        payload_json: { decision: 'allow', tool: 'echo', arguments_digest: decision.tool_arguments_hash },
      },
    ]);
    expect(JSON.stringify(entries)).not.toContain('nobody');
    expect((await (await exportEvidence(project.admin)).verify()).code).toBe(0);
  });
});
