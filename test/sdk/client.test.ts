import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { KeelError, ThrottledError, permitIdOf, textOf } from '#sdk';
import { eventually } from '../support/evidence.js';
import { ALWAYS } from '../support/project.js';
import { COST_MICROS, answerChat, chatRequest, sendJson } from '../support/upstream.js';
import { MODELS, collect } from './clients.js';
import { failure, governedProject } from './governed-project.js';

const { messages } = chatRequest();
const EXECUTION = {
  operation: 'generate.text',
  messages,
  routing: { provider: 'openai', model: 'gpt-4o-mini' },
  parameters: { max_output_tokens: 100 },
};
const EXECUTE = { provider: 'openai', model: 'gpt-4o-mini', input: { messages, max_tokens: 100 } };

test("every step of a permit's life has a method", async () => {
  const { project, keel, admin } = await governedProject();
  const request = { ...project.permitRequest({ estimated_input_tokens: 1000 }), project_id: undefined };
  expect(await keel.permits.dryRun(request)).toMatchObject({ decision: 'allow', dry_run: true });
  const { id } = await keel.permits.create(request);
  const child = await keel.permits.create({ ...request, parent_permit_id: id });

  const verification = { method: 'provider_receipt', provider_request_id: 'r1', receipt_json: { id: 'r1' } };
  const usage = await admin.permits.reportUsage(id, {
    actual_input_tokens: 1000,
    actual_output_tokens: 100,
    verification,
  });
  expect(usage.actual_cost_usd_micros).toBe(COST_MICROS);
  expect(await admin.permits.verifyUsage(id, { ...verification, status: 'verified' })).toMatchObject({
    status: 'verified',
  });
  await admin.permits.addEvidence(id, {
    evidence_type: 'url',
    evidence_value: 'ticket-7',
    label: 'Ticket',
    attached_by: 'ci',
  });
  await admin.permits.revoke(child.id, { reason_code: 'operator.requested' });

  expect((await keel.permits.listEvidence(id)).items).toMatchObject([{ evidence_value: 'ticket-7' }]);
  expect((await keel.permits.lineage(id)).current.children).toMatchObject([
    { permit_id: child.id, status: 'revoked' },
  ]);
  expect(await keel.permits.bundle(id)).toMatchObject({ permit_id: id, record: { permit: { id } } });
  expect((await keel.permits.export()).records).toHaveLength(2);
  expect(await keel.permits.export({ format: 'csv' })).toContain(child.id);
});

test('a list is a page when awaited, and every item when iterated', async () => {
  const { project, keel, admin } = await governedProject();
  const made = [];
  for (let count = 0; count < 5; count++)
    made.unshift((await keel.permits.create(project.permitRequest())).id);
  expect((await keel.permits.list({ limit: 2 })).items.map(({ id }) => id)).toEqual(made.slice(0, 2));
  expect(await collect(keel.permits.list({ limit: 2 }), ({ id }) => id)).toEqual(made);

  const key = await admin.apiKeys.create({ scope: 'agent' });
  await admin.apiKeys.revoke(key.id);
  expect(await collect(admin.apiKeys.list({ limit: 1, status: 'active' }), ({ scope }) => scope)).toEqual([
    'admin',
    'client',
  ]);
});

test('a refusal names its code and its field', async () => {
  const { project, keel } = await governedProject();
  const error = await failure(keel.permits.create({ ...project.permitRequest(), subject: { type: 'user' } }));
  expect(error).toBeInstanceOf(KeelError);
  expect(error).toMatchObject({
    status: 400,
    code: 'invalid_request',
    field: 'subject.id',
    requestId: expect.stringMatching(/^req_/),
  });
});

test('an execution is answered whole or as a stream, and can be read back', async () => {
  const { keel } = await governedProject();
  const execution = await keel.executions.create(EXECUTION, { subject: { type: 'user', id: 'u7' } });
  expect([textOf(execution), execution.usage.cost_usd_micros]).toEqual(['Hello there', COST_MICROS]);
  expect(await keel.executions.get(execution.id)).toMatchObject({ permit: { subject_id: 'u7' } });
  expect((await keel.requests.timeline(execution.id)).permit_ids).toEqual([execution.governance.permit_id]);
  expect(await keel.execute.run(EXECUTE)).toMatchObject({
    status: 'completed',
    resolved: { provider: 'openai' },
  });

  const events = await collect(
    keel.executions.stream(EXECUTION),
    ({ event, data }) => data.delta?.text ?? event,
  );
  expect(events).toEqual(['execution.started', 'Hello', ' there', 'execution.completed', 'done']);
});

