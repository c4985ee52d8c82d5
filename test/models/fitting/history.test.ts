// A conversation reaches each model in a shape that it takes, and in the same shape on every turn.
import { describe, expect, it } from 'vitest';
import {
  CHAT,
  CLAUDE,
  CONVERSE,
  GEMINI,
  HI,
  anthropic,
  call,
  calling,
  chat,
  gemini,
  responses,
  result,
  saying,
  send,
  text,
  tool,
} from './send.js';

const OPUS = 'anthropic/claude-opus-5-5';
const MARK = { cache_control: { type: 'ephemeral' } };
const says = (role, content) => ({ role, content });
const using = (id) => says('assistant', [{ type: 'tool_use', id, name: 'f', input: {} }]);
const used = (tool_use_id, more = {}) =>
  says('user', [{ type: 'tool_result', tool_use_id, content: 'Done', ...more }]);

it("gives OpenAI the same prefix whatever Claude Code's billing line says, and Anthropic that line", () => {
  const request = (hash) => ({
    system: [
      text(`x-anthropic-billing-header: cc_version=2.1.357.${hash}; cch=${hash};`),
      text('Be brief.', MARK),
    ],
  });

  for (const hash of ['a1b', '9f0'])
    expect(send(anthropic, CHAT, request(hash)).body.messages).toEqual([says('system', 'Be brief.'), HI]);
  expect(send(anthropic, CLAUDE, request('a1b')).isUntouched).toBe(true);
});

it('sends Claude no text that is only whitespace', () => {
  const messages = [
    says('system', ' '),
    says('user', [text('\n'), text('Hi')]),
    { ...calling(call('a')), content: '\n\n' },
    result('a', ' '),
    says('assistant', 'Well?'),
    says('user', '\t'),
  ];

  const { body } = send(chat, CLAUDE, { messages });

  expect(body.system).toBeUndefined();
  expect(body.messages).toEqual([
    says('user', [text('Hi')]),
    using('a'),
    says('user', [{ type: 'tool_result', tool_use_id: 'a' }]),
    says('assistant', [text('Well?')]),
    says('user', [text('(empty)')]),
  ]);
});

it('says who is speaking in the text', () => {
  const { body } = send(chat, CLAUDE, { messages: [{ ...HI, name: 'planner' }] });

  expect(body.messages).toEqual([says('user', [text('planner: Hi')])]);
});

describe('a later system message', () => {
  const earlier = [says('system', 'Be brief.'), HI, says('assistant', 'Hello')];
  const messages = [...earlier, says('user', 'Tides?'), says('system', 'Use metres.')];

  it.each([
    [OPUS, [says('user', [text('Tides?')]), says('system', [text('Use metres.')])]],
    [CLAUDE, [says('user', [text('Tides?'), text('<system-reminder>\nUse metres.\n</system-reminder>')])]],
  ])('stays in place for %s, and changes nothing before it', (target, ending) => {
    const { body } = send(chat, target, { messages, reasoning_effort: 'high' });

    expect(body.system).toEqual([text('Be brief.')]);
    expect(body.messages).toEqual([
      says('user', [text('Hi')]),
      says('assistant', [text('Hello')]),
      ...ending,
    ]);
  });

  it('never comes between a call and its result', () => {
    const input = [
      HI,
      { type: 'function_call', call_id: 'a', name: 'f', arguments: '{}' },
      says('developer', 'Approved.'),
      { type: 'function_call_output', call_id: 'a', output: 'Done' },
    ];

    const { body } = send(responses, OPUS, { input });

    expect(body.messages.map(({ role }) => role)).toEqual(['user', 'assistant', 'user', 'system']);
  });
});

describe('the id of a tool call', () => {
  const idsIn = ({ body }) => JSON.stringify(body).match(/(?<="(id|tool_use_id|tool_call_id)":")[^"]+/g);

  it.each([
    ['functions.rain:0', CLAUDE, /^[\w-]+$/],
    ['toolu_01A09q90qw90lq917835lq9', 'mistral/mistral-large-latest', /^[a-zA-Z\d]{9}$/],
  ])('%s becomes one that %s takes, the same on every turn', (id, target, accepted) => {
    const first = [HI, using(id), used(id)];

    const [made, answered] = idsIn(send(anthropic, target, { messages: first }));
    const later = idsIn(send(anthropic, target, { messages: [...first, using(`${id}1`), used(`${id}1`)] }));

    expect([made, answered]).toEqual([expect.stringMatching(accepted), made]);
    expect(later).toEqual([made, made, later[2], later[2]]);
    expect(later[2]).not.toBe(made);
  });

  it('is fitted for Mistral in its own protocol too', () => {
    const messages = [HI, calling(call('toolu_01')), result('toolu_01')];

    const [made, answered] = idsIn(send(chat, 'mistral/mistral-large-latest', { messages }));

    expect([made, answered]).toEqual([expect.stringMatching(/^[a-zA-Z\d]{9}$/), made]);
  });

  it('that a server gave to the first call of every reply is told apart for Claude', () => {
    const turn = [calling(call('call_0')), result('call_0')];

    const ids = idsIn(send(chat, CLAUDE, { messages: [HI, ...turn, ...turn] }));

    expect(ids).toEqual(['call_0', 'call_0', ids[2], ids[2]]);
    expect(ids[2]).not.toBe('call_0');
  });
});

