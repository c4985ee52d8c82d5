import { describe, expect, onTestFinished, test } from 'vitest';
import { refusalOf } from '../../../models/strict/index.js';
import { protocolAt } from '../../../support/answers.js';
import { succeeded } from '../../../support/client.js';
import { newInstallation, sql } from '../../../support/database.js';
import { eventually } from '../../../support/evidence.js';
import { startKeel } from '../../../support/processes.js';
import { signIn } from '../../../support/project.js';
import { sendJson, startUpstream } from '../../../support/upstream.js';
import {
  CLAUDE,
  GPT,
  after,
  expectNotFound,
  referencesTo,
  sdk,
  spokenIn,
  storedRows,
  talking,
  user,
} from './talk.js';

const MIB = 2 ** 20;

async function onOwnServer(settings) {
  const env = { ...(await newInstallation()), ...settings };
  const server = await startKeel(env);
  onTestFinished(() => server.stop('SIGKILL'));
  return { ...(await talking({ owner: await signIn(server.url) })), database: env.DATABASE_URL };
}

/** Every way to name a reply fails for this cause, and no provider is asked. */
async function expectLost({ post, provider }, client, reply, model, cause) {
  const calls = provider.generations.length;
  const continued = await post(after(reply, { model, input: 'Go on.' }), {}, client);
  expectNotFound(continued, 400, cause);
  expect(continued.body.error).toMatchObject({
    code: 'previous_response_not_found',
    param: 'previous_response_id',
  });
  expectNotFound(
    await post({ model, input: [...referencesTo(reply), user('Go on.')] }, {}, client),
    404,
    cause,
  );
  expectNotFound(await client.get(`/v1/responses/${reply.id}`), 404, cause);
  expectNotFound(await client.delete(`/v1/responses/${reply.id}`), 404, cause);
  expect([provider.generations.length, provider.refusals]).toEqual([calls, []]);
}

describe.each([CLAUDE, GPT])('a reply of %s', (model) => {
  test('is closed to another key of the project', async () => {
    const talk = await talking();
    const reply = await talk.say('Question one', { model });
    await expectLost(talk, await talk.project.key('client'), reply, model, 'another API key');
    await talk.say('Question two', after(reply, { model }));
  });

  test('can be read and deleted with the SDK', async () => {
    const talk = await talking();
    const { responses } = sdk(talk.project.client);
    const reply = await responses.create({ model, input: 'Question one' });
    expect(await responses.retrieve(reply.id)).toEqual(reply);
    await expect(responses.retrieve(reply.id, { stream: true })).rejects.toThrow(/400 .*only given whole/);
    await expect(responses.delete(reply.output[0].id)).rejects.toThrow(/404/);
    await responses.delete(reply.id);
    expect(await storedRows(talk.project)).toEqual([]);
    await expectLost(talk, talk.project.client, reply, model, 'deleted');
  });

  test.each([false, true])('is not kept when store is false and stream is %s', async (stream) => {
    const { project, post } = await talking();
    expect((await post({ model, input: 'Question one', store: false, stream })).status).toBe(200);
    expect(await sql('SELECT FROM stored_ids WHERE project_id = $1', [project.id])).toEqual([]);
    expect(await storedRows(project)).toEqual([]);
  });
});

test('a call that is not stored can continue one that is', async () => {
  const talk = await talking();
  const reply = await talk.say('Question two', after(await talk.say('Question one'), { store: false }));
  expect([reply.store, spokenIn(talk.sent())]).toEqual([false, ['Question one', 'Answer 1', 'Question two']]);
  await expectLost(talk, talk.project.client, reply, CLAUDE, '`store` is false');
});

test('another project learns nothing of an id, and a revoked key neither', async () => {
  const [mine, theirs] = await Promise.all([talking(), talking()]);
  const reply = await theirs.say('Question one');
  await expectLost(mine, mine.project.client, reply, CLAUDE, 'Keel keeps only');
  const { client, admin } = theirs.project;
  await succeeded(admin.post(`/v1/api-keys/${client.id}/revoke`));
  for (const id of [reply.id, 'resp_none'])
    expect((await theirs.post(after({ id }, { input: 'Go on.' }))).status).toBe(401);
});

