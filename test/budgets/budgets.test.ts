import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { succeeded } from '../support/client.js';
import {
  advanceClock,
  makeOverdue,
  readEvidence,
  reconcileCounters,
  replayEvidence,
} from '../support/counters.js';
import { connected } from '../support/database.js';
import { eventually } from '../support/evidence.js';
import { always, dailyCap, pricedProject } from '../support/limits.js';
import { startKeel } from '../support/processes.js';
import { answerChat, chatRequest, startUpstream } from '../support/upstream.js';

let replica;
beforeAll(async () => (replica = await startKeel(inject('keel').env)) && undefined);
afterAll(() => replica.stop());

/** Sends requests all at once, each second one to the other process. */
const burst = (client, count, path, body, headers = {}) =>
  Array.from({ length: count }, (_, index) =>
    (index % 2 ? client.at(replica.url) : client).post(path, body, headers),
  );

async function expectExactCounters(project, openHolds) {
  const reconciled = await reconcileCounters(project.id);
  expect(reconciled).toMatchObject({ differences: [], openHolds });
  expect(reconciled.compared).toBeGreaterThan(0);
}

/** A provider that answers nothing until `release` is called. */
async function startStalledUpstream(project) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  const upstream = await startUpstream((call, response) => released.then(() => answerChat(call, response)));
  await project.useProvider('openai', upstream.url);
  return { ...upstream, release };
}

test('200 permits at once on two processes, against a budget that fits ten, allow exactly ten', async () => {
  const project = await pricedProject(dailyCap(10_000));
  const replies = await Promise.all(burst(project.client, 200, '/v1/permits', project.request(1000)));
  const reasons = {};
  for (const { body, text } of replies)
    reasons[body.reason_code ?? text] = (reasons[body.reason_code ?? text] ?? 0) + 1;
  expect(reasons).toEqual({ 'policy.allow': 10, 'budget.daily_cap_exceeded': 190 });
  await expectExactCounters(project, 10);
  expect(replayEvidence(await readEvidence(project.id))).toMatchObject({
    decisions_replayed: 200,
    counters_checked: 200,
  });
});

test.each(['project', 'subject'])(
  'of 20 open calls at $0.30 with $1.00 per %s, three reach the provider',
  async (per) => {
    const project = await pricedProject(dailyCap(1_000_000, per));
    const upstream = await startStalledUpstream(project);
    const statuses = [];
    const calls = burst(project.client, 20, '/v1/proxy/openai', chatRequest({ max_tokens: 6000, n: 50 }), {
      'x-keel-subject': 'user:new',
    });
    const answered = Promise.all(calls.map(async (call) => statuses.push((await call).status)));
    await eventually(() => expect([statuses, upstream.calls.length]).toEqual([Array(17).fill(429), 3]));
    upstream.release();
    await answered;
    expect(statuses.slice(17)).toEqual([200, 200, 200]);
    expect(await project.limits()).toMatchObject([
      { cap: 1_000_000, spent: 300, held: 0, remaining: 999_700 },
    ]);
  },
);

test('a thousand small calls over a stalling database are none of them refused, and leave the counter exact', async () => {
  const project = await pricedProject(dailyCap(500_000));
  await project.useProvider('openai', (await startUpstream()).url);
  await project.report(
    await succeeded(project.client.at(replica.url).post('/v1/permits', project.request(300_000))),
    300_000,
  );
  await project.report(await project.ask(0), 0);
  const calls = Promise.all(
    burst(project.client, 1000, '/v1/proxy/openai', chatRequest({ max_tokens: 200 })),
  );
  await connected(async (client) => {
    const stall = `BEGIN; SELECT FROM chain_heads WHERE project_id = '${project.id}' FOR UPDATE; SELECT pg_sleep(0.1); COMMIT`;
    for (let count = 0; count < 10; count++) await client.query(stall);
  });
  expect(new Set((await calls).map(({ status, text }) => (status === 200 ? status : text)))).toEqual(
    new Set([200]),
  );
  expect(await project.limits()).toMatchObject([{ spent: 400_000, held: 0 }]);
  await expectExactCounters(project, 0);
});

