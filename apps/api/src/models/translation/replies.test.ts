import { expect, it } from 'vitest';
import { SHIPPED_CATALOGUE } from '../../budgets/catalogue/catalogue.js';
import { NO_USAGE } from '../../budgets/prices.js';
import { JsonDocument } from '../../platform/http/json-document.js';
import { anthropicMessages as anthropic } from '../providers/anthropic/messages.js';
import { geminiGenerate as gemini } from '../providers/gemini/generate.js';
import { openAiChat as chat } from '../providers/openai/chat.js';
import { openAiResponses as responses } from '../providers/openai/responses.js';
import { SseSplitter } from '../providers/sse.js';
import { translateGeneration } from './generation.js';

const HI = { role: 'user', content: 'Hi' };
const REQUESTS = new Map([
  [chat, { messages: [HI] }],
  [responses, { input: 'Hi' }],
  [anthropic, { messages: [HI] }],
  [gemini, { contents: [] }],
]);

const received = (json) => ({ json, data: JSON.stringify(json) });
const translate = (from, to, fields = {}) =>
  translateGeneration(JsonDocument.of({ ...REQUESTS.get(from), ...fields }), {
    from,
    to,
    model: 'gemini-3',
    facts: SHIPPED_CATALOGUE.lookUp('any', 'gemini-3').facts,
  });
const whole = (from, to, reply, usage = NO_USAGE) => translate(from, to).reply(received(reply), usage);
const parsed = (...given) => JSON.parse(whole(...given).text);
const eventsIn = (text) => new SseSplitter().push(Buffer.from(text)).map(({ json }) => json);

/** What the caller is sent for each of the provider's events, and then at the end. */
function streamed(from, to, events) {
  const stream = translate(from, to, { stream: true }).stream();
  return [...events.map((event) => stream.push(received(event))), stream.end(NO_USAGE)].map(({ text }) =>
    eventsIn(text),
  );
}

const candidate = (parts, finishReason = 'STOP') => ({ candidates: [{ content: { parts }, finishReason }] });
const choice = (message, finish_reason = 'stop') => ({ choices: [{ message, finish_reason }] });
const callDelta = (index, id, name, given) => ({
  choices: [{ delta: { tool_calls: [{ index, id, function: { name, arguments: given } }] } }],
});

it('returns a thought signature to the same part, from a client that echoes only id, name and arguments', () => {
  const parts = [
    { functionCall: { name: 'a', args: {} }, thoughtSignature: 'abc' },
    { functionCall: { name: 'b', args: {} } },
  ];
  const { tool_calls } = parsed(chat, gemini, candidate(parts)).choices[0].message;
  const results = tool_calls.map(({ id }) => ({ role: 'tool', tool_call_id: id, content: 'ok' }));

  const { contents } = translate(chat, gemini, {
    messages: [HI, { role: 'assistant', tool_calls }, ...results],
  }).payload.value;

  expect(contents[1].parts.map((part) => [part.functionCall.name, part.thoughtSignature])).toEqual([
    ['a', 'abc'],
    ['b', undefined],
  ]);
  expect(contents[2].parts.map((part) => part.functionResponse.id)).toEqual(
    contents[1].parts.map((part) => part.functionCall.id),
  );
});

it('streams {} for a call with no arguments, and only once none can come', () => {
  const sent = streamed(chat, anthropic, [
    {
      type: 'content_block_start',
      index: 0,
      content_block: { type: 'tool_use', id: 'a', name: 'f', input: {} },
    },
    { type: 'content_block_delta', index: 0, delta: { type: 'input_json_delta', partial_json: '' } },
    { type: 'content_block_stop', index: 0 },
  ]);
  const joined = (chunks) =>
    chunks.map(({ choices }) => choices?.[0].delta.tool_calls?.[0].function.arguments).join('');

  expect(sent.map(joined)).toEqual(['', '', '', '{}']);
});

