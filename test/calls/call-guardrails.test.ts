import { expect, test } from 'vitest';
import { executionOf, governed, nativeBody, permitId, permitOf, rule } from '../support/calls.js';
import { succeeded } from '../support/client.js';
import { sql } from '../support/database.js';
import { eventually, exportEvidence } from '../support/evidence.js';
import { answerChat, chatRequest, sendJson } from '../support/upstream.js';
import { createUser } from '../support/users.js';

const CACHED = { 'x-keel-cache-seconds': '600' };
const REVIEW = rule('require_human_review');
const DOWNGRADE = { window: 'daily', cap_micros: 1000, ratio_pct: 10, model: 'gpt-4.1-nano' };

const saying = (content, fields = {}) => chatRequest({ messages: [{ role: 'user', content }], ...fields });
const send = (client, body = chatRequest(), headers = {}) => client.post('/v1/proxy/openai', body, headers);
const header = (name) => (reply) => reply.headers.get(name);
const bySubject = (id) => ({ field: 'subject.id', op: 'eq', value: id });
const as = (id) => ({ 'x-keel-subject': `user:${id}` });
const approved = (challenge) => ({ 'x-keel-approved-permit-id': permitId(challenge) });
const attest = (user, challenge, attestation_type = 'approve') =>
  succeeded(user.post(`/v1/permits/${permitId(challenge)}/attest`, { attestation_type }));

test.each([false, true])(
  'a cached reply (stream: %s) is the same bytes, under a permit of its own, at no cost',
  async (stream) => {
    const rules = [rule('deny_if_cost_exceeds', { window: 'daily', cap_micros: 1e6 })];
    const { client, upstream, project } = await governed({ rules });
    const [first, again] = [
      await send(client, chatRequest({ stream }), CACHED),
      await send(client, chatRequest({ stream }), CACHED),
    ];

    expect([first, again].map(header('x-keel-cache'))).toEqual(['miss', 'hit']);
    expect(again.text).toBe(first.text);
    expect(upstream.calls).toHaveLength(1);
    expect(permitId(again)).not.toBe(permitId(first));
    expect(await permitOf(client, again)).toMatchObject({ status: 'closed', actual_cost_usd_micros: 0 });
    const [{ sealed_reply }] = await sql('SELECT sealed_reply FROM cached_replies WHERE project_id = $1', [
      project.id,
    ]);
    expect(sealed_reply.toString()).not.toContain('Hello');
  },
);

test('the cache serves only those who ask, the exact request, a fresh success, and its own project', async () => {
  const answer = (call, response) =>
    call.json.user ? sendJson(response, {}, 400) : answerChat(call, response);
  const [{ client, upstream, project }, other] = await Promise.all([governed({ answer }), governed()]);
  await send(client, chatRequest(), CACHED);

  expect(header('x-keel-cache')(await send(client))).toBe(null);
  await send(client, chatRequest({ temperature: 0 }), CACHED);
  await send(client, chatRequest({ user: 'refused' }), CACHED);
  await send(client, chatRequest({ user: 'refused' }), CACHED);
  await sql("UPDATE cached_replies SET created_at = now() - interval '1 minute' WHERE project_id = $1", [
    project.id,
  ]);
  await send(client, chatRequest(), { 'x-keel-cache-seconds': '30' });
  expect(upstream.calls).toHaveLength(6);
  expect(header('x-keel-cache')(await send(other.client, chatRequest(), CACHED))).toBe('miss');
  expect((await send(client, chatRequest(), { 'x-keel-cache-seconds': '1h' })).body.error.field).toContain(
    'X-Keel-Cache-Seconds',
  );
});

test('a cached reply does not get past a denial, a review or a lower cap', async () => {
  const { client, upstream } = await governed({
    rules: [
      rule('deny', undefined, bySubject('denied')),
      rule('require_human_review', undefined, bySubject('reviewed')),
      rule('constrain_max_output_tokens', { cap_tokens: 20 }, bySubject('clamped')),
    ],
  });
  const replies = [];
  for (const id of ['first', 'denied', 'reviewed', 'clamped'])
    replies.push(await send(client, chatRequest(), { ...CACHED, ...as(id) }));

  expect(replies.map(header('x-keel-decision'))).toEqual(['allow', 'deny', 'challenge', 'allow']);
  expect(replies.map(header('x-keel-cache'))).toEqual(['miss', null, null, 'miss']);
  expect(upstream.calls.map(({ json }) => json.max_completion_tokens)).toEqual([undefined, 20]);
});

