import { hash } from 'node:crypto';
import OpenAI from 'openai';
import { expect, inject, onTestFinished, test } from 'vitest';
import { exportEvidence } from '../support/evidence.js';
import { startKeel } from '../support/processes.js';
import { ALWAYS, PROVIDER_KEY, createProject } from '../support/project.js';
import { COST_MICROS, chatRequest, startUpstream } from '../support/upstream.js';

async function governed(...rules) {
  const [project, upstream] = await Promise.all([createProject(), startUpstream()]);
  await project.useProvider('openai', `${upstream.url}/v1`);
  if (rules.length > 0) await project.addPolicy(...rules);
  const openai = new OpenAI({
    baseURL: `${project.client.url}/v1/proxy/openai/v1`,
    apiKey: project.client.token,
  });
  return { project, upstream, openai };
}

test('the openai package gets an answer with only a base URL and a project key', async () => {
  const { project, upstream, openai } = await governed();
  const { data, response } = await openai.chat.completions.create(chatRequest()).withResponse();

  expect(data.choices[0].message.content).toBe('Hello there');
  expect(upstream.calls).toMatchObject([
    { url: '/v1/chat/completions', headers: { authorization: `Bearer ${PROVIDER_KEY}` } },
  ]);
  const permit = await project.client.get(`/v1/permits/${response.headers.get('x-keel-permit-id')}`);
  expect(permit.body).toMatchObject({
    decision: 'allow',
    status: 'closed',
    actual_cost_usd_micros: COST_MICROS,
    binding_request_hash: hash('sha256', upstream.calls[0].bytes),
  });
});

test('a stream is relayed and charged, without the usage chunk that its caller did not ask for', async () => {
  const { project, openai } = await governed();
  const chunks = [];
  for await (const chunk of await openai.chat.completions.create(chatRequest({ stream: true })))
    chunks.push(chunk);

  expect(chunks.map((chunk) => chunk.choices[0].delta.content ?? '').join('')).toBe('Hello there');
  expect((await project.client.get('/v1/permits')).body.items).toMatchObject([
    { actual_cost_usd_micros: COST_MICROS },
  ]);
});

test('a model outside the allowlist is refused, and the provider sees nothing', async () => {
  const { upstream, openai } = await governed({
    if: ALWAYS,
    action: 'deny_if_model_not_in',
    params: { allowed: ['gpt-4o-mini'] },
  });

  await expect(openai.chat.completions.create(chatRequest({ model: 'gpt-4o' }))).rejects.toMatchObject({
    status: 403,
    code: 'permit_denied',
    error: { details: { reason_code: 'policy.model_not_allowed' } },
  });
  expect(upstream.calls).toEqual([]);
});

test('/v1/execute clamps the cap, prices the call and answers in the envelope', async () => {
  const { project, upstream } = await governed({
    if: ALWAYS,
    action: 'constrain_max_output_tokens',
    params: { cap_tokens: 150 },
  });
  const { model, ...input } = chatRequest({ max_tokens: 5000 });
  const reply = await project.client.post('/v1/execute', { provider: 'openai', model, input });

  expect(upstream.calls[0].json).toEqual(chatRequest({ max_tokens: 150 }));
  expect(reply.body).toMatchObject({
    status: 'completed',
    output: { content: [{ type: 'text', text: 'Hello there' }] },
    governance: { permit_id: reply.headers.get('x-keel-permit-id'), constraints: { max_output_tokens: 150 } },
    usage: { input_tokens: 1000, output_tokens: 100, cost_usd_micros: COST_MICROS, estimated_final: false },
  });
});

test('concurrent calls through two processes make one chain, with no prompt or key in it', async () => {
  const { project } = await governed();
  const replica = await startKeel(inject('keel').env);
  onTestFinished(() => replica.stop());
  const clients = [project.client, project.client.at(replica.url)];
  const replies = await Promise.all(
    Array.from({ length: 100 }, (_, n) =>
      clients[n % 2].post('/v1/proxy/openai', chatRequest({ stream: n % 3 === 0 })),
    ),
  );

  const evidence = await exportEvidence(project.admin);
  expect(evidence.bundle.records.map(({ permit }) => permit.id).sort()).toEqual(
    replies.map(({ headers }) => headers.get('x-keel-permit-id')).sort(),
  );
  expect(await evidence.verify()).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/closures_verified: +100\n/),
  });
  expect(evidence.bytes.toString()).not.toMatch(/Say hello|Hello there|CANARY/);
});
