import { beforeAll, expect, test } from 'vitest';
import { succeeded } from '../support/client.js';
import { readEvidence, replayEvidence } from '../support/counters.js';
import { dailyCap, pricedProject } from '../support/limits.js';

const METER = 'usd_micros/daily/subject';

let history;
let ids;

beforeAll(async () => {
  const review = { if: { field: 'context.risky', op: 'exists' }, action: 'require_human_review' };
  const project = await pricedProject(dailyCap(5000, 'subject'));
  const terms = { project_id: project.id, name: 'E', total_budget_usd_micros: 300 };
  const envelope = await succeeded(project.owner.post('/v1/control-plane/budget-envelopes', terms));
  const first = await project.ask(400);
  await project.owner.patch(`/v1/policies/${project.policy.id}`, {
    policy_json: { rules: [dailyCap(1000, 'subject'), review] },
  });
  const second = await project.ask(300, { budget_envelope_id: envelope.id });
  await project.report(first, 350);
  const denied = await project.ask(400);
  const reviewed = await project.ask(100, { context: { risky: true } });
  await succeeded(project.owner.post(`/v1/permits/${reviewed.id}/attest`, { attestation_type: 'approve' }));
  ids = { first: first.id, second: second.id, denied: denied.id, reviewed: reviewed.id };
  history = await readEvidence(project.id);
});

/** Changes a copy of the history, as someone who holds every key and can sign it all again might. */
function forged(edit) {
  const copy = structuredClone(history);
  const event = (name, type = 'permit.evaluated') =>
    copy.entries.find((entry) => entry.resource_id === ids[name] && entry.event_type === type);
  edit({
    ...copy,
    event,
    claims: (name) => event(name).signed.canonical_payload,
    input: (name) => event(name).signed.resource_attributes_json,
  });
  return copy;
}

test('an honest history replays, approval included, with every counter checked', () => {
  expect(replayEvidence(history)).toEqual({
    decisions_replayed: 5,
    decisions_not_replayed: 0,
    counters_checked: 6,
    counters_assumed: 0,
  });
});

test('a run that starts mid-chain says what it had to take on trust', () => {
  const entries = history.entries.slice(
    history.entries.findIndex(({ resource_id }) => resource_id === ids.second),
  );
  expect(replayEvidence({ ...history, entries })).toMatchObject({
    decisions_replayed: 4,
    counters_assumed: 2,
    counters_checked: 3,
  });
});

test('counters are followed past decisions whose permits are not at hand', () => {
  const partial = forged(({ event }) => ['first', 'second'].forEach((name) => delete event(name).signed));
  expect(replayEvidence(partial)).toMatchObject({
    decisions_not_replayed: 2,
    counters_checked: 3,
    counters_assumed: 0,
  });
});

test.each([
  [
    'a denial signed as an allow',
    'DECISION',
    ({ claims }) => Object.assign(claims('denied'), { decision: 'allow', reason: 'policy.allow' }),
  ],
  ['facts about another model', 'DECISION', ({ claims }) => (claims('first').model = 'gpt-4o')],
  [
    'a review skipped by calling the request approved',
    'DECISION',
    ({ input }) => (input('first').approved = true),
  ],
  [
    'a decision dated otherwise than its entry',
    'DECISION',
    ({ event }) => (event('first').created_at = '2020-01-01T00:00:00Z'),
  ],
  [
    'a smaller hold than the worst case',
    'DECISION',
    ({ event }) => (event('first').payload_json.hold_micros = 1),
  ],
  [
    'an approval of a denial',
    'DECISION',
    ({ event }) => (event('reviewed', 'permit.challenge_approved').resource_id = ids.denied),
  ],
  [
    'an approval past the limit',
    'DECISION',
    ({ event }) => (event('reviewed', 'permit.challenge_approved').payload_json.counters[METER][0][1] = 999),
  ],
  ['rules of a version that it does not know', 'DECISION', ({ input }) => (input('first').rules_version = 3)],
  [
    'a demand that its version of the rules does not have',
    'DECISION',
    ({ input }) => {
      input('first').rules_version = 1;
      input('first').demand.shared_by = 2;
    },
  ],
  ...[{ kind: 'tool' }, { argument_results: {} }].map((facts) => [
    `facts with ${Object.keys(facts)[0]} under version 1 of the rules`,
    'DECISION',
    ({ input }) => Object.assign(Object.assign(input('first'), { rules_version: 1 }).facts, facts),
  ]),
  ['facts that are not facts', 'DECISION', ({ input }) => (input('first').facts = 7)],
  [
    'a snapshot edited after it was hashed',
    'SNAPSHOT',
    ({ snapshots }) => Object.values(snapshots)[0].policies.pop(),
  ],
  [
    'a snapshot left out',
    'SNAPSHOT',
    ({ snapshots, claims }) => Reflect.deleteProperty(snapshots, claims('first').policy_snapshot_hash),
  ],
  [
    'a snapshot no longer in force',
    'SNAPSHOT',
    ({ claims }) => (claims('second').policy_snapshot_hash = claims('first').policy_snapshot_hash),
  ],
  [
    'an envelope larger than the chain says',
    'SNAPSHOT',
    ({ input }) => (input('second').envelope.total_micros = 999),
  ],
  ['a counter read as empty', 'COUNTER', ({ input }) => delete input('second').counters],
  ['a hold that moves no counter', 'COUNTER', ({ event }) => delete event('first').payload_json.posting],
  [
    'a charge that moves no counter',
    'COUNTER',
    ({ event }) => delete event('first', 'usage.reported').payload_json.posting,
  ],
  [
    'a charge posted as less than it was',
    'COUNTER',
    ({ event }) => (event('first', 'usage.reported').payload_json.posting.spent.usd_micros = 1),
  ],
  [
    "a charge posted to another's counter",
    'COUNTER',
    ({ event }) => (event('first', 'usage.reported').payload_json.posting.counters[METER] = 'f'),
  ],
  [
    'a hold released twice',
    'COUNTER',
    ({ entries, event }) => entries.push(event('first', 'usage.reported')),
  ],
])('catches %s', (_, kind, edit) => {
  expect(() => replayEvidence(forged(edit))).toThrow(
    expect.objectContaining({
      code: `STRICT_${kind}_MISMATCH`,
      message: expect.stringMatching(/^(permit|entry) \S+/),
    }),
  );
});
