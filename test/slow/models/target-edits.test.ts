import { hash } from 'node:crypto';
import { expect, test } from 'vitest';
import { governed, permitId, permitOf, rule } from '../../support/calls.js';
import { succeeded } from '../../support/client.js';
import { sql } from '../../support/database.js';
import { eventually, exportEvidence } from '../../support/evidence.js';
import { dailyCap } from '../../support/limits.js';
import { answerChat, chatRequest, sendJson } from '../../support/upstream.js';
import { createUser } from '../../support/users.js';

const GPT = { provider: 'openai', model: 'gpt-4o-mini' };
const CLAUDE = { provider: 'anthropic', model: 'claude-haiku-4-5' };
const REVIEW = rule('require_human_review');

const set = (field, value) => ({ op: 'set', field, value });
const remove = (field) => ({ op: 'remove', field });
const rewrite = (field, pattern, replacement) => ({ op: 'rewrite', field, pattern, replacement });
const EXCLAIM = rewrite('messages', '\\.$', '!.');

/** A project whose virtual model `smart` has these targets. */
async function setUp(targets, options = {}) {
  const { project, client, upstream } = await governed(options);
  const path = `/v1/projects/${project.id}/virtual-models/smart`;
  const define = (...list) => succeeded(project.owner.put(path, { targets: list, retry_delay_ms: 0 }));
  await define(...targets);
  const ask = (fields = {}, headers = {}) =>
    client.post('/v1/chat/completions', chatRequest({ model: 'smart', ...fields }), headers);
  const approve = (id) =>
    succeeded(project.owner.post(`/v1/permits/${id}/attest`, { attestation_type: 'approve' }));
  return {
    project,
    client,
    upstream,
    path,
    define,
    ask,
    approve,
    sent: () => upstream.calls.map(({ json }) => json),
  };
}

