import { expect, it } from 'vitest';
import { Client, succeeded } from '../../support/client.js';
import { eventually, exportEvidence } from '../../support/evidence.js';
import { ALWAYS, createProject } from '../../support/project.js';
import { answerChat, chatRequest, sendJson } from '../../support/upstream.js';
import { createUser } from '../../support/users.js';
import { TARGETS, serve } from './agents.js';
import { openAi } from './clients.js';

const FIRST = { provider: 'first', model: 'a' };
const SECOND = TARGETS.anthropic;

const failWith = (status) => (_call, response) =>
  sendJson(response, { error: { message: 'Not now.' } }, status);

/** A project whose virtual model `smart` has a chat server and then Anthropic behind it. */
async function setUp(definition = {}, answers = []) {
  const project = await createProject();
  const [first, second] = [await serve(project, FIRST, answers[0]), await serve(project, SECOND, answers[1])];
  const path = `/v1/projects/${project.id}/virtual-models/smart`;
  await succeeded(project.owner.put(path, { targets: [FIRST, SECOND], retry_delay_ms: 0, ...definition }));
  const ask = (fields = {}) =>
    project.client.post('/v1/chat/completions', chatRequest({ model: 'smart', ...fields }));
  const answerer = async (fields = {}) => (await ask(fields)).headers.get('x-keel-provider');
  return { project, path, ask, answerer, counts: () => [first.calls.length, second.calls.length] };
}

it('falls back across protocols in a stream, under a child permit that verifies offline', async () => {
  const { project } = await setUp({}, [failWith(503)]);

  const reply = await openAi(project.client)
    .chat.completions.stream(chatRequest({ model: 'smart' }))
    .finalContent();
  const { bundle, verify } = await exportEvidence(project.admin);

  const permitOf = (provider) =>
    bundle.records.find(({ permit }) => permit.resource_provider === provider).permit;
  expect(reply).toBe('Hello there');
  expect(permitOf('first').routing).toMatchObject({ reason_code: 'virtual_model', alias: 'smart' });
  expect(permitOf('anthropic')).toMatchObject({
    parent_permit_id: permitOf('first').id,
    routing: { fallback_occurred: true },
  });
  expect(await verify('--replay-decisions')).toMatchObject({ code: 0 });
});

it("gives the last failure after max_attempts, and does not retry the caller's own mistake", async () => {
  const down = await setUp({ max_attempts: 3 }, [failWith(500), failWith(529)]);
  const mistaken = await setUp({}, [failWith(400)]);

  expect([(await down.ask()).status, down.counts()]).toEqual([500, [2, 1]]);
  expect([(await mistaken.ask()).status, mistaken.counts()]).toEqual([400, [1, 0]]);
});

it('never falls back to a model that policy forbids', async () => {
  const { project, ask, counts } = await setUp({}, [failWith(503)]);
  await project.addPolicy({ if: ALWAYS, action: 'deny_if_model_not_in', params: { allowed: ['a'] } });

  expect([(await ask()).status, counts()]).toEqual([403, [1, 0]]);
});

it('takes turns, passing over a target that cannot take the request', async () => {
  const { answerer } = await setUp({ strategy: 'round_robin' });

  expect([await answerer(), await answerer(), await answerer()]).toEqual(['first', 'anthropic', 'first']);
  expect([await answerer({ logit_bias: { 1: 1 } }), await answerer({ logit_bias: { 1: 1 } })]).toEqual([
    'first',
    'first',
  ]);
});

it('routes by the size of the request', async () => {
  const targets = [
    { ...FIRST, max_input_tokens: 100 },
    { ...SECOND, max_input_tokens: 1000 },
  ];
  const { answerer, ask } = await setUp({ targets });
  const sized = (length) => ({ messages: [{ role: 'user', content: 'word '.repeat(length) }] });

  expect([await answerer(sized(1)), await answerer(sized(200))]).toEqual(['first', 'anthropic']);
  expect((await ask(sized(2000))).body.error.message).toMatch(
    /^model: smart has no target for a request of about 25\d\d tokens/,
  );
});

it('stops calling a failing target, and says so', async () => {
  const { project, path, answerer, counts } = await setUp(
    { breaker: { failures: 2, cooldown_seconds: 3600 } },
    [failWith(500)],
  );

  for (let call = 0; call < 3; call++) expect(await answerer()).toBe('anthropic');
  await project.addPolicy({ if: ALWAYS, action: 'allow' });
  await answerer();

  expect(counts()).toEqual([2, 4]);
  expect((await succeeded(project.owner.get(path))).targets.map(({ circuit }) => circuit)).toEqual([
    'open',
    'closed',
  ]);
});

it('returns to a target that has recovered', async () => {
  const answers = [failWith(500)];
  const recovering = (call, response) => (answers.pop() ?? answerChat)(call, response);
  const { answerer } = await setUp({ breaker: { failures: 1, cooldown_seconds: 1 } }, [recovering]);

  expect(await answerer()).toBe('anthropic');
  await eventually(async () => expect(await answerer()).toBe('first'));
});

it('answers 503 without a call while every target is open', async () => {
  const { ask, counts } = await setUp({ breaker: { failures: 1, cooldown_seconds: 3600 } }, [
    failWith(500),
    failWith(500),
  ]);
  await ask();

  expect([(await ask()).status, counts()]).toEqual([503, [1, 1]]);
});

it("shows a provider's failures in public, and none of a project's own names", async () => {
  const project = await createProject();
  const failing = [
    await serve(project, { provider: 'perplexity', model: 'm' }, failWith(500)),
    await serve(project, { provider: 'our-lab', model: 'm' }, failWith(500)),
  ];
  for (const { model } of Array(20).fill(failing).flat())
    await project.client.post('/v1/chat/completions', chatRequest({ model }));

  const { body, text } = await new Client(project.client.url).get('/v1/public/status/summary');

  expect(body).toMatchObject({ status: 'degraded', ready: true });
  // Other tests share this server, and one of their calls may have worked since.
  expect(body.providers.find(({ provider }) => provider === 'perplexity').status).toMatch(
    /^(down|degraded)$/,
  );
  expect(text).not.toContain('our-lab');
});

it('is listed with its defaults, read by an auditor, and changed only by an admin', async () => {
  const { project, path, ask } = await setUp();
  const auditor = await createUser('auditor', [project]);

  expect((await succeeded(auditor.get(`/v1/projects/${project.id}/virtual-models`))).items).toMatchObject([
    { name: 'smart', strategy: 'priority', max_attempts: 3, breaker: { failures: 5, cooldown_seconds: 30 } },
  ]);
  expect((await auditor.delete(path)).status).toBe(403);
  expect((await project.owner.delete(path)).status).toBe(204);
  expect([(await project.owner.get(path)).status, (await ask()).status]).toEqual([404, 400]);
});

it('refuses a bad definition, and keeps the one that it had', async () => {
  const { project, path, answerer } = await setUp();
  const refusal = async (definition) => (await project.owner.put(path, definition)).body.error.message;

  expect(await refusal({ targets: [] })).toMatch(/^targets: /);
  expect(await refusal({ targets: [FIRST, { provider: 'nobody', model: 'm' }] })).toBe(
    'targets[1].provider: is not a provider of this project',
  );
  expect(await refusal({ targets: [{ ...FIRST, min_input_tokens: 2, max_input_tokens: 1 }] })).toMatch(
    /^targets\[0\].max_input_tokens: /,
  );
  expect(await refusal({ targets: [FIRST], max_attempts: 11 })).toMatch(/^max_attempts: /);
  expect(await answerer()).toBe('first');
});
