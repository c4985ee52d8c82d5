import { createOpenAI } from '@ai-sdk/openai';
import { generateText, jsonSchema, stepCountIs, streamText, tool } from 'ai';
import { describe, expect, inject, onTestFinished, test } from 'vitest';
import { succeeded } from '../../../support/client.js';
import { connected } from '../../../support/database.js';
import { eventually } from '../../../support/evidence.js';
import { startKeel } from '../../../support/processes.js';
import { sendJson, startUpstream } from '../../../support/upstream.js';
import { CLAUDE, GPT, RAIN, after, referencesTo, sdk, spokenIn, talking, user } from './talk.js';

const TRANSLATED = [CLAUDE, 'google/gemini-3.8-flash', 'chat-only/gpt-4o-mini'];

/** Gives a streamed reply at its last event, without waiting for the stream to close. */
async function create(openai, request) {
  const reply = await openai.responses.create(request);
  if (!request.stream) return reply;
  const events = reply[Symbol.asyncIterator]();
  for (;;) {
    const { value } = await events.next();
    if (value.type === 'response.completed') return value.response;
  }
}

const resultFor = ({ output }) => ({
  type: 'function_call_output',
  call_id: output.find(({ type }) => type === 'function_call').call_id,
  output: 'Dry',
});

describe.each([
  ['generateText', generateText],
  ['streamText', streamText],
])("the Vercel AI SDK's default provider, with %s,", (_name, run) => {
  async function converse(models) {
    const talk = await talking();
    const { url, token: apiKey } = talk.project.client;
    const keel = createOpenAI({ baseURL: `${url}/v1`, apiKey });
    const tools = { rain: tool({ inputSchema: jsonSchema(RAIN.parameters), execute: () => 'Dry' }) };
    const providerOptions = { openai: { forceReasoning: true, reasoningEffort: 'low' } };
    const [messages, answers] = [[], []];
    for (const [turn, question] of ['Question one', 'Rain?', 'Question three'].entries()) {
      messages.push(user(question));
      const model = keel(models[turn]);
      const result = await run({ model, messages, tools, providerOptions, stopWhen: stepCountIs(3) });
      answers.push(await result.text);
      messages.push(...(await result.response).messages);
    }
    expect(talk.provider.refusals).toEqual([]);
    expect(answers).toEqual(['Answer 1.', 'Answer 3.', 'Answer 4.']);
    return talk.sent();
  }
  const WHOLE = ['Question one', 'Answer 1', 'Rain?', 'Answer 2', 'Dry', 'Answer 3', 'Question three'];

  test('holds three turns with Claude, which gets its thinking back', async () => {
    const sent = await converse([CLAUDE, CLAUDE, CLAUDE]);
    expect(spokenIn(sent)).toEqual(WHOLE);
    const turns = sent.body.messages.filter(({ role }) => role === 'assistant');
    expect(turns.map(({ content }) => content[0].type)).toEqual(['thinking', 'thinking', 'thinking']);
  });

  test.each([
    [GPT, GPT, CLAUDE],
    [CLAUDE, CLAUDE, GPT],
    [GPT, CLAUDE, GPT],
  ])('goes from %s by %s to %s', async (...models) => {
    expect(spokenIn(await converse(models))).toEqual(WHOLE);
  });
});

describe.each([false, true])('the openai SDK, with stream: %s,', (stream) => {
  test.each(
    TRANSLATED.flatMap((model) => [
      [model, model],
      [GPT, model],
      [model, GPT],
    ]),
  )('continues at %s and then at %s by previous_response_id', async (first, then) => {
    const { project, provider, sent } = await talking();
    const openai = sdk(project.client);
    const ask = (model, input, fields) =>
      create(openai, { model, input, stream, max_output_tokens: 4000, ...fields });

    const one = await ask(first, 'Question one', { instructions: 'Speak Norse.' });
    const two = await ask(first, 'Rain?', after(one, { tools: [RAIN] }));
    const three = await ask(then, [resultFor(two)], after(two));

    expect(provider.refusals).toEqual([]);
    expect(spokenIn(sent())).toEqual(['Question one', 'Answer 1', 'Rain?', 'Answer 2', 'Dry']);
    expect(sent().text).not.toMatch(/Speak Norse|Says whether/);
    expect(three).toMatchObject({ store: true, previous_response_id: two.id });
    expect(await succeeded(project.client.get(`/v1/responses/${three.id}`))).toEqual({
      ...three,
      output_text: undefined,
    });
  });

  test.each([CLAUDE, GPT])('gets no reply of %s until another replica can continue it', async (model) => {
    const { project, provider, sent } = await talking();
    const replica = await startKeel(inject('keel').env);
    onTestFinished(() => replica.stop());
    let hasArrived = false;

    const reply = await connected(async (database) => {
      // The lock that a deletion takes, which holds up the storing of this key's replies.
      await database.query('SELECT pg_advisory_lock(hashtextextended($1, 0))', [project.client.id]);
      const arriving = create(sdk(project.client), { model, input: 'Question one', stream });
      void arriving.then(() => (hasArrived = true));
      await eventually(async () => {
        const { items } = await succeeded(project.admin.get('/v1/permits'));
        expect(items).toMatchObject([{ actual_cost_usd_micros: expect.any(Number) }]);
      });
      expect([provider.generations.length, hasArrived]).toEqual([1, false]);
      await database.query('SELECT pg_advisory_unlock_all()');
      return arriving;
    });

    const elsewhere = sdk({ url: replica.url, token: project.client.token });
    await create(elsewhere, after(reply, { model: CLAUDE, input: 'Question two', stream }));
    expect(spokenIn(sent())).toEqual(['Question one', 'Answer 1', 'Question two']);
  });
});

