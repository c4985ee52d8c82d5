// Every kind of tool that agents send reaches a model as a plain function, and its calls come back as they were asked for.
import { describe, expect, it } from 'vitest';
import {
  CHAT,
  CLAUDE,
  GEMINI,
  HI,
  anthropic,
  call,
  calling,
  chat,
  gemini,
  responses,
  result,
  send,
  tool,
} from './send.js';

const fn = (name, more = {}) => ({ type: 'function', name, ...more });
const namespace = (name, ...tools) => ({ type: 'namespace', name, description: `All of ${name}.`, tools });
const PATCH = {
  type: 'custom',
  name: 'apply_patch',
  format: { type: 'grammar', syntax: 'lark', definition: 'start: /.+/' },
};
const SEARCH = {
  type: 'tool_search',
  execution: 'client',
  parameters: { type: 'object', properties: { query: { type: 'string' } } },
};

const namesIn = ({ body }) => body.tools.map((each) => each.name ?? each.function.name);
const claudeCalls = (name, input) => ({
  content: [{ type: 'tool_use', id: 'toolu_1', name, input }],
  stop_reason: 'tool_use',
});
const claudeStreams = (name, input) => [
  {
    type: 'content_block_start',
    index: 0,
    content_block: { type: 'tool_use', id: 'toolu_1', name, input: {} },
  },
  ...[...JSON.stringify(input)].map((partial_json) => ({
    type: 'content_block_delta',
    index: 0,
    delta: { type: 'input_json_delta', partial_json },
  })),
  { type: 'content_block_stop', index: 0 },
  { type: 'message_delta', delta: { stop_reason: 'tool_use' } },
];

describe("Codex's tools, for Claude,", () => {
  const tools = [fn('read'), namespace('files', fn('read'), PATCH), PATCH, SEARCH];

  it('are offered under names that keep them apart, with what their namespace and grammar say', () => {
    const sent = send(responses, CLAUDE, { tools });

    expect(namesIn(sent)).toEqual([
      'read',
      'files__read',
      'files__apply_patch',
      'apply_patch',
      'tool_search',
    ]);
    expect(sent.body.tools[1].description).toBe('All of files.');
    expect(sent.body.tools[3].description).toContain('start: /.+/');
  });

  it.each([
    ['read', { path: 'a' }, { type: 'function_call', name: 'read', arguments: '{"path":"a"}' }],
    ['files__read', {}, { type: 'function_call', namespace: 'files', name: 'read', arguments: '{}' }],
    [
      'apply_patch',
      { input: '*** "Begin"\n' },
      { type: 'custom_tool_call', name: 'apply_patch', input: '*** "Begin"\n' },
    ],
    [
      'files__apply_patch',
      { input: 'x' },
      { type: 'custom_tool_call', namespace: 'files', name: 'apply_patch', input: 'x' },
    ],
    [
      'tool_search',
      { query: 'tide' },
      { type: 'tool_search_call', execution: 'client', arguments: { query: 'tide' } },
    ],
  ])('bring a call of %s back, whole and streamed, and take it there again', (name, input, item) => {
    const [whole] = send(responses, CLAUDE, { tools }).answer(claudeCalls(name, input)).output;
    const events = send(responses, CLAUDE, { tools, stream: true }).stream(claudeStreams(name, input));
    const answer =
      name === 'tool_search'
        ? { type: 'tool_search_output', execution: 'client', tools: [] }
        : { type: `${item.type}_output`, output: 'Done' };

    const next = send(responses, CLAUDE, {
      tools,
      input: [HI, whole, { ...answer, call_id: whole.call_id }],
    });

    expect(whole).toMatchObject(item);
    expect(events.find(({ type }) => type === 'response.output_item.done').item).toEqual({
      ...whole,
      id: expect.any(String),
    });
    expect(next.body.messages[1].content).toEqual(claudeCalls(name, input).content);
  });

  it('include those that the conversation adds or finds', () => {
    const input = [
      { type: 'additional_tools', role: 'developer', tools: [namespace('functions', fn('wait'))] },
      HI,
      { type: 'tool_search_call', execution: 'client', call_id: 'a', arguments: {} },
      {
        type: 'tool_search_output',
        execution: 'client',
        call_id: 'a',
        tools: [namespace('sea', fn('tide', { defer_loading: true }))],
      },
    ];

    const sent = send(responses, CLAUDE, { tools: [SEARCH], input });

    expect(namesIn(sent)).toEqual(['tool_search', 'wait', 'sea__tide']);
    expect(sent.body.messages[2].content[0].content[0].text).toContain('sea__tide');
  });
});

