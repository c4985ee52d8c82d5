import { hash } from 'node:crypto';
import { expect, test } from 'vitest';
import { succeeded } from '../support/client.js';
import { makeOverdue, readEvidence, replayEvidence } from '../support/counters.js';
import { eventually, exportEvidence } from '../support/evidence.js';
import { always, dailyCap, pricedProject } from '../support/limits.js';
import { chatRequest, startUpstream } from '../support/upstream.js';
import { createUser } from '../support/users.js';

const REVIEW = always('require_human_review');
const reviewBy = (approval_requirement) => ({ ...REVIEW, approval_requirement });
const attest = (reviewer, { id }, attestation_type = 'approve', fields = {}) =>
  reviewer.post(`/v1/permits/${id}/attest`, { attestation_type, ...fields });

test('an approval takes the hold, and leaves the signed challenge as it was', async () => {
  const project = await pricedProject(REVIEW, dailyCap(1000));
  const permit = await project.ask(600);
  expect(permit).toMatchObject({
    decision: 'challenge',
    status: 'awaiting_attestation',
    reason_code: 'policy.review_required',
  });
  expect(await project.limits()).toMatchObject([{ held: 0 }]);
  expect((await project.report(permit, 1)).status).toBe(409);

  const approver = await project.key('approval');
  for (const requester of [project.client, project.admin])
    expect((await attest(requester, permit)).status).toBe(403);
  expect(await succeeded(attest(approver, permit, 'approve', { rationale: 'Expected.' }))).toMatchObject({
    decision: 'allow',
    status: 'attested',
    actions: [{ type: 'allow' }, { type: 'report_usage' }],
    review: { reviews: [{ actor_id: approver.id, rationale: 'Expected.' }] },
    permit_decision: permit.permit_decision,
  });
  expect(await project.limits()).toMatchObject([{ held: 600 }]);
  expect((await attest(approver, permit)).status).toBe(409);
  expect((await project.report(permit, 1)).body.status).toBe('completed');
});

test('approvals at once take no more than the budget, and one that does not fit can be given later', async () => {
  const project = await pricedProject(REVIEW, dailyCap(1000));
  const permits = [await project.ask(600), await project.ask(600)];
  const replies = await Promise.all(permits.map((permit) => attest(project.owner, permit)));
  expect(replies.map(({ status }) => status).sort()).toEqual([200, 409]);
  const waiting = replies.findIndex(({ status }) => status === 409);
  expect(replies[waiting].body.error.details.reason_code).toBe('budget.daily_cap_exceeded');
  await project.report(permits[1 - waiting], 100);
  expect((await attest(project.owner, permits[waiting])).status).toBe(200);
  expect(replayEvidence(await readEvidence(project.id)).decisions_replayed).toBe(4);
});

test.each([
  ['denies it', always('deny')],
  ['caps it lower', always('constrain_max_output_tokens', { cap_tokens: 10 })],
  ['redacts it', always('redact', { detectors: ['email_like'] })],
])('an approval cannot skip a newer rule that %s', async (_, rule) => {
  const project = await pricedProject(REVIEW);
  const permit = await project.ask(600);
  await project.addPolicy(rule);
  expect((await attest(project.owner, permit)).status).toBe(409);
  expect((await project.read(permit)).status).toBe('awaiting_attestation');
});

test('the queue holds what awaits review, and the history what was rejected or timed out too', async () => {
  const project = await pricedProject({ ...REVIEW, if: { field: 'token_estimate', op: 'gt', value: 1 } });
  const [rejected, forgotten, waiting] = [
    await project.ask(5),
    await project.ask(5),
    await project.ask(5),
    await project.ask(1),
  ];
  await succeeded(attest(project.owner, rejected, 'reject'));
  await makeOverdue(project, forgotten.id);
  expect((await attest(project.owner, forgotten)).status).toBe(409);
  const list = async (query) => (await succeeded(project.owner.get(`/v1/permits?${query}`))).items;
  await eventually(async () =>
    expect(await list('status=awaiting_attestation')).toMatchObject([{ id: waiting.id }]),
  );
  expect(await list('decision=review')).toMatchObject([{ id: waiting.id }]);
  expect(
    (await list('challenged=true')).map(({ decision, status, reason_code }) => [
      decision,
      status,
      reason_code,
    ]),
  ).toEqual([
    ['challenge', 'awaiting_attestation', 'policy.review_required'],
    ['deny', 'expired', 'policy.review_expired'],
    ['deny', 'rejected', 'policy.review_rejected'],
  ]);
});