test('a conversation branches', async () => {
  const { say, sent } = await talking();
  const root = await say('Question one');
  const left = await say('Question left', after(root));
  await say('Question right', after(root));
  expect(spokenIn(sent())).toEqual(['Question one', 'Answer 1', 'Question right']);
  await say('Question on', after(left));
  expect(spokenIn(sent())).toEqual(['Question one', 'Answer 1', 'Question left', 'Answer 2', 'Question on']);
});

test('a virtual model moves a conversation to and fro', async () => {
  const { project, provider, say, sent } = await talking();
  const targets = [GPT, CLAUDE].map((name) => ({ provider: name.split('/')[0], model: name.split('/')[1] }));
  await succeeded(
    project.owner.put(`/v1/projects/${project.id}/virtual-models/both`, { strategy: 'round_robin', targets }),
  );
  const fields = { model: 'both', reasoning: { effort: 'low' } };
  let reply = await say('Question 1', fields);
  for (const turn of [2, 3, 4]) reply = await say(`Question ${turn}`, after(reply, fields));

  expect(provider.refusals).toEqual([]);
  const [first, second, ...rest] = provider.generations.map(({ call }) => call.path);
  expect([[first, second].sort(), rest]).toEqual([
    ['/v1/messages', '/v1/responses'],
    [first, second],
  ]);
  expect(spokenIn(sent()).join()).toBe(
    'Question 1,Answer 1,Question 2,Answer 2,Question 3,Answer 3,Question 4',
  );
});

test.each([
  ['a bare id', ({ id }) => ({ id })],
  ['an id with its labels', ({ id, type, role, status }) => ({ id, type, role, status })],
  ['reasoning without its content', (item) => ({ ...item, encrypted_content: undefined })],
])('%s stands for the stored item', async (_name, name) => {
  const { say, sent } = await talking();
  const reasoning = { effort: 'low' };
  const { output } = await say('Question one', { reasoning });
  await say([user('Question one'), ...output.map(name), user('Question two')], { reasoning });
  expect(sent().body.messages[1].content).toMatchObject([{ type: 'thinking' }, { text: 'Answer 1.' }]);
});

describe('OpenAI', () => {
  test('is sent the ids that it holds, and so reads its own reasoning', async () => {
    const { say, sent } = await talking();
    const first = await say('Question one', { model: GPT });
    await say('Question two', after(first, { model: GPT }));
    expect(sent().body).toMatchObject(after(first, { input: 'Question two' }));
    const input = [user('Question one'), ...referencesTo(first), user('Question two')];
    await say(input, { model: GPT });
    expect(sent().body.input).toEqual(input);
  });

  test("is sent none of Claude's ids or thinking, and then holds the conversation", async () => {
    const { say, sent } = await talking();
    const first = await say('Question one', { reasoning: { effort: 'low' } });
    const second = await say('Question two', after(first, { model: GPT }));
    expect(sent().body.input.map(({ role, id }) => [role, id])).toEqual([
      ['user', undefined],
      ['assistant', undefined],
      ['user', undefined],
    ]);
    await say('Question three', after(second, { model: GPT }));
    expect(sent().body).toMatchObject(after(second));
  });

  test('can search the web in a conversation that Claude continues', async () => {
    const { say, sent } = await talking({ plan: { searches: 1 } });
    const first = await say('Question one', { model: GPT, tools: [{ type: 'web_search' }] });
    expect(first.output.map(({ type }) => type)).toContain('web_search_call');
    await say('Question two', after(first));
    expect(spokenIn(sent())).toEqual(['Question one', 'Answer 1', 'Question two']);
  });
});

test.each([CLAUDE, GPT])('a count of tokens for %s takes in the stored history', async (model) => {
  const { project, say } = await talking();
  const first = await say('and so on '.repeat(1000));
  const { inputTokens } = sdk(project.client).responses;
  const { input_tokens } = await inputTokens.count(after(first, { model, input: 'Go on.' }));
  expect(input_tokens).toBeGreaterThan(2000);
  await expect(inputTokens.count({ model, previous_response_id: 'resp_none' })).rejects.toThrow(/resp_none/);
});

test("OpenAI compacts a conversation that was Claude's", async () => {
  const { project, say } = await talking();
  const first = await say('Question one', { reasoning: { effort: 'low' } });
  const compacted = {
    object: 'response.compaction',
    output: [],
    usage: { input_tokens: 9, output_tokens: 9 },
  };
  const upstream = await startUpstream((_call, response) => sendJson(response, compacted));
  await project.useProvider('openai', upstream.url);
  await sdk(project.client).responses.compact(after(first, { model: GPT }));
  const input = [user('Question one'), { ...first.output[1], id: undefined }];
  expect(upstream.calls.map(({ json }) => json)).toEqual([{ model: 'gpt-5-mini', input }]);
});
