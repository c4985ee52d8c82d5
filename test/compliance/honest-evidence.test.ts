import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fakes } from '../../bench/firewall/fakes.js';
import { governed, permitId, rule } from '../support/calls.js';
import { succeeded } from '../support/client.js';
import { makeOverdue } from '../support/counters.js';
import { eventually, exportEvidence, instantBetween } from '../support/evidence.js';
import { RECEIPT } from '../support/limits.js';
import { answerChat, chatRequest, sendJson } from '../support/upstream.js';

const PERIODS = 6;
const bySubject = (value) => ({ field: 'subject.id', op: 'eq', value });
const ALWAYS_ON = [
  rule('require_human_review', undefined, bySubject('reviewed')),
  rule('deny', undefined, bySubject('barred')),
];
const LIMITS = [
  rule('deny_if_cost_exceeds', { window: 'monthly', cap_micros: 1e9, per: 'subject' }),
  rule('deny_if_tokens_exceed', { window_seconds: 1, max_tokens: 1e9 }),
  rule('throttle_if_rate_exceeds', { window_seconds: 600, max_requests: 1000, per: 'key' }),
  rule('deny_if_loop_detected', { window_seconds: 600, max_repeats: 1000 }),
  rule('deny_if_spike_detected', { multiplier: 3, baseline_days: 7 }),
];

const answer = (call, response) => {
  if (call.json.user === 'failing') return sendJson(response, {}, 503);
  return call.json.user === 'dropping' ? response.destroy() : answerChat(call, response);
};

/** Stories of a project's life. Each yields wherever others, or the end of a period, may come between. */
async function stories() {
  const { project, client } = await governed({ answer, rules: ALWAYS_ON });
  const { admin, owner } = project;
  const envelopes = '/v1/control-plane/budget-envelopes';
  const terms = { project_id: project.id, name: 'E', total_budget_usd_micros: 1e8 };
  const envelope = await succeeded(owner.post(envelopes, terms));
  const request = (id, fields = {}) =>
    project.permitRequest(
      { estimated_input_tokens: 10, estimated_output_tokens: 90 },
      { subject: { type: 'team', id }, ...fields },
    );
  const ask = async (id, fields = {}) =>
    (await succeeded(client.post('/v1/permits', request(id, fields)))).id;
  const call = (fields = {}, headers = {}) =>
    client.post('/v1/proxy/openai', chatRequest({ max_tokens: 200, ...fields }), headers);
  const act = (id, action, body) => succeeded(owner.post(`/v1/permits/${id}/${action}`, body));
  const attest = (id, attestation_type = 'approve') => act(id, 'attest', { attestation_type });
  const revoke = (id) => act(id, 'revoke', { reason_code: 'operator.requested' });
  const report = (id) =>
    succeeded(admin.post(`/v1/permits/${id}/usage`, { actual_output_tokens: 400, verification: RECEIPT }));
  const reaches = (path, status) =>
    eventually(async () => expect((await succeeded(admin.get(path))).status).toBe(status));
  const expire = (id) => makeOverdue(project, id).then(() => reaches(`/v1/permits/${id}`, 'expired'));
  const submit = (id) =>
    succeeded(
      client.post('/v1/jobs', { permit: request(id), provider_payload: chatRequest({ max_tokens: 50 }) }),
    );
  const reviewed = { 'x-keel-subject': 'user:reviewed' };
  const challenge = async () => permitId(await call({}, reviewed));

  async function* story(begin, ...steps) {
    const made = await begin();
    for (const step of steps) {
      yield;
      await step(made);
    }
  }
  const cached = () => call({ user: 'cached' }, { 'x-keel-cache-seconds': '600' });
  const overrides = (values) => succeeded(owner.patch(`/v1/projects/${project.id}/policy`, values));
  const all = [
    story(call, () => call({ stream: true }), cached, cached),
    story(() =>
      call({ user: 'failing', routing: { fallback_chain: [{ provider: 'openai', model: 'gpt-4o' }] } }),
    ),
    story(() => call({ user: 'dropping' })),
    story(() => call({ messages: [{ role: 'user', content: `My SSN is ${fakes.ssn('a')}.` }] })),
    story(() => call({}, { 'x-keel-budget-envelope-id': envelope.id })),
    story(
      async () => permitId(await call()),
      (id) =>
        act(id, 'evidence', {
          evidence_type: 'note',
          evidence_value: 'é\u2028😀',
          label: 'L',
          attached_by: 'ops',
        }),
    ),
    story(() => ask('barred')),
    story(
      () => ask('a|b', { context: { ratio: 0.1, tiny: 1e-7, é: '😀' } }),
      report,
      (id) => act(id, 'usage/verify', { ...RECEIPT, status: 'verified' }),
    ),
    story(() => ask('late', { budget_envelope_id: envelope.id }), expire, report),
    story(
      () => ask('parent'),
      (id) => ask('child', { parent_permit_id: id }),
      revoke,
      report,
    ),
    story(() => ask('reviewed', { budget_envelope_id: envelope.id }), attest, report),
    story(() => ask('reviewed'), attest, revoke),
    story(
      () => ask('reviewed'),
      (id) => attest(id, 'reject'),
    ),
    story(() => ask('reviewed'), expire),
    story(challenge, revoke),
    story(challenge, attest, expire),
    story(challenge, attest, (id) => call({}, { ...reviewed, 'x-keel-approved-permit-id': id })),
    story(
      () => submit('worker'),
      ({ job_id }) => reaches(`/v1/jobs/${job_id}`, 'completed'),
    ),
    story(() => submit('barred')),
    story(
      () => submit('reviewed'),
      ({ permit_id }) => attest(permit_id),
      ({ job_id }) => reaches(`/v1/jobs/${job_id}`, 'completed'),
    ),
    story(() => succeeded(owner.patch(`${envelopes}/${envelope.id}`, { total_budget_usd_micros: 2e8 }))),
    story(
      () => overrides({ weekly_cost_usd_micros_cap: 1e9 }),
      () => overrides({ weekly_cost_usd_micros_cap: null }),
    ),
    story(() => succeeded(admin.post('/v1/integrity/checkpoints'))),
    ...[LIMITS.slice(0, 3), LIMITS.slice(2)].map((rules) =>
      story(
        () => project.addPolicy(...rules),
        ...[false, true].map(
          (is_active) =>
            ({ id }) =>
              succeeded(owner.patch(`/v1/policies/${id}`, { is_active })),
        ),
      ),
    ),
  ];
  return { admin, all };
}

