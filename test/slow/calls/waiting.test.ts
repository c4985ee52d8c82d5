import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { CHAT, RESPONSES, says, withBudget } from '../../models/spending/project.js';
import { succeeded } from '../../support/client.js';
import { eventually, exportEvidence } from '../../support/evidence.js';
import { startKeel } from '../../support/processes.js';
import { answerChat } from '../../support/upstream.js';

// The shared server waits for two seconds. This one waits until the test lets a call end.
let patient;
beforeAll(async () => {
  patient = await startKeel({ ...inject('keel').env, KEEL_BUDGET_WAIT_SECONDS: '3600' });
});
afterAll(() => patient.stop('SIGKILL'));

/** It may cost $0.08, and does cost $0.0035. */
const request = { model: 'gpt-4o', max_tokens: 8000, messages: says('Hi') };

/** A budget, with one call open under it until `release` is called. */
async function occupied(dollars = 0.1, path = CHAT, body = request) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  const made = await withBudget(dollars, {
    answer: (call, response) => released.then(() => answerChat(call, response)),
  });
  const first = made.client.post(path, body);
  await eventually(() => expect(made.upstream.calls).toHaveLength(1));
  return { ...made, first, release };
}

/** A call on the shared server that waits its two seconds out, and so gives one on the other time to begin waiting. */
const refusedAfterWaiting = (client) => client.post(CHAT, request);
const decisionsOf = async (client) =>
  (await succeeded(client.get('/v1/permits'))).items.map((each) => each.display_decision).toReversed();

test('a call that only holds are in the way of gets 429 once it has waited, and may be retried', async () => {
  const { client, project, upstream, first, release } = await occupied();
  const reply = await refusedAfterWaiting(client);

  expect(reply.status).toBe(429);
  expect(reply.body.error.details.reason_code).toBe('budget.held_by_other_calls');
  expect([reply.headers.get('retry-after'), reply.headers.get('x-should-retry')]).toEqual(['2', null]);
  expect(upstream.calls).toHaveLength(1);
  release();
  await first;
  expect((await client.post(CHAT, request)).status).toBe(200);
  const { code, stdout } = await (await exportEvidence(project.admin)).verify('--replay-decisions');
  expect(code, stdout).toBe(0);
});

test('a waiting call goes ahead when a hold ends on another replica, and only that decision is recorded', async () => {
  const { client, release } = await occupied();
  const waiting = client.at(patient.url).post(CHAT, request);
  await refusedAfterWaiting(client);
  release();

  expect((await waiting).status).toBe(200);
  expect(await decisionsOf(client)).toEqual(['allow', 'throttle', 'allow']);
});

test('a waiting call gets 403 once the money is really gone, with what was spent and when it resets', async () => {
  const { client, release } = await occupied(0.082);
  const waiting = client.at(patient.url).post(CHAT, request);
  await refusedAfterWaiting(client);
  release();

  const { status, body } = await waiting;
  expect([status, body.error.details.reason_code]).toEqual([403, 'budget.daily_cap_exceeded']);
  expect(body.error.message).toMatch(
    /\$0\.0035 of the daily cap .* has been spent.*resets at \d{4}-.*T00:00Z/,
  );
  expect(body.error.message).toMatch(/ask for at most 78\d\d output tokens/);
});

test('a call whose caller leaves while it waits is never sent', async () => {
  const { client, upstream, first, release } = await occupied();
  const leaving = new AbortController();
  const left = client
    .at(patient.url)
    .fetch('POST', CHAT, request, {}, leaving.signal)
    .catch(() => {});
  await refusedAfterWaiting(client);
  leaving.abort();
  await left;

  await eventually(async () => expect(await decisionsOf(client)).toEqual(['allow', 'throttle', 'throttle']));
  release();
  await first;
  expect(upstream.calls).toHaveLength(1);
});

test('a call that had to wait makes the next ones share it', async () => {
  const uncapped = { model: 'gpt-6-astra', input: 'Hi' };
  const { client, upstream, first, release } = await occupied(5, RESPONSES, uncapped);
  expect((await client.post(RESPONSES, uncapped)).status).toBe(429);
  release();
  await first;
  await client.post(RESPONSES, uncapped);

  const [whole, share] = upstream.calls.map(({ json }) => json.max_output_tokens);
  expect(whole).toBeGreaterThan(94_900);
  expect(share).toBeGreaterThan(46_000);
  expect(share).toBeLessThan(50_000);
});

test('POST /v1/permits is neither kept waiting nor given a lower cap', async () => {
  const { client, project, first, release } = await occupied();
  const asked = project.permitRequest({ model: 'gpt-4o', max_output_tokens_requested: 9000 });
  expect(await succeeded(client.at(patient.url).post('/v1/permits', asked))).toMatchObject({
    display_decision: 'deny',
    reason_code: 'budget.daily_cap_exceeded',
  });
  release();
  await first;
});