test('rows are encrypted', async () => {
  const { project, say } = await talking();
  const reply = await say('Question one');
  const rows = await storedRows(project);
  expect(rows).toHaveLength(2);
  expect(rows.flatMap(Object.values).join()).not.toMatch(new RegExp(`Question|Answer|${reply.id}`));
});

test('deleting a reply leaves the later ones whole, until they are deleted too', async () => {
  const { project, say, sent } = await talking();
  const remove = ({ id }) => succeeded(project.client.delete(`/v1/responses/${id}`));
  const first = await say('Question one');
  const [left, right] = [await say('Question left', after(first)), await say('Question right', after(first))];
  expect(await remove(first)).toEqual({ id: first.id, object: 'response', deleted: true });
  await remove(right);
  const last = await say('Question on', after(left));
  expect(spokenIn(sent())).toEqual(['Question one', 'Answer 1', 'Question left', 'Answer 2', 'Question on']);
  for (const reply of [left, last]) await remove(reply);
  expect(await storedRows(project)).toEqual([]);
});

test('a new turn keeps the start of its conversation for as long as itself', async () => {
  const { project, say } = await talking();
  const first = await say('Question one');
  await sql("UPDATE stored_turns SET expires_at = now() + interval '1 hour' WHERE project_id = $1", [
    project.id,
  ]);
  await say('Question two', after(first));
  const rows = await storedRows(project);
  const daysLeft = rows.map(({ expires_at }) => Math.round((expires_at - Date.now()) / 86_400_000));
  expect(daysLeft.sort()).toEqual([0, 30, 30, 30]);
  expect(rows.find(({ expires_at }) => expires_at < Date.now() + 86_400_000).sealed_reply).not.toBeNull();
});

test('replies expire, are swept away, and their ids are forgotten 30 days later', async () => {
  const talk = await onOwnServer({ KEEL_CONVERSATION_TTL_SECONDS: '1' });
  const replies = [await talk.say('Question one'), await talk.say('Question one', { model: GPT })];
  const ids = () => sql('SELECT FROM stored_ids', [], talk.database);
  await eventually(async () => expect(await storedRows(talk.project, talk.database)).toEqual([]));
  for (const reply of replies) await expectLost(talk, talk.project.client, reply, GPT, 'expired');
  expect(await ids()).not.toEqual([]);
  await sql("UPDATE stored_ids SET expires_at = expires_at - interval '30 days'", [], talk.database);
  await eventually(async () => expect(await ids()).toEqual([]));
});

test("the operator can turn storing off, which leaves a provider's own store to it", async () => {
  const talk = await onOwnServer({ KEEL_CONVERSATION_TTL_SECONDS: '0' });
  const reply = await talk.say('Question one');
  expect(reply.store).toBe(false);
  await expectLost(talk, talk.project.client, reply, CLAUDE, 'turned stored conversations off');
  await talk.say('Question two', after(await talk.say('Question one', { model: GPT }), { model: GPT }));
  expect(await storedRows(talk.project, talk.database)).toEqual([]);
});

test('a conversation that began on the proxy route goes on at its provider, and nowhere else', async () => {
  const { project, say, post, sent } = await talking();
  const first = await succeeded(
    project.client.post('/v1/proxy/openai/v1/responses', { model: 'gpt-5-mini', input: 'Question one' }),
  );
  const second = await say('Question two', after(first, { model: GPT }));
  expect(sent().body).toMatchObject(after(first));
  await say('Question three', after(second, { model: GPT }));
  expect(sent().body).toMatchObject(after(second));
  expectNotFound(await post(after(first, { input: 'Go on.' })), 400, 'Keel keeps only');
  expectNotFound(await post(after(second, { input: 'Go on.' })), 400, 'not all that came before');

  await say([...referencesTo(first), ...referencesTo(await say('Question one')), user('Go on.')], {
    model: GPT,
  });
  expect(sent().body.input).toMatchObject([...referencesTo(first), { role: 'assistant' }, user('Go on.')]);
});