test('however its events interleave, every period of a history verifies, replays and joins the last', async () => {
  const { admin, all } = await stories();
  const instants = [];
  for (const pick of fc.sample(fc.noBias(fc.nat()), { seed: 1, numRuns: 100 })) {
    if (all.length === 0) break;
    const index = pick % all.length;
    if ((await all[index].next()).done) all.splice(index, 1);
    instants.push(await instantBetween());
  }
  expect(all).toEqual([]);

  const verdict = async (pending, about) => {
    const { code, stderr } = await pending;
    expect.soft({ code, stderr }, about).toEqual({ code: 0, stderr: '' });
  };
  const cuts = Array.from(
    { length: PERIODS },
    (_, index) => instants[Math.floor(((index + 1) * instants.length) / PERIODS) - 1],
  );
  let after = [];
  for (const [index, created_at_to] of cuts.entries()) {
    const period = await exportEvidence(admin, {
      filters: { created_at_from: cuts[index - 1], created_at_to },
    });
    await verdict(period.verify('--replay-decisions', ...after), `period ${index}`);
    after = ['--after', join(period.folder, 'bundle.json')];
  }
  const selections = [
    {},
    { subject_id: 'late' },
    { decision_type: 'challenge' },
    { event_type: 'permit.revoked' },
  ];
  for (const filters of selections)
    await verdict(
      (await exportEvidence(admin, { filters })).verify('--replay-decisions'),
      JSON.stringify(filters),
    );
  const unchained = await exportEvidence(admin, {}, { chain: false });
  await verdict(unchained.verify('--replay-decisions'), 'without the chain');
});