test('a key that is revoked on one process is refused at once by the other, where it is cached', async () => {
  const project = await pricedProject();
  const body = project.request(1, { idempotency_key: 'once' });
  const statuses = async () =>
    (await Promise.all(burst(project.client, 2, '/v1/permits', body))).map(({ status }) => status);
  expect(await statuses()).toEqual([200, 200]);
  await succeeded(project.admin.post(`/v1/api-keys/${project.client.id}/revoke`));
  expect(await statuses()).toEqual([401, 401]);
  expect((await project.client.at(replica.url).post('/v1/permits', project.request(1))).status).toBe(401);
});

test('a call whose process is killed is charged its hold once, and flagged as an estimate', async () => {
  const project = await pricedProject(dailyCap(10_000));
  const upstream = await startStalledUpstream(project);
  const doomed = await startKeel(inject('keel').env);
  const call = project.client
    .at(doomed.url)
    .post('/v1/proxy/openai', chatRequest({ max_tokens: 700 }))
    .catch(() => 'cut off');
  await eventually(() => expect(upstream.calls).toHaveLength(1));
  await doomed.stop('SIGKILL');
  expect(await call).toBe('cut off');

  const [permit] = (await succeeded(project.client.get('/v1/permits'))).items;
  await makeOverdue(project, permit.id);
  const charged = {
    status: 'closed',
    closure_status: 'missing_closure',
    accounting_disposition: 'estimated',
    actual_cost_usd_micros: 700,
  };
  await eventually(async () => expect(await project.read(permit)).toMatchObject(charged));
  expect(await project.limits()).toMatchObject([{ spent: 700, held: 0 }]);
  const { entries } = await readEvidence(project.id);
  expect(entries.filter(({ event_type }) => event_type === 'permit.closed')).toHaveLength(1);
});

test('a call that never reaches its provider gives its whole hold back', async () => {
  const project = await pricedProject(dailyCap(10_000));
  const upstream = await startUpstream();
  await project.useProvider('openai', upstream.url);
  upstream.close();
  expect((await project.client.post('/v1/proxy/openai', chatRequest({ max_tokens: 700 }))).status).toBe(502);
  expect(await project.limits()).toMatchObject([{ spent: 0, held: 0, remaining: 10_000 }]);
});

test.each([
  ['a token limit', always('throttle_if_tokens_exceed', { window_seconds: 60, max_tokens: 1000 })],
  ['a budget', dailyCap(1000)],
])('a call with no output cap under %s goes out with one that fits', async (_, rule) => {
  const project = await pricedProject(rule);
  const upstream = await startUpstream();
  await project.useProvider('openai', upstream.url);
  const reply = await project.client.post('/v1/proxy/openai', chatRequest());
  const permit = await project.read({ id: reply.headers.get('x-keel-permit-id') });
  const { max_tokens, max_completion_tokens = max_tokens } = upstream.calls[0].json;
  expect(max_completion_tokens).toBe(permit.constraints.max_output_tokens);
  expect(max_completion_tokens).toBeLessThanOrEqual(1000);
  expect(permit.warnings).toMatchObject([{ code: 'budget.output_cap_inserted' }]);
});

test('a new limit starts from what its window has already spent and holds, for each scope', async () => {
  const project = await pricedProject();
  const team = (name) => ({ context: { team: name } });
  await project.report(await project.ask(900, team('red')), 900);
  await advanceClock(project, 86_400_000);
  await project.report(await project.ask(500, team('red')), 300);
  const open = await project.ask(200, team('red'));
  await project.ask(50);

  await project.addPolicy(dailyCap(600, 'context.team'));
  expect(await project.limits()).toMatchObject([
    { scope: 'red', spent: 300, held: 200, remaining: 100 },
    { scope: '', spent: 0, held: 50 },
  ]);
  expect((await project.ask(101, team('red'))).decision).toBe('deny');
  expect((await project.ask(101, team('blue'))).decision).toBe('allow');
  await project.report(open, 10);
  expect((await project.ask(290, team('red'))).decision).toBe('allow');
  await expectExactCounters(project, 3);
});

test('an overrun is charged in full and recorded, and a report after midnight counts for the day of its permit', async () => {
  const project = await pricedProject(dailyCap(100));
  const [early, late] = [await project.ask(40), await project.ask(40)];
  await project.report(early, 150);
  expect((await readEvidence(project.id)).entries.at(-1).payload_json).toMatchObject({
    cost_micros: 150,
    overrun_micros: 110,
  });
  expect((await project.ask(1)).decision).toBe('deny');
  await advanceClock(project, 86_400_000);
  await project.report(late, 40);
  expect(await project.ask(100)).toMatchObject({
    decision: 'allow',
    budgets: {
      daily: { current_spend: 0, cap: 100 },
      daily_cost_usd_micros_cap: 100,
      remaining_daily_cost_usd_micros: 0,
    },
  });
});

