import Anthropic from '@anthropic-ai/sdk';
import { GoogleGenAI } from '@google/genai';
import OpenAI from 'openai';
import { describe, expect, test } from 'vitest';
import { collect, permitId } from '../../../support/calls.js';
import { captureOf, capturing, checksOf, scriptOf, sessionsOf } from '../../../support/capture.js';
import { succeeded } from '../../../support/client.js';
import { newInstallation, sql } from '../../../support/database.js';
import { eventually } from '../../../support/evidence.js';
import { startKeel } from '../../../support/processes.js';
import { signIn } from '../../../support/project.js';
import { COST_MICROS, answerWith, chatRequest } from '../../../support/upstream.js';

const [SYSTEM, QUESTION, RESULT] = ['Be brief.', 'Is it cold in Oslo?', 'Minus four'];
const SHAPE = { type: 'object', properties: { city: { type: 'string' } } };
const user = (content) => ({ role: 'user', content });

const looksItUp = answerWith(({ bytes }) =>
  bytes.includes(RESULT)
    ? { text: ['It is', ' cold.'] }
    : {
        text: ['Let me', ' look.'],
        toolCalls: [{ id: 'call_1', name: 'weather', arguments: { city: 'Oslo' } }],
      },
);

/** An agent's loop in each official client, which sends back the history that the client itself put together. */
const AGENTS = {
  async chat({ url, token: apiKey }, model, stream) {
    const { completions } = new OpenAI({ baseURL: `${url}/v1`, apiKey }).chat;
    const tools = [{ type: 'function', function: { name: 'weather', parameters: SHAPE } }];
    const messages = [{ role: 'system', content: SYSTEM }, user(QUESTION)];
    const ask = async (body = { model, tools, messages }) =>
      (await (stream ? completions.stream(body).finalChatCompletion() : completions.create(body))).choices[0]
        .message;
    const { content, tool_calls } = await ask();
    messages.push(
      { role: 'assistant', content, tool_calls },
      { role: 'tool', tool_call_id: tool_calls[0].id, content: RESULT },
    );
    await ask();
  },
  async responses({ url, token: apiKey }, model, stream) {
    const { responses } = new OpenAI({ baseURL: `${url}/v1`, apiKey });
    const [input, tools] = [[user(QUESTION)], [{ type: 'function', name: 'weather', parameters: SHAPE }]];
    const ask = async (body = { model, tools, input, instructions: SYSTEM, store: false }) =>
      stream
        ? (await collect(responses.create({ ...body, stream }))).at(-1).response
        : responses.create(body);
    const { output } = await ask();
    input.push(...output, { type: 'function_call_output', call_id: output.at(-1).call_id, output: RESULT });
    await ask();
  },
  async messages({ url, token: apiKey }, model, stream) {
    const api = new Anthropic({ baseURL: url, apiKey }).messages;
    const body = {
      model,
      max_tokens: 200,
      system: SYSTEM,
      tools: [{ name: 'weather', input_schema: SHAPE }],
      messages: [user(QUESTION)],
    };
    const ask = () => (stream ? api.stream(body).finalMessage() : api.create(body));
    const { content } = await ask();
    body.messages.push(
      { role: 'assistant', content },
      user([{ type: 'tool_result', tool_use_id: content.at(-1).id, content: RESULT }]),
    );
    await ask();
  },
  async gemini({ url, token: apiKey }, model, stream) {
    const config = {
      systemInstruction: SYSTEM,
      tools: [{ functionDeclarations: [{ name: 'weather', parametersJsonSchema: SHAPE }] }],
    };
    const chat = new GoogleGenAI({ apiKey, httpOptions: { baseUrl: url } }).chats.create({ model, config });
    const ask = (message) =>
      stream ? collect(chat.sendMessageStream({ message })) : chat.sendMessage({ message });
    await ask(QUESTION);
    await ask([{ functionResponse: { name: 'weather', response: { output: RESULT } } }]);
  },
};

const play = ({ owner }, { id }, query = '') => succeeded(owner.get(`/v1/capture-sessions/${id}${query}`));

describe.each([false, true])(
  'with stream %s, a tool loop that names no session plays once through',
  (stream) => {
    test.each([
      ['chat', 'gpt-4o-mini'],
      ['responses', 'gpt-4o-mini'],
      ['messages', 'claude-haiku-4-5'],
      ['gemini', 'gemini-2.5-flash'],
      ['chat', 'gemini-2.5-flash'],
      ['responses', 'claude-haiku-4-5'],
      ['messages', 'gpt-4o-mini'],
    ])('from %s to %s', async (agent, model) => {
      const { project, client } = await capturing({ answer: looksItUp });
      await AGENTS[agent](client, model, stream);

      const sessions = await sessionsOf(project, 2);
      const { items } = await play(project, sessions[0]);
      expect(scriptOf(items)).toEqual([
        [
          `system: ${SYSTEM}`,
          `user: ${QUESTION}`,
          'assistant: Let me look.',
          'tool_call weather: {"city":"Oslo"}',
        ],
        [expect.stringMatching(`^tool_result weather: .*${RESULT}`), 'assistant: It is cold.'],
      ]);
      expect(new Set(items.flatMap(checksOf))).toEqual(new Set(['matches']));
      expect(sessions).toMatchObject([
        { named_by: null, cost_usd_micros: items[0].cost_usd_micros + items[1].cost_usd_micros },
      ]);
    });
  },
);

