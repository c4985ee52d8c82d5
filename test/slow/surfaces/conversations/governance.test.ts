import { hash } from 'node:crypto';
import { expect, test } from 'vitest';
import { fakes } from '../../../../bench/firewall/fakes.js';
import { permitId, permitOf, rule } from '../../../support/calls.js';
import { succeeded } from '../../../support/client.js';
import { exportEvidence } from '../../../support/evidence.js';
import { dailyCap } from '../../../support/limits.js';
import { CLAUDE, GPT, RAIN, after, referencesTo, spokenIn, talking, user } from './talk.js';

const CODENAME = { id: 'codename', name: 'Codename', pattern: 'Bluebird', action: 'block' };
const setPolicy = ({ owner, id }, override) => succeeded(owner.patch(`/v1/projects/${id}/policy`, override));
const setRules = (project, ...custom_rules) =>
  setPolicy(project, { prompt_firewall_strengthening: { custom_rules } });

test('the permit signs the whole conversation, and the evidence has none of its text', async () => {
  const { project, say, post, sent } = await talking();
  const reply = await post(after(await say('Question one'), { input: 'Question two' }));
  const { permit_decision } = await permitOf(project.client, reply);
  expect(spokenIn(sent())).toHaveLength(3);
  expect(permit_decision.canonical_payload.final_request_hash).toBe(hash('sha256', sent().text));

  const evidence = await exportEvidence(project.admin);
  expect(JSON.stringify(evidence.bundle)).not.toMatch(/Question one|Question two|Answer 1/);
  expect((await evidence.verify('--replay-decisions')).code).toBe(0);
});

test.each([CLAUDE, GPT])('a budget counts the stored history of %s, and no more', async (model) => {
  const { project, say, post } = await talking();
  const fields = { model, max_output_tokens: 100 };
  const [short, long] = [await say('Question one', fields), await say('and so on '.repeat(20_000), fields)];
  const { items } = await succeeded(project.admin.get('/v1/permits'));
  await project.addPolicy(dailyCap(items.reduce((sum, permit) => sum + permit.actual_cost_usd_micros, 5000)));
  const refused = await post(after(long, { ...fields, input: 'Go on.' }));
  expect([refused.status, refused.body.error?.details.reason_code]).toEqual([
    403,
    'budget.daily_cap_exceeded',
  ]);
  await say('Go on.', after(short, fields));
});

test('a new rule masks stored history, and a secret in the new turn is refused', async () => {
  const { project, say, post, sent } = await talking();
  const first = await say('Question one, on Bluebird');
  await setRules(project, CODENAME);
  const reply = await post(after(first, { input: 'Question two' }));
  expect(reply.headers.get('x-keel-warning')).toContain('firewall.masked');
  expect(sent().text).toContain('Question one, on [REDACTED]');
  expect((await post(after(first, { input: fakes.github('stored') }))).status).toBe(403);
});

test.each([CLAUDE, GPT])('what was masked for %s stays masked once its rule is gone', async (model) => {
  const { project, provider, say, sent } = await talking();
  await setRules(project, CODENAME);
  await setPolicy(project, { prompt_firewall: { tool_results: 'mask' } });
  const policy = await project.addPolicy(rule('redact', { detectors: ['email_like'] }));
  const asked = await say('Rain? Tell post@example.test', { model, tools: [RAIN] });
  const { call_id } = asked.output.at(-1);
  const told = await say(
    [{ type: 'function_call_output', call_id, output: 'Dry at Bluebird' }],
    after(asked, { model }),
  );

  await setRules(project);
  await succeeded(
    project.owner.patch(`/v1/policies/${policy.id}`, { policy_json: { rules: [rule('allow')] } }),
  );
  await say('Question on Bluebird', after(told));
  expect(sent().text).toMatch(/Tell \[REDACTED\].*Dry at \[REDACTED\].*Question on Bluebird/);
  expect(provider.generations.map(({ call }) => call.text).join()).not.toMatch(/post@|at Bluebird/);
});

test.each([false, true])(
  'a replay with stream: %s gives the same reply, whatever became of the one before',
  async (stream) => {
    const { project, provider, say, post, sent } = await talking();
    const first = await say('Question one');
    const send = () => post(after(first, { input: 'Question two', stream }), { 'idempotency-key': 'two' });
    const { text } = await send();
    await succeeded(project.client.delete(`/v1/responses/${first.id}`));
    expect([(await send()).text, provider.generations.length]).toEqual([text, 2]);
    await say('Question three', { previous_response_id: /"id":"(resp_\w+)"/.exec(text)[1] });
    expect(spokenIn(sent())).toEqual([
      'Question one',
      'Answer 1',
      'Question two',
      'Answer 2',
      'Question three',
    ]);
  },
);

test.each([CLAUDE, GPT])(
  'each key can continue a cached reply of %s, and other history misses',
  async (model) => {
    const { project, post, sent } = await talking();
    const cached = (fields, client) => post({ model, ...fields }, { 'x-keel-cache-seconds': '60' }, client);
    const clients = [project.client, await project.key('client')];
    const replies = [];
    for (const client of clients) replies.push(await cached({ input: 'Question one' }, client));
    expect(replies.map(({ headers }) => headers.get('x-keel-cache'))).toEqual(['miss', 'hit']);
    for (const [index, client] of clients.entries()) {
      await succeeded(
        post(
          { input: [user('Question one'), ...referencesTo(replies[index].body), user('Question on')] },
          {},
          client,
        ),
      );
      expect(spokenIn(sent())).toEqual(['Question one', 'Answer 1', 'Question on']);
    }

    const other = await cached({ input: 'Question other' });
    for (const { body } of [replies[0], other])
      expect((await cached(after(body, { input: 'Go on.' }))).headers.get('x-keel-cache')).toBe('miss');
  },
);

test('a reviewer sees the whole conversation, and the approved call is stored', async () => {
  const { project, say, post, sent } = await talking();
  const request = after(await say('Question one'), { input: 'Question two' });
  await project.addPolicy(
    rule('require_human_review', undefined, { field: 'subject.id', op: 'eq', value: 'new' }),
  );
  const subject = { 'x-keel-subject': 'user:new' };
  const id = permitId(await post(request, subject));
  const copy = await succeeded(project.owner.get(`/v1/permits/${id}/request`));
  await succeeded(project.owner.post(`/v1/permits/${id}/attest`, { attestation_type: 'approve' }));
  const approved = await succeeded(post(request, { ...subject, 'x-keel-approved-permit-id': id }));
  expect(sent().text).toBe(copy.body);
  await say('Question three', after(approved));
  expect(spokenIn(sent())).toEqual([
    'Question one',
    'Answer 1',
    'Question two',
    'Answer 2',
    'Question three',
  ]);
});