test('a throttle is a 429 that says how long to wait, and is decided afresh under the same idempotency key', async () => {
  const project = await pricedProject(
    always('throttle_if_rate_exceeds', { window_seconds: 3600, max_requests: 1, per: 'subject' }),
  );
  await project.ask(1);
  const body = project.request(1, { idempotency_key: 'retried' });
  const throttled = await project.client.post('/v1/permits', body);
  const seconds = Number(throttled.headers.get('retry-after'));
  expect(throttled).toMatchObject({
    status: 429,
    body: {
      decision: 'deny',
      display_decision: 'throttle',
      reason_detail: { outcome_detail: { retry_after_seconds: seconds } },
      permit: { decision: 'throttled', outcome_detail: { retry_after_seconds: seconds } },
      error: { code: 'budget.rate_limit_throttled' },
    },
  });
  expect(throttled.headers.get('x-ratelimit-remaining-requests')).toBe('0');
  expect((await project.ask(1, { subject: { type: 'user', id: 'another' } })).decision).toBe('allow');
  await advanceClock(project, seconds * 1000);
  expect((await project.client.post('/v1/permits', body)).body.decision).toBe('allow');
});

test('loop detection stops a subject that repeats one request, and no other request', async () => {
  const project = await pricedProject(
    always('deny_if_loop_detected', { window_seconds: 3600, max_repeats: 2 }),
  );
  const reasons = [];
  for (const similarity_digest of ['a', 'a', 'b', 'a', undefined, undefined, undefined])
    reasons.push(
      (await project.client.post('/v1/permits', project.permitRequest({ similarity_digest }))).body
        .reason_code,
    );
  expect(reasons).toEqual(Array(7).fill('policy.allow').with(3, 'policy.loop_detected'));
});

test('an envelope reserves the estimate, swaps it for the cost, and stops requests when short, paused or unknown', async () => {
  const project = await pricedProject();
  const path = '/v1/control-plane/budget-envelopes';
  const envelope = await succeeded(
    project.owner.post(path, { project_id: project.id, name: 'Launch', total_budget_usd_micros: 1000 }),
  );
  const inside = { budget_envelope_id: envelope.id };
  const permit = await project.ask(600, inside);
  expect(permit.budget_envelope).toMatchObject({
    reservation_status: 'reserved',
    remaining_budget_usd_micros: 400,
  });
  expect((await project.ask(401, inside)).reason_code).toBe('budget.envelope_exhausted');

  await project.report(permit, 250);
  expect((await project.read(permit)).budget_envelope).toMatchObject({
    reservation_status: 'settled',
    correction_usd_micros: -350,
  });
  expect(await project.limits()).toMatchObject([
    { name: 'Launch', spent: 250, remaining: 750, resets_at: null },
  ]);
  expect(await succeeded(project.owner.patch(`${path}/${envelope.id}`, { is_active: false }))).toMatchObject({
    spent_budget_usd_micros: 250,
    reserved_budget_usd_micros: 0,
  });
  expect((await project.ask(1, inside)).reason_code).toBe('budget.envelope_inactive');
  expect((await project.ask(1, { budget_envelope_id: project.id })).reason_code).toBe(
    'budget.envelope_not_found',
  );
  expect(replayEvidence(await readEvidence(project.id))).toMatchObject({ decisions_replayed: 4 });
});

test("a project's price makes an unpriced model usable under a budget, until it is deleted", async () => {
  const project = await pricedProject(dailyCap(1_000_000));
  const path = `/v1/projects/${project.id}/prices`;
  const body = project.permitRequest({ provider: 'studio', model: 'painter', operation: 'generate.image' });
  const ask = () => succeeded(project.client.post('/v1/permits', body));
  const price = await succeeded(
    project.owner.put(path, { provider: 'studio', model: '*', usd_micros: { per_image: 40_000 } }),
  );
  expect(await ask()).toMatchObject({ decision: 'allow', estimated_cost_usd: 0.04 });
  expect((await succeeded(project.owner.get(path))).items).toContainEqual(price);
  expect((await project.owner.delete(`${path}/${price.id}`)).status).toBe(204);
  expect((await ask()).reason_code).toBe('budget.pricing_unavailable');
});
