// A request in its provider's own protocol changes only where the model would refuse it.
import { expect, it } from 'vitest';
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
  text,
  tool,
  word,
} from './send.js';

const OPUS = 'anthropic/claude-opus-5-5';

it.each([
  [
    chat,
    CHAT,
    { temperature: 0.2, max_tokens: 50, tools: [tool()], messages: [HI, calling(call('a')), result('a')] },
  ],
  [chat, 'together/any', { reasoning_effort: 'xhigh', temperature: 2, top_k: 5, invented_next_year: true }],
  [responses, 'openai/gpt-5.5', { reasoning: { effort: 'high' }, tools: [{ type: 'web_search' }] }],
  [anthropic, OPUS, { thinking: { type: 'adaptive' }, output_config: { effort: 'max' } }],
  [anthropic, CLAUDE, { thinking: { type: 'enabled', budget_tokens: 2000 } }],
  [gemini, GEMINI, { generationConfig: { topK: 64, thinkingConfig: { thinkingBudget: -1 } } }],
])('keeps every byte of a request that the model takes, case %#', (from, target, fields) => {
  expect(send(from, target, fields)).toMatchObject({ isUntouched: true, unusedHints: [] });
});

it('keeps fields that Keel does not know, and 64-bit integers, beside what it changes', () => {
  const input = { id: 12_345_678_901_234_567_891n };
  const messages = [
    HI,
    { role: 'assistant', content: [{ type: 'tool_use', id: 'a:0', name: 'f', input }] },
    { role: 'user', content: [{ type: 'tool_result', tool_use_id: 'a:0' }] },
  ];

  const { payload, unusedHints } = word(anthropic, OPUS, {
    messages,
    temperature: 0,
    invented_next_year: input,
  });

  expect(unusedHints).toEqual(['temperature']);
  expect(payload.text).not.toContain('a:0');
  expect(payload.text.match(/\{"id":12345678901234567891\}/g)).toHaveLength(2);
});

it('leaves the last word to the provider where a request can be neither fitted nor translated', () => {
  const request = { tools: [tool()], reasoning_effort: 'high', invented_next_year: true };

  expect(word(chat, 'openai/gpt-5.5', request).isUntouched).toBe(true);
});

it("takes another provider's reasoning out of a conversation that has moved back to Claude", () => {
  const thinking = { type: 'adaptive' };
  const parts = [
    { text: 'Hm.', thought: true },
    { functionCall: { name: 'f' }, thoughtSignature: 'c2ln' },
  ];
  const { content } = send(anthropic, 'google/gemini-3.8-flash', { thinking }).answer({
    candidates: [{ content: { parts }, finishReason: 'STOP' }],
  });
  const answered = { role: 'user', content: [{ type: 'tool_result', tool_use_id: content.at(-1).id }] };

  const { body } = send(anthropic, OPUS, {
    thinking,
    messages: [HI, { role: 'assistant', content }, answered],
  });

  expect(content.map(({ type }) => type)).toContain('thinking');
  expect(body.messages[1].content.map(({ type }) => type)).toEqual(['tool_use']);
});

/** Every object and list in a value, each with one of its keys. */
const slotsIn = (value) =>
  typeof value === 'object' && value !== null
    ? Object.keys(value).flatMap((key) => [[value, key], ...slotsIn(value[key])])
    : [];

const schema = { type: 'object', properties: { a: { type: 'array' } } };
const asMessages = {
  thinking: { type: 'enabled', budget_tokens: 2000 },
  output_config: { effort: 'max', format: { type: 'json_schema', schema } },
  context_management: { edits: [{ type: 'clear_thinking_20251015' }] },
  tools: [{ name: 'f', input_schema: schema, strict: true }],
  tool_choice: { type: 'any' },
  max_tokens: 9000,
  temperature: 0,
  messages: [
    { role: 'system', content: [text('Hi')] },
    {
      role: 'assistant',
      content: [
        { type: 'thinking', signature: 'a' },
        { type: 'tool_use', id: 'a:0', name: 'f', input: {} },
      ],
    },
    { role: 'user', content: [{ type: 'tool_result', tool_use_id: 'a:0' }] },
  ],
};
const asChat = {
  tools: [tool()],
  tool_choice: tool(),
  reasoning_effort: 'max',
  max_tokens: 9,
  messages: [calling(call('a')), result('a'), { ...HI }],
};

it.each([
  [OPUS, anthropic, asMessages],
  ['anthropic/claude-sonnet-4-20250514', anthropic, asMessages],
  ['openai/gpt-5.5', chat, asChat],
  ['mistral/mistral-large-latest', chat, asChat],
  [
    'openai/gpt-5',
    responses,
    {
      reasoning: { effort: 'max' },
      tools: [{ type: 'namespace', name: 'a', tools: [] }],
      input: [{ type: 'function_call', call_id: 'a', name: 'f' }],
    },
  ],
  [
    'google/gemini-3.8-flash',
    gemini,
    {
      generationConfig: { thinkingConfig: { thinkingLevel: 'MINIMAL' } },
      contents: [{ role: 'model', parts: [{ functionCall: { id: 'a' } }] }],
    },
  ],
])('fits a request for %s with any one value spoilt, and does not fail', (target, from, request) => {
  for (const [parent, key] of slotsIn(request)) {
    const kept = parent[key];
    for (parent[key] of [null, '', 'x', -1, 2n ** 64n, true, [], [null], [[]], {}, { toString: 1 }])
      expect(() => word(from, target, request), key).not.toThrow();
    parent[key] = kept;
  }
});
