import { hash } from 'node:crypto';
import { Webhook } from 'standardwebhooks';
import { expect, test } from 'vitest';
import { fakes } from '../../bench/firewall/fakes.js';
import { succeeded } from '../support/client.js';
import { sql } from '../support/database.js';
import { exportEvidence } from '../support/evidence.js';
import { JOB_PROMPT, gatedAnswer, jobProject } from '../support/jobs.js';
import { ALWAYS, createProject } from '../support/project.js';
import { COST_MICROS, sendJson, startUpstream } from '../support/upstream.js';

const SECRET = '/v1/jobs/callback-secret';

test('a job is decided at once, run later under its cap, and leaves evidence that verifies', async () => {
  const { open, answer } = gatedAnswer();
  const { client, admin, upstream, addPolicy, jobRequest, until } = await jobProject({ answer });
  await addPolicy({
    if: { field: 'attrs.execution_mode', op: 'eq', value: 'async' },
    action: 'constrain_max_output_tokens',
    params: { cap_tokens: 200 },
  });
  const { status, body: job } = await client.post(
    '/v1/jobs',
    jobRequest({ inputs: [JOB_PROMPT] }, { metadata: { batch: 7 } }),
  );
  expect([status, job.status, job.execution_mode]).toEqual([202, 'queued', 'async']);
  expect((await client.get(`/v1/permits/${job.permit_id}`)).body.decision).toBe('allow');

  await until(job, { status: 'processing' });
  expect((await client.get(`/v1/jobs/${job.job_id}/result`)).status).toBe(409);
  const stored = () =>
    sql(
      "SELECT encode(sealed_request, 'escape') AS request, encode(sealed_result, 'escape') AS result FROM job_contents WHERE job_id = $1",
      [job.job_id],
    );
  expect(await stored()).toEqual([{ request: expect.not.stringContaining(JOB_PROMPT), result: null }]);
  open();
  await until(job, {
    status: 'completed',
    progress: 1,
    error: null,
    metadata: { batch: 7 },
    result_assets: [{ type: 'text', text: 'Hello there' }],
    usage: { cost_usd_micros: COST_MICROS },
  });
  expect(await stored()).toEqual([{ request: null, result: expect.not.stringContaining('Hello there') }]);
  expect(upstream.calls.map(({ json }) => [json.model, json.max_tokens])).toEqual([['gpt-4o-mini', 200]]);

  const timeline = await succeeded(client.get(`/v1/requests/${job.request_id}/timeline`));
  expect(timeline.job_ids).toEqual([job.job_id]);
  const queueSteps = timeline.events
    .filter(({ phase }) => phase === 'queue')
    .map(({ event_type }) => event_type);
  expect(queueSteps).toEqual(['job.submitted', 'job.queued', 'job.started', 'job.completed']);
  const evidence = await exportEvidence(admin);
  expect((await evidence.verify()).code).toBe(0);
  expect(evidence.bytes.toString()).not.toContain(JOB_PROMPT);
  expect(evidence.bytes.toString()).toContain(
    hash('sha256', (await client.get(`/v1/jobs/${job.job_id}/result`)).text),
  );
});

test('a callback verifies with a Standard Webhooks library, and is repeated under one id until it is taken', async () => {
  const { client, admin, submit, until } = await jobProject();
  const receiver = await startUpstream((_call, response) =>
    response.writeHead(receiver.calls.length === 1 ? 500 : 204).end(),
  );
  const [before, rotated] = [
    await succeeded(client.get(SECRET)),
    await succeeded(admin.post(`${SECRET}/rotate`)),
  ];
  const job = await submit({ callback_url: `${receiver.url}/done?token=CALLBACK-CANARY` });
  await until(job, { callback: { status: 'delivered', attempts: 2, error: null } });

  expect(await succeeded(client.get(SECRET))).toEqual(rotated);
  const others = await succeeded((await createProject()).client.get(SECRET));
  for (const { url, bytes, headers } of receiver.calls) {
    expect([url, headers['webhook-id']]).toEqual(['/done?token=CALLBACK-CANARY', job.job_id]);
    expect(new Webhook(rotated.secret).verify(bytes, headers)).toMatchObject({
      job_id: job.job_id,
      result_assets: [{ text: 'Hello there' }],
    });
    for (const { secret } of [before, others])
      expect(() => new Webhook(secret).verify(bytes, headers)).toThrow();
  }
  expect((await exportEvidence(admin)).bytes.toString()).not.toContain('CALLBACK-CANARY');
});

test('a denied or blocked job fails at once, with no call but its callback', async () => {
  const { upstream, addPolicy, submit, until } = await jobProject();
  const receiver = await startUpstream((_call, response) => response.end());
  await addPolicy({ if: { field: 'model', op: 'eq', value: 'gpt-4o' }, action: 'deny' });
  const denied = await submit({ model: 'gpt-4o', callback_url: receiver.url });
  expect(denied).toMatchObject({ status: 'failed', error: { code: 'denied', stage: 'permit' } });
  const blocked = await submit(
    {},
    { provider_payload: { messages: [{ role: 'user', content: fakes.ssn('a') }] } },
  );
  expect(blocked.error).toMatchObject({
    code: 'prompt_firewall_blocked',
    message: expect.stringContaining('provider_payload.messages[0].content'),
  });
  await until(denied, { callback: { status: 'delivered' } });
  expect(upstream.calls).toEqual([]);
});

