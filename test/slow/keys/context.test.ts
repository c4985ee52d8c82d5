import { describe, expect, it } from 'vitest';
import { permitOf, rule } from '../../support/calls.js';
import { succeeded } from '../../support/client.js';
import { dailyCap } from '../../support/limits.js';
import { chatRequest } from '../../support/upstream.js';
import { call, derive, keyedProject } from './keyed.js';

const NO_FREE_TIER = rule('deny', undefined, { field: 'context.tier', op: 'eq', value: 'free' });
const contents = [{ parts: [{ text: 'Hi' }] }];
const asJob = (project) => ({ permit: project.request(100), provider_payload: chatRequest() });

it.each([
  ['/v1/chat/completions', () => chatRequest()],
  ['/v1/responses', () => ({ model: 'gpt-4o-mini', input: 'Hi' })],
  ['/v1/messages', () => chatRequest({ model: 'claude-haiku-4-5', max_tokens: 9 })],
  ['/v1beta/models/gpt-4o-mini:generateContent', () => ({ contents })],
  ['/v1/proxy/openai/v1/chat/completions', () => chatRequest()],
  ['/v1/proxy/google/v1beta/models/gemini-2.5-flash:generateContent', () => ({ contents })],
  ['/v1/execute', () => ({ model: 'gpt-4o-mini', input: chatRequest() })],
  ['/v1/executions', () => ({ operation: 'generate.text', messages: chatRequest().messages })],
  ['/v1/jobs', asJob],
])(
  'a rule reads the context of %s, from its header or its body, and no provider does',
  async (path, bodyFor) => {
    const project = await keyedProject([NO_FREE_TIER]);
    const body = bodyFor(project);

    await project.client.post(path, body, { 'x-keel-context': '{"tier":"free"}' });
    await project.client.post(path, { ...body, context: { tier: 'free' } });
    const paid = await project.client.post(path, { ...body, context: { tier: 'paid' } });

    const { items } = await succeeded(project.client.get('/v1/permits'));
    expect(paid.status, paid.text).toBeLessThan(300);
    expect(items.map(({ decision }) => decision)).toEqual(['allow', 'deny', 'deny']);
    expect(JSON.stringify(project.upstream.calls.map(({ json, headers }) => [json, headers]))).not.toContain(
      'tier',
    );
  },
);

it.each(['tier=free', '["free"]', '{"tier":"free","tier":"paid"}'])(
  'the header %s is refused by name',
  async (value) => {
    const { client } = await keyedProject();

    const { status, body } = await call(client, {}, { 'x-keel-context': value });

    expect([status, body.error.message]).toEqual([
      400,
      expect.stringMatching(/X-Keel-Context.*expected a JSON object/),
    ]);
  },
);

it("a key's context wins over a request's, on its derived keys too, from the moment that it is set", async () => {
  const project = await keyedProject([NO_FREE_TIER]);
  const { client: key } = project;
  const child = await derive(key, { context: { tier: 'paid' } });
  const claim = { context: { tier: 'paid' } };
  expect((await call(child)).status).toBe(200);

  await project.patch(key, { context: { tier: 'free' } });

  expect([(await call(key, claim)).status, (await call(child, claim)).status]).toEqual([403, 403]);
  expect((await project.ask(key, 1, claim)).decision).toBe('deny');
});

it("a team's keys share a budget", async () => {
  const project = await keyedProject([dailyCap(100, 'context.team')]);
  const statuses = [];
  for (const team of ['support', 'support', 'sales'])
    statuses.push((await call(await project.key('agent', { context: { team } }))).status);

  expect(statuses).toEqual([200, 403, 200]);
});

describe('the subject of a call', () => {
  const subjectOf = async (key, reply) => {
    const { subject_type, subject_id } = await permitOf(key, await reply);
    return `${subject_type}:${subject_id}`;
  };

  it('is read without the spaces around its colon', async () => {
    const { client } = await keyedProject();

    expect(await subjectOf(client, call(client, {}, { 'x-keel-subject': 'user : 42' }))).toBe('user:42');
  });

  it("is the payload's user only by a setting, and only if nothing else names one", async () => {
    const project = await keyedProject();
    const { client } = project;
    const bound = await project.key('client', { subject: { type: 'agent', id: 'bot' } });
    const asClaude = chatRequest({ model: 'claude-haiku-4-5', max_tokens: 9, metadata: { user_id: 'u7' } });
    expect(await subjectOf(client, call(client, { user: 'u7' }))).toBe(`api_key:${client.id}`);

    await succeeded(
      project.owner.patch(`/v1/projects/${project.id}/policy`, { subject_from_user_field: true }),
    );

    expect(await subjectOf(client, call(client, { user: 'u7' }))).toBe('user:u7');
    expect(await subjectOf(client, client.post('/v1/messages', asClaude))).toBe('user:u7');
    expect(await subjectOf(client, call(client, { user: 'u'.repeat(300) }))).toMatch(/^user:sha256:\w{64}$/);
    expect(await subjectOf(client, call(client, { user: 'u7' }, { 'x-keel-subject': 'user:8' }))).toBe(
      'user:8',
    );
    expect(await subjectOf(bound, call(bound, { user: 'u7' }))).toBe('agent:bot');
  });
});