test('a server that speaks Responses and stores nothing is sent the whole conversation, digit for digit', async () => {
  const { project, say, post } = await talking();
  const upstream = await startUpstream((call, response) => {
    const refusal = refusalOf({ protocol: 'openai.responses', provider: 'local', body: call.json });
    if (refusal || call.json.previous_response_id) return sendJson(response, { error: refusal ?? {} }, 400);
    sendJson(response, { ...protocolAt(call).whole(call, { text: ['Answer 1.'] }), store: false });
  });
  const local = { base_url: upstream.url, protocols: ['openai.responses'] };
  await succeeded(project.owner.put(`/v1/projects/${project.id}/providers/local/key`, local));
  const tools = '[{"type":"function","name":"a","parameters":{"type":"object","const":9007199254740993}}]';
  const input = `[{"type":"additional_tools","role":"developer","tools":${tools}},{"role":"user","content":"Question one"}]`;
  const first = await succeeded(project.client.post('/v1/responses', `{"model":"local/m","input":${input}}`));
  await say('Question two', after(first, { model: 'local/m' }));

  const text = upstream.calls[1].bytes.toString();
  expect(spokenIn({ text })).toEqual(['Question one', 'Answer 1', 'Question two']);
  expect(text).toContain(tools);
  expect((await post(after(first, { input: 7 }))).body.error.message).toBe(
    'input: expected text or a list of items',
  );
});

test.each([
  ['names the last reply', (last, _history, question) => [question, last && after(last)]],
  ['sends its whole history', (_last, history) => [history]],
])('a client that %s takes the same room for each turn', async (_name, request) => {
  const { project, say } = await talking();
  const [history, sizes] = [[], []];
  let last;
  for (let turn = 10; turn < 22; turn++) {
    const question = `Question ${turn} ${'and so on '.repeat(300)}`;
    history.push(user(question));
    last = await say(...request(last, history, question));
    history.push(...referencesTo(last));
    sizes.push((await storedRows(project)).reduce((sum, row) => sum + row.sealed_items.length, 0));
  }
  const added = sizes.slice(1).map((size, turn) => size - sizes[turn]);
  expect(Math.min(...added)).toBeGreaterThan(3000);
  expect(Math.max(...added)).toBeLessThan(4000);
});

describe('limits', () => {
  const expectTooLarge = ({ status, body }) =>
    expect([status, body.error?.message]).toEqual([
      413,
      expect.stringContaining(`${32 * MIB} bytes or 20000 items`),
    ]);

  test('references cannot expand a small body past the limit on bodies', async () => {
    const { say, post, provider } = await talking({ plan: { text: 'and so on '.repeat(1000) } });
    const [reference] = referencesTo(await say('Question one'));
    expectTooLarge(await post({ input: Array(4000).fill(reference) }));
    expectTooLarge(await post({ input: Array(20_001).fill({ id: 'msg_none' }) }));
    expect(provider.generations).toHaveLength(1);
  });

  test.each([
    [
      'bytes',
      [
        {
          role: 'user',
          content: [{ type: 'input_image', image_url: `data:image/png;base64,${'A'.repeat(17 * MIB)}` }],
        },
      ],
    ],
    ['items', Array(10_001).fill(user('On.'))],
  ])('a conversation with too many %s goes on only at the provider that holds it', async (_name, input) => {
    const { project, say, post } = await talking();
    let replies = 0;
    const upstream = await startUpstream((call, response) =>
      sendJson(response, {
        ...protocolAt(call).whole(call, { text: ['Seen.'] }),
        id: `resp_${++replies}`,
        store: true,
      }),
    );
    await project.useProvider('openai', upstream.url);
    const first = await say(input, { model: GPT });
    expectTooLarge(await post(after(first, { input })));
    await say(input, after(first, { model: GPT }));
    expect(upstream.calls[1].json.previous_response_id).toBe(first.id);
  });
});
