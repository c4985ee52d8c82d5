import fc from 'fast-check';
import { expect, test } from 'vitest';
import { succeeded } from '../support/client.js';
import {
  advanceClock,
  makeOverdue,
  readEvidence,
  reconcileCounters,
  replayEvidence,
} from '../support/counters.js';
import { sql } from '../support/database.js';
import { eventually, exportEvidence } from '../support/evidence.js';
import { always, dailyCap, pricedProject } from '../support/limits.js';

const HOUR = 3_600_000;

const per = fc.constantFrom('project', 'subject', 'key', 'context.team');
const window_seconds = fc.constantFrom(3600, 172_800);
const limit = fc.oneof(
  fc
    .record({
      window: fc.constantFrom('daily', 'weekly', 'monthly', 'quarterly'),
      cap_micros: fc.constantFrom(900, 9000),
      per,
    })
    .map((params) => always('deny_if_cost_exceeds', params)),
  fc
    .record({ window_seconds, max_requests: fc.constant(8), per })
    .map((params) => always('throttle_if_rate_exceeds', params)),
  fc
    .record({ window_seconds, max_tokens: fc.constant(3000), per })
    .map((params) => always('deny_if_tokens_exceed', params)),
  per.map((each) => always('deny_if_spike_detected', { multiplier: 9, baseline_days: 3, per: each })),
);
const REVIEW = { if: { field: 'context.team', op: 'eq', value: 7 }, action: 'require_human_review' };

const step = fc.record({
  kind: fc.constantFrom(
    ...'ask ask ask ask ask report report report revoke approve expire rules rules clock'.split(' '),
  ),
  which: fc.nat(5),
  micros: fc.integer({ min: 1, max: 400 }),
  subject: fc.constantFrom('a', 'b'),
  team: fc.constantFrom('red', '7', 7, null, ['x']),
  inEnvelope: fc.boolean(),
  rules: fc.array(limit, { minLength: 2, maxLength: 5 }),
  hours: fc.constantFrom(0.5, 1, 24, 24, 170, 800),
});

async function play(steps) {
  const project = await pricedProject(dailyCap(900), REVIEW);
  const { owner, admin } = project;
  const envelope = await succeeded(
    owner.post('/v1/control-plane/budget-envelopes', {
      project_id: project.id,
      name: 'E',
      total_budget_usd_micros: 3000,
    }),
  );
  const permits = [await project.ask(1)];
  const recent = (which) => permits.at(-1 - (which % permits.length));
  const actions = {
    async ask({ micros, subject, team, inEnvelope }) {
      const fields = {
        subject: { type: 'agent', id: subject },
        context: { team },
        budget_envelope_id: inEnvelope ? envelope.id : null,
      };
      permits.push(await project.ask(micros, fields));
    },
    report: ({ which, micros }) => project.report(recent(which), micros, { actual_input_tokens: which }),
    revoke: ({ which }) =>
      admin.post(`/v1/permits/${recent(which).id}/revoke`, { reason_code: 'operator.requested' }),
    approve: ({ which }) => {
      const { id } = permits.findLast(({ decision }) => decision === 'challenge') ?? recent(which);
      return owner.post(`/v1/permits/${id}/attest`, { attestation_type: 'approve' });
    },
    // The sweeper then ends it in its own time, among the steps that follow.
    expire: ({ which }) => makeOverdue(project, recent(which).id),
    rules: ({ rules }) =>
      succeeded(
        owner.patch(`/v1/policies/${project.policy.id}`, { policy_json: { rules: [...rules, REVIEW] } }),
      ),
    clock: ({ hours }) => advanceClock(project, hours * HOUR),
  };
  for (const each of steps) {
    expect([undefined, 200, 409]).toContain((await actions[each.kind](each))?.status);
    expect((await reconcileCounters(project.id)).differences).toEqual([]);
  }
  const overdue =
    'SELECT FROM permit_states WHERE project_id = $1 AND coalesce(hold_expires_at, review_expires_at) < now()';
  await eventually(async () => expect(await sql(overdue, [project.id])).toEqual([]));
  expect((await reconcileCounters(project.id)).differences).toEqual([]);
  const evidence = await exportEvidence(admin);
  expect(evidence.bundle.record_count).toBe(permits.length);
  expect(await evidence.verify('--replay-decisions')).toMatchObject({ code: 0, stderr: '' });
  return readEvidence(project.id);
}

test('permits, reports, expiries, policy changes and roll-overs keep every counter equal to its permits', async () => {
  const histories = fc.sample(fc.array(step, { minLength: 70, maxLength: 70 }), { seed: 3, numRuns: 3 });
  const evidence = await Promise.all(histories.map(play));

  const happened = evidence.flatMap(({ entries }) =>
    entries.filter((each) => each.payload_json.posting).map((each) => each.event_type),
  );
  expect(new Set(happened)).toEqual(
    new Set([
      'permit.evaluated',
      'usage.reported',
      'permit.revoked',
      'permit.expired',
      'permit.challenge_approved',
    ]),
  );
  for (const { snapshots, entries } of evidence) {
    expect(replayEvidence({ snapshots, entries }).decisions_not_replayed).toBe(0);
    for (const start of entries.keys())
      expect(() => replayEvidence({ snapshots, entries: entries.slice(start) })).not.toThrow();
  }
});

test('reconciling notices a counter that has drifted', async () => {
  const project = await pricedProject(dailyCap(900));
  await project.ask(5);
  await sql(`UPDATE counters SET buckets = jsonb_set(buckets::jsonb, '{0,2}', '6') WHERE project_id = $1`, [
    project.id,
  ]);
  expect((await reconcileCounters(project.id)).differences).toMatchObject([
    { stored: [0, 6], summed: [0, 5] },
  ]);
});