test('conversations that open alike stay apart, and so do callers who say the same', async () => {
  const { project, client } = await capturing({ answer: looksItUp });
  for (const caller of [client, client, await project.key('client')])
    await AGENTS.chat(caller, 'gpt-4o-mini', false);

  const sessions = await sessionsOf(project, 6);
  expect(sessions).toMatchObject(Array(3).fill({ calls: 2, cost_usd_micros: 2 * COST_MICROS }));
  const first = await succeeded(project.owner.get('/v1/capture-sessions?limit=2'));
  const rest = await succeeded(project.owner.get(`/v1/capture-sessions?cursor=${first.next_cursor}`));
  expect([...first.items, ...rest.items]).toEqual(sessions);
});

test('a call joins the session that it names, in any of the ways that agents do', async () => {
  const { project, client } = await capturing();
  const ways = {
    keel_session_id: (id) => [{ metadata: { keel_session_id: id } }],
    'x-claude-code-session-id': (id) => [{}, { 'x-claude-code-session-id': id }],
    'session-id': (id) => [{}, { 'session-id': id }],
    'metadata.user_id': (id) => [
      { metadata: { user_id: JSON.stringify({ device_id: 'd', session_id: id }) } },
    ],
    prompt_cache_key: (id) => [{ prompt_cache_key: id }],
  };
  const send = (text, fields, headers) =>
    client.post('/v1/chat/completions', chatRequest({ messages: [user(text)], ...fields }), headers);
  for (const way of Object.values(ways)) {
    const id = crypto.randomUUID();
    for (const text of ['One.', 'Another.']) await send(text, ...way(id));
  }
  for (const text of ['One.', 'Another.'])
    await send(text, { prompt_cache_key: 'shop', metadata: { user_id: '42' } });

  expect((await sessionsOf(project, 12)).reverse().map(({ named_by, calls }) => [named_by, calls])).toEqual([
    ...Object.keys(ways).map((way) => [way, 2]),
    [null, 1],
    [null, 1],
  ]);
});

test('a call joins the session of the reply that it goes on from', async () => {
  const { project, client } = await capturing();
  const { id } = await succeeded(client.post('/v1/responses', { model: 'gpt-4o-mini', input: 'One.' }));
  await succeeded(
    client.post('/v1/responses', { model: 'gpt-4o-mini', input: 'Two.', previous_response_id: id }),
  );

  const [session] = await sessionsOf(project, 2);
  expect(scriptOf((await play(project, session)).items)).toEqual(
    ['One.', 'Two.'].map((text) => [`user: ${text}`, 'assistant: Hello there']),
  );
});

test('a word that is said again is shown again, on every page, and a side call repeats nothing', async () => {
  const { project, client } = await capturing();
  const send = (messages) =>
    client.post('/v1/chat/completions', chatRequest({ messages }), { 'session-id': 's' });
  const history = [{ role: 'system', content: SYSTEM }];
  let last;
  for (const text of ['Yes.', 'Yes.', 'No.']) {
    history.push(user(text));
    history.push((last = await send(history)).body.choices[0].message);
    if (history.length === 3) await send([user('Give this a title.')]);
  }

  const [session] = await sessionsOf(project, 4);
  const first = await play(project, session, '?limit=2');
  const rest = await play(project, session, `?cursor=${first.next_cursor}`);
  expect(scriptOf([...first.items, ...rest.items]).map((lines) => lines.slice(0, -1))).toEqual([
    [`system: ${SYSTEM}`, 'user: Yes.'],
    ['user: Give this a title.'],
    ['user: Yes.'],
    ['user: No.'],
  ]);
  expect(
    (await succeeded(project.owner.get(`/v1/capture-sessions?permit_id=${permitId(last)}`))).items,
  ).toEqual([session]);
});

test('a stopping server stores what waits; an expired capture is hidden at once, then deleted, as is one half erased', async () => {
  const env = await newInstallation();
  let server = await startKeel(env);
  try {
    const { project, client } = await capturing({ owner: await signIn(server.url) });
    const query = (text, ...values) => sql(text, values, env.DATABASE_URL);
    const old = await client.post('/v1/chat/completions', chatRequest());
    await captureOf(project, old);
    await query("UPDATE captures SET created_at = created_at - interval '7 days'");
    expect((await project.owner.get(`/v1/captures/${permitId(old)}`)).status).toBe(404);
    await sessionsOf(project, 0);

    const [kept, halfErased] = (
      await Promise.all([1, 2].map(() => client.post('/v1/chat/completions', chatRequest())))
    ).map(permitId);
    await server.stop();
    await query(
      "UPDATE captures SET created_at = now() - interval '1 hour' WHERE permit_id = $1",
      halfErased,
    );
    await query(
      "INSERT INTO capture_erasures VALUES ($1, $2, now() - interval '5 minutes', $2, null, null, null, false)",
      project.id,
      halfErased,
    );
    expect(await query('SELECT FROM captures')).toHaveLength(3);
    server = await startKeel(env);
    await eventually(async () =>
      expect(await query('SELECT permit_id FROM captures')).toEqual([{ permit_id: kept }]),
    );
  } finally {
    await server.stop();
  }
});
