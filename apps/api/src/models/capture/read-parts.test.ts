import fc from 'fast-check';
import { expect, test } from 'vitest';
import { errorsIn, readRequest, readStream, readWholeReply } from './read-parts.js';

const lines = (parts) => parts.map(({ role, type, tool = '', text }) => [role, type, tool, text].join('|'));

test("reads Bedrock's reply the same whole, streamed and sent back", () => {
  const content = [
    { text: 'Let me look.' },
    { toolUse: { toolUseId: 't1', name: 'weather', input: { city: 'Oslo' } } },
  ];
  const events = [
    { role: 'assistant' },
    { contentBlockIndex: 0, delta: { text: 'Let me' }, p: 'ab' },
    { contentBlockIndex: 0, delta: { text: ' look.' }, p: 'abc' },
    { contentBlockIndex: 0 },
    { contentBlockIndex: 1, start: { toolUse: { toolUseId: 't1', name: 'weather' } } },
    { contentBlockIndex: 1, delta: { toolUse: { input: '{"city":' } } },
    { contentBlockIndex: 1, delta: { toolUse: { input: '"Oslo"}' } } },
    { stopReason: 'tool_use' },
  ];
  const said = ['assistant|text||Let me look.', 'assistant|tool_call|weather|{"city":"Oslo"}'];
  expect(lines(readStream(events))).toEqual(said);
  expect(lines(readWholeReply({ output: { message: { role: 'assistant', content } } }))).toEqual(said);

  const result = { toolResult: { toolUseId: 't1', content: [{ json: { degrees: -4 } }] } };
  const messages = [
    { role: 'assistant', content },
    { role: 'user', content: [result, { image: {} }, { cachePoint: {} }] },
  ];
  expect(lines(readRequest('bedrock.converse', { system: [{ text: 'Be brief.' }], messages }))).toEqual([
    'system|text||Be brief.',
    ...said,
    'tool|tool_result|weather|{"degrees":-4}',
    'user|other||image',
  ]);
});

test.each([
  [
    'interleaved',
    [
      [0, 'a', '{"x":'],
      [1, 'b', '{"y":'],
      [0, '', '1}'],
      [1, '', '2}'],
    ],
  ],
  [
    'all at index 0',
    [
      [0, 'a', '{"x":'],
      [0, '', '1}'],
      [0, 'b', '{"y":'],
      [0, '', '2}'],
    ],
  ],
  [
    'with no index',
    [
      [undefined, 'a', '{"x":'],
      [undefined, '', '1}'],
      [undefined, 'b', '{"y":2}'],
    ],
  ],
])('keeps the tool calls of a chat stream apart when they come %s', (_, pieces) => {
  const events = pieces.map(([index, name, json]) => ({
    choices: [
      { index: 0, delta: { tool_calls: [{ index, id: name, function: { name, arguments: json } }] } },
    ],
  }));
  expect(lines(readStream(events))).toEqual([
    'assistant|tool_call|a|{"x":1}',
    'assistant|tool_call|b|{"y":2}',
  ]);
});

test('shows the text of a Responses stream that broke before its item was done', () => {
  const events = ['It is', ' co'].map((delta) => ({
    type: 'response.output_text.delta',
    output_index: 0,
    content_index: 0,
    delta,
  }));
  expect(lines(readStream(events))).toEqual(['assistant|text||It is co']);
});

test.each([
  ['openai.embeddings', { input: ['One.', 'Two.'] }, ['One.', 'Two.']],
  ['openai.completions', { prompt: ['One.', 'Two.'] }, ['One.', 'Two.']],
  ['gemini.batch_embed', { requests: [{ content: { parts: [{ text: 'One.' }] } }] }, ['One.']],
  ['anthropic.count_tokens', { messages: [{ role: 'user', content: 'One.' }] }, []],
])('reads a request of %s', (protocol, payload, texts) => {
  expect(lines(readRequest(protocol, payload))).toEqual(texts.map((text) => `user|text||${text}`));
});

test('makes well-formed parts of any JSON, and leaves it as it was', () => {
  const words = `type role content parts text messages input output choices delta index tool_calls function toolUse start
    message reasoning thinking tool_result function_call content_block content_block_start contentBlockIndex error __proto__`;
  const word = fc.constantFrom(...words.split(/\s+/));
  const object = fc.object({
    key: word,
    values: [word, fc.nat(2), fc.constant(null), fc.boolean()],
    maxDepth: 4,
  });
  fc.assert(
    fc.property(fc.array(object, { minLength: 1, maxLength: 4 }), (events) => {
      const before = JSON.stringify(events);
      const parts = [
        readRequest('openai.chat', events[0]),
        readWholeReply(events[0]),
        readStream(events),
        errorsIn(events, false),
      ];
      expect(parts.flat().filter(({ text }) => typeof text !== 'string')).toEqual([]);
      expect(JSON.stringify(events)).toBe(before);
    }),
    { seed: 15, numRuns: 300 },
  );
});