it.each([{}, { tools: [tool('tide')], tool_choice: 'none' }])(
  'retells tool history to Bedrock in words, with %j',
  (fields) => {
    const messages = [HI, calling(call('a', 'tide', '{"port":"Hull"}')), result('a', 'High at six')];

    const { body } = send(chat, CONVERSE, { messages, ...fields });

    expect(body.toolConfig).toBeUndefined();
    expect(body.messages.map(({ content }) => content.map(({ text }) => text).join())).toEqual([
      'Hi',
      expect.stringMatching(/tide.*\{"port":"Hull"\}/s),
      expect.stringContaining('High at six'),
    ]);
  },
);

describe('cache marks', () => {
  const marksIn = ({ body }) => JSON.stringify(body).match(/"cache_control":\{[^}]*\}/g) ?? [];

  it.each([
    ['a part of a tool message', result('a', [text('Done', MARK)])],
    ['a tool message', { ...result('a'), ...MARK }],
  ])("on %s go on Claude's result", (_, marked) => {
    const { body } = send(chat, CLAUDE, { messages: [HI, calling(call('a')), marked] });

    expect(body.messages[2]).toEqual(used('a', { content: [text('Done')], ...MARK }));
  });

  it('from a Messages client reach Claude on OpenRouter', () => {
    const request = {
      system: [text('Be brief.', MARK)],
      tools: [{ name: 'f', input_schema: { type: 'object' }, ...MARK }],
      messages: [says('user', [text('Hi', MARK)]), using('a'), used('a', MARK)],
    };

    const { body, unusedHints } = send(anthropic, 'openrouter/anthropic/claude-opus-5.5', request);

    expect(body.tools).toMatchObject([MARK]);
    expect(body.messages.map(({ content }) => content)).toEqual([
      [text('Be brief.', MARK)],
      [text('Hi', MARK)],
      null,
      [text('Done', MARK)],
    ]);
    expect(unusedHints).toEqual([]);
    expect(marksIn(send(anthropic, 'openrouter/openai/gpt-5', request))).toEqual([]);
  });

  it('beyond four keep the first and the last three', () => {
    const { body } = send(chat, CLAUDE, saying(...[...'abcdef'].map((said) => text(said, MARK))));

    expect(body.messages[0].content.flatMap((part) => (part.cache_control ? part.text : []))).toEqual([
      ...'adef',
    ]);
  });

  it('are set for a client that expects caching without them, as Codex does', () => {
    const request = {
      instructions: 'Be brief.',
      input: [HI, says('assistant', 'Hello'), says('user', 'Tides?')],
    };

    const { body, unusedHints } = send(responses, CLAUDE, { ...request, prompt_cache_key: 'session' });

    expect([body.system, body.messages[2].content, unusedHints]).toEqual([
      [text('Be brief.', MARK)],
      [text('Tides?', MARK)],
      [],
    ]);
    expect(marksIn(send(responses, CLAUDE, request))).toEqual([]);
  });

  it("are set for a Gemini client from its model's second round of tools", () => {
    const round = [
      { role: 'model', parts: [{ functionCall: { name: 'f' } }] },
      { role: 'user', parts: [{ functionResponse: { name: 'f' } }] },
    ];
    const marksAfter = (...rounds) =>
      marksIn(send(gemini, CLAUDE, { contents: [{ parts: [{ text: 'Hi' }] }, ...rounds.flat()] }));

    expect([marksAfter(round).length, marksAfter(round, round).length]).toEqual([0, 1]);
  });
});

describe("a chat server's reasoning", () => {
  const details = [{ type: 'reasoning.text', text: 'Hm.', signature: 'c2ln', index: 0 }];
  const secondTurn = (first, message, second) => {
    const { content } = send(anthropic, first).answer({
      choices: [{ message: { ...calling(call('a')), ...message }, finish_reason: 'tool_calls' }],
    });
    const messages = [HI, says('assistant', content), used(content.at(-1).id)];
    return send(anthropic, second, { messages }).body.messages[1];
  };

  it.each([
    ['deepseek/deepseek-v4-pro', { reasoning_content: 'Hm.' }],
    ['openrouter/anthropic/claude-opus-5.5', { reasoning_details: details }],
  ])('goes back to %s in the field that it came in, and to no other server', (target, message) => {
    expect(secondTurn(target, message, target)).toEqual({ ...calling(call('a')), ...message });
    expect(secondTurn(target, message, 'together/any')).toEqual(calling(call('a')));
  });
});

it('ends with the user for a model that cannot go on from its own words', () => {
  const messages = [HI, says('assistant', 'The tide is ')];

  expect(send(chat, CLAUDE, { messages }).body.messages.at(-1)).toEqual(
    says('assistant', [text('The tide is')]),
  );
  expect(send(chat, OPUS, { messages }).body.messages.at(-1).role).toBe('user');
  expect(send(chat, GEMINI, { messages }).body.contents.at(-1).role).toBe('model');
});