test('a throttled submission gets 429, and its idempotency key is not used up', async () => {
  const { id, client, addPolicy, submit, jobRequest } = await jobProject();
  await addPolicy({
    if: { field: 'model', op: 'eq', value: 'gpt-4o-mini' },
    action: 'throttle_if_rate_exceeds',
    params: { window_seconds: 3600, max_requests: 1 },
  });
  await submit();
  const { status, headers, body } = await client.post('/v1/jobs', jobRequest(), { 'idempotency-key': 'k' });
  expect([status, body.error.code, Number(headers.get('retry-after')) > 0]).toEqual([
    429,
    'budget.rate_limit_throttled',
    true,
  ]);
  expect(await sql('SELECT FROM job_contents WHERE project_id = $1', [id])).toHaveLength(1);
  expect(
    (await client.post('/v1/jobs', jobRequest({ model: 'gpt-4o' }), { 'idempotency-key': 'k' })).status,
  ).toBe(202);
});

test('a challenged job waits for its review, and runs only if approved', async () => {
  const { upstream, key, addPolicy, submit, until } = await jobProject();
  await addPolicy({ if: ALWAYS, action: 'require_human_review' });
  const [approved, rejected, reviewer] = [await submit(), await submit(), await key('approval')];
  expect([approved.status, upstream.calls.length]).toEqual(['submitted', 0]);
  await succeeded(reviewer.post(`/v1/permits/${approved.permit_id}/attest`, { attestation_type: 'approve' }));
  await succeeded(reviewer.post(`/v1/permits/${rejected.permit_id}/attest`, { attestation_type: 'reject' }));
  await until(approved, { status: 'completed', permit_id: approved.permit_id });
  await until(rejected, { status: 'failed', error: { code: 'denied' } });
  expect(upstream.calls).toHaveLength(1);
});

test("a provider's error fails the job, and its words stay out of the job's row", async () => {
  const answer = (_call, response) =>
    sendJson(response, { error: { message: `Cannot do: ${JOB_PROMPT}` } }, 500);
  const { upstream, submit, until } = await jobProject({ answer });
  const job = await submit();
  const { error } = await until(job, { status: 'failed' });
  expect(error).toMatchObject({
    code: 'upstream_error',
    status_code: 500,
    message: expect.stringContaining(JOB_PROMPT),
  });
  expect(JSON.stringify(await sql('SELECT * FROM jobs WHERE id = $1', [job.job_id]))).not.toContain(
    JOB_PROMPT,
  );
  expect(upstream.calls).toHaveLength(1);
});

test('submissions under one idempotency key make one job, one permit and one call', async () => {
  const { id, client, upstream, jobRequest, until } = await jobProject();
  const send = (request) => client.post('/v1/jobs', request, { 'idempotency-key': 'once' });
  const replies = await Promise.all(Array.from({ length: 6 }, () => succeeded(send(jobRequest()))));
  expect(new Set(replies.map(({ job_id }) => job_id)).size).toBe(1);
  await until(replies[0], { status: 'completed' });
  expect((await send(jobRequest())).body.status).toBe('completed');
  expect((await send(jobRequest({ model: 'gpt-4o' }))).body.error.code).toBe('idempotency_conflict');
  expect([upstream.calls.length, (await client.get('/v1/permits')).body.items.length]).toEqual([1, 1]);
  expect(await sql('SELECT FROM job_contents WHERE project_id = $1', [id])).toHaveLength(1);
});

test("an agent reads only its own jobs, and no key reads another project's", async () => {
  const { key, submit, jobRequest, until } = await jobProject();
  const [agent, job] = [await key('agent'), await submit()];
  await until(await succeeded(agent.post('/v1/jobs', jobRequest())), { status: 'completed' }, agent);
  for (const reader of [agent, (await createProject()).client])
    for (const path of ['', '/result'])
      expect((await reader.get(`/v1/jobs/${job.job_id}${path}`)).status).toBe(404);
  expect((await agent.get(SECRET)).status).toBe(403);
});

test("an admin key submits a job too, and its permit signs none of the caller's context._keel", async () => {
  const { admin, jobRequest, permitRequest, until } = await jobProject();
  const permit = permitRequest({}, { context: { team: 'red', _keel: { project_plan: 'forged' } } });
  const job = await succeeded(admin.post('/v1/jobs', jobRequest({}, { permit })));

  await until(job, { status: 'completed' });
  const { permit_decision } = await succeeded(admin.get(`/v1/permits/${job.permit_id}`));
  expect(permit_decision.resource_attributes_json.facts.context).toEqual({ team: 'red' });
});

test('a bad submission is refused by name, and nothing of it is kept', async () => {
  const { id, client, jobRequest } = await jobProject();
  const refusals = [
    [jobRequest({}, { provider_payload: 'text' }), 400, /^provider_payload: /],
    [
      jobRequest({}, { provider_payload: { messages: [], stream: true } }),
      400,
      /^provider_payload\.stream: /,
    ],
    [jobRequest({}, { permit: undefined }), 400, /^permit: is required/],
    [jobRequest({ callback_url: 'not a url' }), 400, /attributes\.callback_url: expected an https URL/],
    [jobRequest({}, { metadata: { big: 'x'.repeat(2 ** 20) } }), 413, /outside provider_payload/],
    [jobRequest({ notes: 'x'.repeat(2 ** 16) }), 400, /^permit: .* more than 65536 bytes/],
    [jobRequest({}, { permit: (await createProject()).permitRequest() }), 403, /permit\.project_id/],
    [jobRequest({ provider: 'anthropic', model: 'claude-sonnet-4-6' }), 403, /anthropic/i],
  ];
  for (const [request, status, message] of refusals) {
    const reply = await client.post('/v1/jobs', request);
    expect([reply.status, reply.body.error.message]).toEqual([status, expect.stringMatching(message)]);
  }
  expect(await sql('SELECT FROM job_contents WHERE project_id = $1', [id])).toEqual([]);
});