test('a requirement counts distinct users of its role, and separation of duties bars the subject', async () => {
  const project = await pricedProject(
    reviewBy({
      type: 'org_role',
      role: 'admin',
      min_approvals: 2,
      separation_of_duties: true,
      timeout_seconds: 600,
    }),
  );
  const [subject, first, second, junior] = await Promise.all(
    ['admin', 'admin', 'admin', 'approver'].map((role) => createUser(role, [project])),
  );
  const permit = await project.ask(5, { subject: { type: 'user', id: subject.email.toUpperCase() } });
  expect(Date.parse(permit.expires_at) - Date.parse(permit.issued_at)).toBe(600_000);
  // The owner made the key that asked.
  for (const barred of [subject, junior, project.owner, await project.key('approval')])
    expect((await attest(barred, permit)).status).toBe(403);
  expect((await attest(first, permit)).body.status).toBe('awaiting_attestation');
  expect((await attest(first, permit)).status).toBe(409);
  expect((await attest(second, permit)).body.status).toBe('attested');
});

test('every rule that names an approver must be satisfied', async () => {
  const project = await pricedProject();
  const [key, { id: user_id }] = [
    await project.key('approval'),
    await succeeded(project.owner.get('/v1/auth/me')),
  ];
  await project.addPolicy(
    reviewBy({ type: 'service_principal', service_principal_id: key.id }),
    reviewBy({ type: 'user', user_id }),
  );
  const permit = await project.ask(5);
  expect((await attest(await project.key('approval'), permit)).status).toBe(403);
  expect([
    (await attest(key, permit)).body.decision,
    (await attest(project.owner, permit)).body.decision,
  ]).toEqual(['challenge', 'allow']);
});

/** A project with an approved managed call, and a function that sends a request under that approval. */
async function approvedCall() {
  const project = await pricedProject(REVIEW, dailyCap(1000));
  const upstream = await startUpstream();
  await project.useProvider('openai', upstream.url);
  const challenged = await project.client.post('/v1/proxy/openai', chatRequest());
  const permit = await succeeded(attest(project.owner, { id: challenged.headers.get('x-keel-permit-id') }));
  const send = (body = chatRequest()) =>
    project.client.post('/v1/proxy/openai', body, { 'x-keel-approved-permit-id': permit.id });
  return { project, upstream, permit, send };
}

test('an approved call goes out once however many claim it at once, as the very bytes that were signed', async () => {
  const { project, upstream, permit, send } = await approvedCall();
  expect((await send(chatRequest({ temperature: 1 }))).body.error.code).toBe('approval_mismatch');
  const replies = await Promise.all(Array.from({ length: 8 }, () => send()));
  expect(replies.map(({ status }) => status).sort()).toEqual([200, ...Array(7).fill(409)]);
  expect(upstream.calls.map(({ bytes }) => hash('sha256', bytes))).toEqual([permit.binding_request_hash]);
  expect(await project.limits()).toMatchObject([{ spent: 100, held: 0 }]);
  const evidence = await exportEvidence(project.admin);
  expect(await evidence.verify('--replay-decisions')).toMatchObject({ code: 0, stderr: '' });
});

test('an approval that is never used stops at a newer denial, and frees its hold when it expires', async () => {
  const { project, upstream, permit, send } = await approvedCall();
  await project.addPolicy(always('deny'));
  expect((await send()).status).toBe(409);
  await makeOverdue(project, permit.id);
  await eventually(async () => expect(await project.limits()).toMatchObject([{ spent: 0, held: 0 }]));
  expect([(await send()).body.error.code, upstream.calls]).toEqual(['approval_unavailable', []]);
});