it('flattens namespaces for a GPT model from before them, in its own protocol', () => {
  const request = { tools: [namespace('files', fn('read'))] };

  expect(namesIn(send(responses, 'openai/gpt-5', request))).toEqual(['files__read']);
  expect(send(responses, 'openai/gpt-5.5', request).isUntouched).toBe(true);
});

it("carries a chat client's custom tool there and back", () => {
  const sent = send(chat, CLAUDE, { tools: [{ type: 'custom', custom: { name: 'run' } }] });

  expect(sent.answer(claudeCalls('run', { input: 'ls' })).choices[0].message.tool_calls).toEqual([
    { id: 'toolu_1', type: 'custom', custom: { name: 'run', input: 'ls' } },
  ]);
});

it("offers Claude Code's deferred tools to OpenAI from the start", () => {
  const tools = [{ name: 'Tide', input_schema: { type: 'object' }, defer_loading: true }];

  const sent = send(anthropic, 'openai/gpt-5.5', {
    tools,
    thinking: { type: 'adaptive' },
    output_config: { effort: 'high' },
  });

  expect([namesIn(sent), sent.body.reasoning.effort, sent.unusedHints]).toEqual([
    ['Tide'],
    'high',
    ['defer_loading'],
  ]);
});

it.each(['mcp.sea:tide', '7seas', `mcp__${'harbour_'.repeat(10)}tide`])(
  'renames %s for OpenAI, and names it back',
  (name) => {
    const sent = send(gemini, CHAT, { tools: [{ functionDeclarations: [{ name }, { name: `${name}.` }] }] });
    const [first, second] = namesIn(sent);

    const { candidates } = sent.answer({
      choices: [{ message: calling(call('a', first)), finish_reason: 'tool_calls' }],
    });

    expect(second).not.toBe(first);
    expect(candidates[0].content.parts[0].functionCall.name).toBe(name);
  },
);

it('keeps apart a tool whose own name is what a namespaced one would get', () => {
  const sent = send(responses, CLAUDE, { tools: [namespace('a', fn('b')), fn('a__b')] });
  const called = (name) => sent.answer(claudeCalls(name, {})).output[0];

  expect(
    namesIn(sent)
      .map(called)
      .map(({ namespace, name }) => [namespace, name]),
  ).toEqual([
    ['a', 'b'],
    [undefined, 'a__b'],
  ]);
});

it.each([
  ['tools.web_search', responses, CLAUDE, { type: 'web_search', external_web_access: false }],
  ['tools.image_generation', responses, GEMINI, { type: 'image_generation' }],
  ['tools.web_search', anthropic, CHAT, { type: 'web_search_20250305', name: 'web_search', max_uses: 8 }],
  ['tools.googleSearch', gemini, CLAUDE, { googleSearch: {} }],
])('leaves out and names %s, which only its own provider runs, case %#', (hint, from, target, hosted) => {
  const { body, unusedHints } = send(from, target, { tools: [hosted] });

  expect([body.tools, unusedHints]).toEqual([undefined, [hint]]);
  expect(JSON.stringify(body)).toContain(`not available: ${hint.split('.')[1]}.`);
});

it('gives a caller one call at a time from a provider that cannot be told so', () => {
  const parts = ['f', 'g'].map((name) => ({ functionCall: { name, args: { of: name } } }));
  const request = { tools: [tool('f'), tool('g')], parallel_tool_calls: false };

  const { message } = send(chat, GEMINI, request).answer({
    candidates: [{ content: { parts }, finishReason: 'STOP' }],
  }).choices[0];

  expect(message.tool_calls.map((each) => each.function)).toEqual([{ name: 'f', arguments: '{"of":"f"}' }]);
  send(chat, GEMINI, { ...request, messages: [HI, message, result(message.tool_calls[0].id)] });
});