test('a failed or denied execution is returned, and a throttle is thrown', async () => {
  const { project, keel } = await governedProject((_, response) =>
    sendJson(response, { error: { message: 'No.' } }, 400),
  );
  expect(await keel.execute.run(EXECUTE)).toMatchObject({
    status: 'failed',
    error: { code: 'upstream_error' },
  });

  await project.addPolicy({ if: { field: 'model', op: 'eq', value: 'gpt-4o' }, action: 'deny' });
  const large = { ...EXECUTION, routing: { provider: 'openai', model: 'gpt-4o' } };
  expect(await keel.executions.create(large)).toMatchObject({ status: 'denied', error: { code: 'denied' } });
  expect(await collect(keel.executions.stream(large), ({ event }) => event)).toEqual([
    'execution.denied',
    'done',
  ]);

  await project.addPolicy({
    if: ALWAYS,
    action: 'throttle_if_rate_exceeds',
    params: { window_seconds: 3600, max_requests: 1 },
  });
  for (const call of [() => keel.execute.run(EXECUTE), () => keel.permits.create(project.permitRequest())]) {
    const error = await failure(call());
    expect(error).toBeInstanceOf(ThrottledError);
    expect(error.reasonCode).toBe('budget.rate_limit_throttled');
    expect((await keel.permits.get(error.permitId)).decision).toBe('deny');
  }
});

test.each([
  ['openai', { messages }, (reply) => reply.choices[0]?.message?.content ?? reply.choices[0]?.delta.content],
  ['xai', { messages }, (reply) => reply.choices[0]?.message?.content ?? reply.choices[0]?.delta.content],
  ['meta', { messages }, (reply) => reply.choices[0]?.message?.content ?? reply.choices[0]?.delta.content],
  ['anthropic', { messages, max_tokens: 100 }, (reply) => (reply.content?.[0] ?? reply.delta)?.text],
  [
    'google',
    { contents: [{ parts: [{ text: 'Say hello.' }] }] },
    (reply) => reply.candidates[0].content.parts[0].text,
  ],
])('the proxy speaks %s, whole and streamed', async (provider, fields, read) => {
  const { keel } = await governedProject(answerChat, [provider]);
  const payload = { model: MODELS[provider], ...fields };
  const reply = await keel.proxy[provider](payload);
  expect(read(reply)).toBe('Hello there');
  expect((await keel.permits.get(permitIdOf(reply))).resource_provider).toBe(provider);
  expect(await collect(keel.proxy[`${provider}Stream`](payload), read)).toEqual(['Hello', ' there']);
});

test('a job runs in the background, once for one idempotency key', async () => {
  const { project, upstream, keel } = await governedProject();
  const job = {
    permit: project.permitRequest({}, { idempotency_key: 'nightly' }),
    provider_payload: chatRequest(),
  };
  const { job_id } = await keel.jobs.create(job);
  expect((await keel.jobs.create(job)).job_id).toBe(job_id);
  await eventually(async () => expect((await keel.jobs.get(job_id)).status).toBe('completed'));
  expect(upstream.calls).toHaveLength(1);
});

test('an export is downloaded as its manifest signs it, by a key that the server lists', async () => {
  const { keel } = await governedProject();
  await keel.proxy.openai(chatRequest());
  const { export_id } = await keel.compliance.createExport({ include_chain_entries: true });
  const { manifest } = await keel.compliance.waitForExport(export_id);
  const bytes = Buffer.from(await (await keel.compliance.downloadExport(export_id)).arrayBuffer());
  expect(manifest.content_hash).toBe(`sha256:${createHash('sha256').update(bytes).digest('hex')}`);
  expect(JSON.parse(bytes).include_chain_entries).toBe(true);
  expect(await collect(keel.compliance.listExports(), (each) => each.export_id)).toEqual([export_id]);

  const used = [
    manifest,
    await keel.integrity.checkpointPublicKey(),
    ...(await keel.integrity.permitBindingPublicKeys()).keys,
  ];
  const ids = (keys) => keys.map(({ key_id }) => key_id).sort();
  expect(ids((await keel.compliance.keys()).keys)).toEqual(ids(used));
});