it('passes on each piece of parallel calls as it arrives', () => {
  const sent = streamed(anthropic, chat, [
    callDelta(0, 'a', 'f', '{"x":'),
    callDelta(0, '', '', '1}'),
    callDelta(1, 'b', 'g', '{}'),
  ]);

  expect(sent.map((events) => events.map(({ delta }) => delta?.partial_json).join(''))).toEqual([
    '{"x":',
    '1}',
    '{}',
    '',
  ]);
});

it('tells apart calls that a server gives the same index', () => {
  const events = streamed(gemini, chat, [
    callDelta(0, 'a', 'f', '{"x":1}'),
    callDelta(0, 'b', 'g', '{"y":2}'),
  ]).flat();

  expect(events.flatMap(({ candidates }) => candidates[0].content.parts[0].functionCall ?? [])).toEqual([
    { id: 'a', name: 'f', args: { x: 1 } },
    { id: 'b', name: 'g', args: { y: 2 } },
  ]);
});

it('makes a stream of a whole reply, if the caller asked for one', () => {
  const { text } = translate(anthropic, chat, { stream: true }).reply(
    received(choice({ content: 'Hello' })),
    NO_USAGE,
  );

  expect(eventsIn(text).map(({ type, delta }) => delta?.text ?? type)).toEqual([
    'message_start',
    'content_block_start',
    'Hello',
    'content_block_stop',
    'message_delta',
    'message_stop',
  ]);
});

it("reports usage by each protocol's own arithmetic", () => {
  const usage = { ...NO_USAGE, input: 10, cache_read: 200, cache_write: 30, output: 10, reasoning: 40 };
  const reply = candidate([{ text: 'x' }]);

  expect(parsed(chat, gemini, reply, usage).usage).toEqual({
    prompt_tokens: 240,
    completion_tokens: 50,
    total_tokens: 290,
    prompt_tokens_details: { cached_tokens: 200 },
    completion_tokens_details: { reasoning_tokens: 40 },
  });
  expect(parsed(anthropic, gemini, reply, usage).usage).toEqual({
    input_tokens: 10,
    cache_read_input_tokens: 200,
    cache_creation_input_tokens: 30,
    output_tokens: 50,
  });
  expect(parsed(gemini, gemini, reply, usage).usageMetadata).toEqual({
    promptTokenCount: 240,
    cachedContentTokenCount: 200,
    candidatesTokenCount: 10,
    thoughtsTokenCount: 40,
    totalTokenCount: 290,
  });
});

it.each([
  ['a blocked prompt', gemini, { promptFeedback: { blockReason: 'SAFETY' } }],
  ['a filtered candidate', gemini, candidate([], 'RECITATION')],
  ["Claude's refusal", anthropic, { content: [], stop_reason: 'refusal' }],
  [
    "OpenAI's refusal",
    responses,
    { output: [{ type: 'message', content: [{ type: 'refusal', refusal: 'No.' }] }] },
  ],
])('reports %s as filtered', (_, to, reply) => {
  expect(parsed(chat, to, reply).choices[0].finish_reason).toBe('content_filter');
});

it.each([
  ['inlineData', chat, gemini, candidate([{ inlineData: { mimeType: 'image/png', data: 'AAAA' } }])],
  ['MALFORMED_FUNCTION_CALL', chat, gemini, candidate([], 'MALFORMED_FUNCTION_CALL')],
  [
    'not a JSON object',
    anthropic,
    chat,
    choice({ tool_calls: [{ id: 'a', function: { name: 'f', arguments: '{"x' } }] }),
  ],
  ['Out of credit', anthropic, chat, { error: { message: 'Out of credit' } }],
])('fails, naming %s, and does not pass on part of an answer', (named, from, to, reply) => {
  expect(whole(from, to, reply)).toEqual({
    text: '',
    error: expect.objectContaining({ status: 502, message: expect.stringContaining(named) }),
  });
});