test("each target's edits apply in its own protocol, and the permit signs the result", async () => {
  const answer = (call, response) =>
    call.json.model === GPT.model ? sendJson(response, { error: {} }, 503) : answerChat(call, response);
  const targets = [
    { ...GPT, edits: [remove('temperature'), set('metadata.team', 'CANARY')] },
    { ...CLAUDE, edits: [set('top_k', 5), rewrite('system', 'Acme (\\w+)', '$1')] },
  ];
  const { project, client, upstream, ask, sent } = await setUp(targets, { answer });
  const messages = [{ role: 'system', content: 'You are Acme Bot.' }, ...chatRequest().messages];

  const reply = await ask({ messages, temperature: 0.5 });

  expect(sent()[0]).toEqual({ model: GPT.model, messages, metadata: { team: 'CANARY' } });
  expect(sent()[1]).toMatchObject({ top_k: 5, temperature: 0.5 });
  expect(JSON.stringify(sent()[1].system)).toContain('You are Bot.');
  const { bundle, verify } = await exportEvidence(project.admin);
  const evidence = JSON.stringify(bundle);
  for (const { bytes } of upstream.calls)
    expect(evidence).toContain(`"final_request_hash":"${hash('sha256', bytes)}"`);
  const events = await sql('SELECT * FROM chain_entries WHERE project_id = $1', [project.id]);
  const defined = JSON.stringify(events.find(({ event_type }) => event_type === 'virtual_model.set'));
  expect(defined).toContain((await permitOf(client, reply)).routing.edits_digest);
  expect(evidence + JSON.stringify(events)).not.toMatch(/CANARY"|Acme/);
  expect(await verify('--replay-decisions')).toMatchObject({ code: 0 });
});

test('a 64-bit integer and the order of a value survive, as does a member named __proto__', async () => {
  const value = '{"zebra":1,"__proto__":{"a":1},"b":2}';
  const { client, upstream } = await setUp([{ ...GPT, edits: [set('metadata', JSON.parse(value))] }]);
  await succeeded(
    client.post('/v1/chat/completions', '{"model":"smart","seed":9223372036854775807,"messages":[]}'),
  );
  expect(upstream.calls[0].bytes.toString()).toBe(
    `{"model":"gpt-4o-mini","seed":9223372036854775807,"messages":[],"metadata":${value}}`,
  );
});

test.each([
  ['a tool rule', set('tools', [{ type: 'function', function: { name: 'shell' } }]), 'permit_denied'],
  ['a rule on models', set('models', ['o3']), 'permit_denied'],
  ['the budget', set('n', 100), 'permit_denied'],
  [
    'the firewall',
    rewrite('messages', 'hello', `ghp_${'a1B2c3D4e5F6'.repeat(3)}`),
    'prompt_firewall_blocked',
  ],
])('no edit gets round %s', async (_name, edit, code) => {
  const rules = [
    rule('deny_if_tool_in', { denied: ['shell'] }),
    rule('deny_if_model_not_in', { allowed: [GPT.model] }),
    dailyCap(10_000),
  ];
  const { ask, define, sent } = await setUp([GPT], { rules });
  await succeeded(ask({ max_tokens: 1000 }));
  await define({ ...GPT, edits: [edit] });
  expect((await ask({ max_tokens: 1000 })).body.error.code).toBe(code);
  expect(sent()).toHaveLength(1);
});

test("a rule's cap and the report of usage win over edits", async () => {
  const rules = [rule('constrain_max_output_tokens', { cap_tokens: 50 })];
  const edits = [set('max_completion_tokens', 9000), set('stream_options.include_obfuscation', false)];
  const { ask, define, sent } = await setUp([{ ...GPT, edits }], { rules });
  await ask({ stream: true });
  await define({ ...GPT, edits: [remove('max_tokens')] });
  await ask({ max_tokens: 10 });
  await define({ ...CLAUDE, edits: [set('max_tokens', 60_000)] });
  await ask();

  expect(sent()).toMatchObject([
    { max_completion_tokens: 50, stream_options: { include_usage: true, include_obfuscation: false } },
    { max_completion_tokens: 50 },
    { max_tokens: 50 },
  ]);
});

test('a cap that an edit gives a translated call is the one that is held for', async () => {
  const { ask, sent } = await setUp([{ ...CLAUDE, edits: [set('max_tokens', 100)] }], {
    rules: [dailyCap(1e6)],
  });
  expect((await ask()).headers.get('x-keel-warning')).toBeNull();
  expect(sent()[0].max_tokens).toBe(100);
});

test('a request that edits have spoilt says so, and an edit that could never work is not saved', async () => {
  const { project, path, ask } = await setUp([{ ...GPT, edits: [set('n', 'two')] }]);
  expect((await ask()).body.error.message).toMatch(/^n: .*after the edits of this model's target/);
  const refused = await project.owner.put(path, { targets: [{ ...GPT, edits: [set('stream', true)] }] });
  expect([refused.status, refused.body.error.field]).toEqual([400, 'targets[0].edits[0].field']);
});

test('a count gets rewrites but no settings, and `protocols` narrows an edit', async () => {
  const edits = [
    set('top_k', 5),
    EXCLAIM,
    { ...set('system', 'Hi.'), protocols: ['anthropic.count_tokens'] },
  ];
  const { client, sent } = await setUp([{ ...CLAUDE, edits }]);
  await succeeded(client.post('/v1/messages/count_tokens', chatRequest({ model: 'smart' })));
  await succeeded(client.post('/v1/messages', chatRequest({ model: 'smart', max_tokens: 9 })));
  const edited = { model: CLAUDE.model, messages: [{ role: 'user', content: 'Say hello!.' }] };
  expect(sent()).toEqual([
    { ...edited, system: 'Hi.' },
    { ...edited, max_tokens: 9, top_k: 5 },
  ]);
});

test("Keel's own count is of the body as it will be sent, edited once", async () => {
  const { client, upstream, sent } = await setUp([{ ...CLAUDE, edits: [EXCLAIM] }], {
    rules: [dailyCap(30_000)],
  });
  const messages = [{ role: 'user', content: `${'word '.repeat(10_000)}end.` }];
  await succeeded(client.post('/v1/messages', { model: 'smart', messages, max_tokens: 9 }));
  expect(upstream.calls[0].url).toContain('count_tokens');
  expect(sent().map((json) => json.messages[0].content.slice(-6))).toEqual([' end!.', ' end!.']);
});

test('a cached reply answers only the same edited request', async () => {
  const { ask, define } = await setUp([{ ...GPT, edits: [set('seed', 1)] }]);
  const cache = async () => (await ask({}, { 'x-keel-cache-seconds': '60' })).headers.get('x-keel-cache');
  const before = [await cache(), await cache()];
  await define({ ...GPT, edits: [set('seed', 2)] });
  expect([...before, await cache()]).toEqual(['miss', 'hit', 'miss']);
});

test('an approved call runs with the edits that were reviewed, or not at all', async () => {
  const targets = [
    { ...GPT, edits: [set('seed', 1)], min_input_tokens: 1000 },
    { ...GPT, edits: [set('seed', 2)] },
  ];
  const { project, ask, approve, define, sent } = await setUp(targets, { rules: [REVIEW] });
  const [first, second] = [permitId(await ask()), permitId(await ask())];
  const shown = await succeeded(project.owner.get(`/v1/permits/${first}/request`));
  await Promise.all([first, second].map(approve));

  await succeeded(ask({}, { 'x-keel-approved-permit-id': first }));
  await define({ ...GPT, edits: [set('seed', 3)] });
  const stale = await ask({}, { 'x-keel-approved-permit-id': second });

  expect(sent()).toEqual([JSON.parse(shown.body)]);
  expect(sent()[0].seed).toBe(2);
  expect(stale.body.error).toMatchObject({
    code: 'approval_mismatch',
    message: expect.stringContaining('edits'),
  });
});

test('a job runs with the edits that its permit signed, and /v1/execute names them', async () => {
  const { project, client, sent } = await setUp([{ ...GPT, edits: [EXCLAIM] }]);
  const { messages } = chatRequest();
  const permit = project.permitRequest({ provider: undefined, model: 'smart' });
  const { job_id } = await succeeded(client.post('/v1/jobs', { permit, provider_payload: { messages } }));
  await eventually(async () =>
    expect((await client.get(`/v1/jobs/${job_id}`)).body.status).toBe('completed'),
  );
  const { routing } = await succeeded(client.post('/v1/execute', { model: 'smart', input: { messages } }));

  expect(sent().map((json) => json.messages[0].content)).toEqual(['Say hello!.', 'Say hello!.']);
  expect(routing.edits_digest).toMatch(/^[0-9a-f]{64}$/);
});

test("an edit's text is shown to those who may write it, and is in no plan", async () => {
  const { project, path } = await setUp([GPT]);
  const apply = (edits, more = []) =>
    succeeded(
      project.owner.post(`/v1/projects/${project.id}/apply-config`, {
        config: { version: 1, models: { smart: { targets: [{ ...GPT, edits }, ...more] } } },
      }),
    );
  const edits = [set('user', 'CANARY'), set('seed', 2), rewrite('messages', 'CANARY', 'CANARY')];
  const plans = [
    await apply([set('user', 'CANARY-1'), set('seed', 1), rewrite('messages', 'CANARY-1', 'x')]),
    await apply(edits),
    await apply(edits, [{ ...CLAUDE, edits: [set('metadata', { user_id: 'CANARY' })] }]),
  ];
  const auditor = await createUser('auditor', [project]);

  expect(plans[1].changes[0].differences.slice(0, 2)).toEqual([
    { path: 'targets[0].edits[0].value', before: '(secret)', after: '(secret)' },
    { path: 'targets[0].edits[1].value', before: 1, after: 2 },
  ]);
  expect((await succeeded(project.owner.get(path))).targets[0].edits).toEqual(edits);
  const seen = [await succeeded(auditor.get(path)), await succeeded(auditor.get(path.replace('/smart', '')))];
  expect(seen[0].targets[0].edits[0]).toEqual(set('user', '(secret)'));
  expect(JSON.stringify([plans, seen])).not.toContain('CANARY');
  expect((await apply(edits, [{ ...CLAUDE, edits: [set('metadata', { user_id: 'CANARY' })] }])).applied).toBe(
    false,
  );
});

test('a job whose edits change while it waits fails, and sends nothing', async () => {
  const { project, client, define, approve, sent } = await setUp([{ ...GPT, edits: [EXCLAIM] }], {
    rules: [REVIEW],
  });
  const permit = project.permitRequest({ provider: undefined, model: 'smart' });
  const job = await succeeded(client.post('/v1/jobs', { permit, provider_payload: chatRequest() }));
  await define(GPT);
  await approve(job.permit_id);

  await eventually(async () =>
    expect((await client.get(`/v1/jobs/${job.job_id}`)).body).toMatchObject({
      status: 'failed',
      error: { message: expect.stringContaining('edits') },
    }),
  );
  expect(sent()).toEqual([]);
});