test('headers give the cost, the budget left after it and the rate limit, until a throttle says when to retry', async () => {
  const { client } = await governed({
    rules: [
      rule('deny_if_cost_exceeds', { window: 'daily', cap_micros: 1_000_000 }),
      rule('throttle_if_rate_exceeds', { window_seconds: 600, max_requests: 1 }),
    ],
  });

  expect(Object.fromEntries((await send(client)).headers)).toMatchObject({
    'x-keel-cost-usd': '0.000210',
    'x-keel-budget-remaining-usd': '0.999790',
    'x-ratelimit-remaining-requests': '0',
  });
  for (const reply of [
    await send(client),
    await client.post('/v1/execute', { model: 'gpt-4o-mini', input: chatRequest() }),
  ]) {
    const retry_after_seconds = Number(reply.headers.get('retry-after'));
    expect(retry_after_seconds).toBeGreaterThan(0);
    expect(reply).toMatchObject({
      status: 429,
      body: {
        error: { code: 'budget.rate_limit_throttled' },
        permit: {
          permit_id: permitId(reply),
          decision: 'throttled',
          outcome_detail: { retry_after_seconds },
        },
      },
    });
  }
});

test('a model with no price is refused under a budget, and is otherwise unpriced rather than free', async () => {
  const budget = rule('deny_if_cost_exceeds', { window: 'daily', cap_micros: 1e6 }, bySubject('capped'));
  const { client } = await governed({ rules: [budget] });
  const execute = (id) =>
    client.post('/v1/execute', { provider: 'openai', model: 'unlisted', input: chatRequest() }, as(id));

  expect((await execute('capped')).body.error.code).toBe('pricing_not_configured');
  expect((await execute('free')).body.usage).toMatchObject({ output_tokens: 100, cost_usd_micros: null });
});

test('rules see the names of the tools offered, in every protocol', async () => {
  const { client, upstream } = await governed({ rules: [rule('deny_if_tool_in', { denied: ['shell'] })] });
  const offering = (name) => [
    ['openai', chatRequest({ tools: [{ type: 'function', function: { name } }] })],
    ['openai', chatRequest({ functions: [{ name }] })],
    [
      'openai',
      {
        model: 'gpt-4o-mini',
        input: 'a',
        tools: [{ type: 'namespace', name: 'os', tools: [{ type: 'function', name }] }],
      },
    ],
    ['anthropic', nativeBody('anthropic', { tools: [{ name }] })],
    ['google', nativeBody('google', { tools: [{ function_declarations: [{ name }] }] })],
  ];

  for (const [name, status] of [
    ['shell', 403],
    ['search', 200],
  ])
    for (const [provider, body] of offering(name))
      expect((await client.post(`/v1/proxy/${provider}`, body)).status).toBe(status);
  expect(upstream.calls).toHaveLength(5);
});

test('redacted text never reaches the provider, and the rest is as it was', async () => {
  const { client, upstream } = await governed({ rules: [rule('redact', { detectors: ['email_like'] })] });
  const result = (content) =>
    nativeBody('anthropic', {
      messages: [{ role: 'user', content: [{ type: 'tool_result', tool_use_id: 't1', content }] }],
    });
  await client.post('/v1/proxy/anthropic', result('Write to ann@example.org today'));

  expect(upstream.calls[0].json).toEqual(result('Write to [REDACTED] today'));
});

test('a downgrade to a model that the policy refuses is refused', async () => {
  const rules = [
    rule('deny_if_model_not_in', { allowed: ['gpt-4o-mini'] }),
    rule('downgrade_if_cost_exceeds', DOWNGRADE),
  ];
  const { client, upstream } = await governed({ rules });
  await send(client, chatRequest({ max_tokens: 20 }));

  expect((await send(client)).body.error.details.reason_code).toBe('policy.model_not_allowed');
  expect(upstream.calls).toHaveLength(1);
});

test('an approved request, and no other, runs once', async () => {
  const { client, upstream, project } = await governed({ rules: [REVIEW] });
  const keyed = { 'idempotency-key': 'wire-1' };
  const challenge = await send(client, saying('Wire the money.'), keyed);
  const { poll_url } = challenge.body.error.details;
  const repeat = (body = saying('Wire the money.'), caller = client) =>
    send(caller, body, approved(challenge));

  expect([challenge.status, (await client.get(poll_url)).body.status]).toEqual([403, 'awaiting_attestation']);
  expect((await repeat()).body.error.code).toBe('approval_pending');
  await attest(project.owner, challenge);
  expect((await client.get(poll_url)).body.decision).toBe('allow');
  expect((await repeat(saying('Wire all the money.'))).body.error.code).toBe('approval_mismatch');
  expect((await repeat(undefined, await project.key('client'))).status).toBe(404);
  expect(upstream.calls).toEqual([]);

  const racing = await Promise.all([
    send(client, saying('Wire the money.'), { ...keyed, ...approved(challenge) }),
    repeat(),
    repeat(),
  ]);
  expect(racing.map(({ status }) => status).sort()).toEqual([200, 409, 409]);
  expect(upstream.calls).toHaveLength(1);
  const run = racing.find(({ status }) => status === 200);
  expect(await executionOf(client, run)).toMatchObject({
    permit: { id: permitId(challenge) },
    usage: { cost_usd_micros: 210 },
  });
});

test('approvers read what would be sent, from a copy that is encrypted and goes once they have answered', async () => {
  const { client, project } = await governed({
    rules: [REVIEW, rule('constrain_max_output_tokens', { cap_tokens: 20 })],
  });
  const [approver, auditor] = await Promise.all(
    ['approver', 'auditor'].map((role) => createUser(role, [project])),
  );
  const challenge = await send(client, saying('Wire the money.'));
  const read = (user) => user.get(`/v1/permits/${permitId(challenge)}/request?project_id=${project.id}`);
  const stored = () =>
    sql('SELECT sealed_request FROM requests_under_review WHERE project_id = $1', [project.id]);

  expect(JSON.parse((await read(approver)).body.body)).toEqual(
    saying('Wire the money.', { max_completion_tokens: 20 }),
  );
  expect([(await read(auditor)).status, (await read(client)).status]).toEqual([403, 403]);
  expect((await stored())[0].sealed_request.toString()).not.toContain('money');
  await attest(project.owner, challenge, 'reject');
  expect((await read(approver)).status).toBe(404);
  await eventually(async () => expect(await stored()).toEqual([]));
  expect((await send(client, saying('Wire the money.'), approved(challenge))).body.error.code).toBe(
    'approval_unavailable',
  );
});

test('an export of a fallback, a downgrade, a blocked loop, a cache hit and an approval replays', async () => {
  const { client, upstream, project } = await governed({
    answer: (call, response) =>
      call.json.model === 'gpt-4o' ? sendJson(response, {}, 503) : answerChat(call, response),
    rules: [
      rule('deny_if_loop_detected', { window_seconds: 600, max_repeats: 2 }, bySubject('looping')),
      rule('downgrade_if_cost_exceeds', DOWNGRADE, bySubject('thrifty')),
      rule('require_human_review', undefined, bySubject('reviewed')),
    ],
  });

  const fallback = await send(
    client,
    chatRequest({
      model: 'gpt-4o',
      routing: { fallback_chain: [{ provider: 'openai', model: 'gpt-4o-mini' }] },
    }),
  );
  expect(header('x-keel-routing-reason')(fallback)).toBe('fallback');

  // That call has taken the project past a tenth of its budget.
  const downgraded = await send(client, chatRequest(), as('thrifty'));
  expect([header('x-keel-model')(downgraded), upstream.calls.at(-1).json.model]).toEqual([
    DOWNGRADE.model,
    DOWNGRADE.model,
  ]);
  expect((await executionOf(client, downgraded)).routing).toMatchObject({
    reason_code: 'budget_downgrade',
    attempts: [{ status: 'denied' }, { status: 'completed' }],
  });

  const loop = [];
  for (const second of [1, 2, 3])
    loop.push(await send(client, saying(`Retry at 10:00:0${second}`), as('looping')));
  expect(loop.map(({ status }) => status)).toEqual([200, 200, 403]);

  await send(client, saying('Again.'), CACHED);
  expect(header('x-keel-cache')(await send(client, saying('Again.'), CACHED))).toBe('hit');

  const challenge = await send(client, chatRequest(), as('reviewed'));
  await project.owner.get(`/v1/permits/${permitId(challenge)}/request`);
  await attest(project.owner, challenge);
  expect((await send(client, chatRequest(), { ...as('reviewed'), ...approved(challenge) })).status).toBe(200);

  const evidence = await exportEvidence(project.admin);
  expect(evidence.bytes.toString()).toContain('cached_from_permit_id');
  expect(await evidence.verify('--replay-decisions')).toMatchObject({
    code: 0,
    // Ten permits, and the approval of one of them.
    stdout: expect.stringContaining('11 decisions made again with the same result'),
  });
});
