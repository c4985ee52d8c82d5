import { expect, test } from 'vitest';
import { JsonDocument } from '../../platform/http/json-document.js';
import { anthropicMessages } from './anthropic/messages.js';
import { PROVIDERS } from './catalogue.js';
import { geminiGenerate } from './gemini/generate.js';
import { openAiChat } from './openai/chat.js';
import { openAiResponses } from './openai/responses.js';

const request = (protocol, payload) =>
  protocol.counting.request(JsonDocument.parse(JSON.stringify(payload)), 'm');

const messages = [{ role: 'user', content: 'Hi' }];
const says = (...content) => ({ messages: [{ role: 'user', content }] });

test("Anthropic's count gets the prompt and the caller's tools, and nothing that it refuses", () => {
  const own = [{ name: 'look' }, { type: 'bash_20250124', name: 'bash' }];
  const payload = {
    messages,
    system: 'Be brief.',
    max_tokens: 9,
    stream: true,
    metadata: { user_id: 'u' },
    thread: { type: 'create' },
    tools: [...own, { type: 'web_search_20250305', name: 'web_search' }],
    tool_choice: { type: 'tool', name: 'web_search' },
  };

  expect(JSON.parse(request(anthropicMessages, payload).text)).toEqual({
    model: 'm',
    messages,
    system: 'Be brief.',
    tools: own,
  });
});

test("Gemini's count wraps the request, with its members as they were written", () => {
  const members =
    '"contents": [], "system_instruction": {"parts": {"text": "\\u0041"}}, "cachedContent": "c"';
  const counted = geminiGenerate.counting.request(
    JsonDocument.parse(`{${members},"serviceTier":"flex"}`),
    'm',
  );

  expect(counted.text).toBe(`{"model":"m","generateContentRequest":{${members},"model":"models/m"}}`);
});

test("Responses' count keeps what is stored", () => {
  const kept = { input: [{ id: 'a' }], previous_response_id: 'r', instructions: 'Be brief.' };
  const payload = {
    ...kept,
    stream: true,
    store: false,
    max_output_tokens: 9,
    tools: [{ type: 'web_search' }],
  };

  expect(JSON.parse(request(openAiResponses, payload).text)).toEqual({ ...kept, model: 'm' });
});

test('a chat is counted as a Responses request, with its tools and files', () => {
  const payload = {
    ...says({ type: 'text', text: 'Hi' }, { type: 'file', file: { file_id: 'f' } }),
    tools: [{ type: 'function', function: { name: 'look' } }],
    n: 3,
    stream: true,
    logit_bias: { 1: 2 },
  };
  const { input, tools, ...rest } = JSON.parse(request(openAiChat, payload).text);

  expect(input.flatMap(({ content }) => content)).toEqual(
    expect.arrayContaining([
      { type: 'input_text', text: 'Hi' },
      { type: 'input_file', file_id: 'f' },
    ]),
  );
  expect(tools).toMatchObject([{ type: 'function', name: 'look' }]);
  expect(rest).toEqual({ model: 'm' });
});

const audio = { type: 'input_audio', input_audio: { data: 'AAAA', format: 'wav' } };

test.each([
  ['a thread', anthropicMessages, { messages, thread: { type: 'continue', previous_message_id: 'a' } }],
  ['an unknown member', anthropicMessages, { messages, library: 'a' }],
  ['a continuation', geminiGenerate, { contents: [], continuationToken: 'a' }],
  ['a stored prompt', openAiResponses, { prompt: { id: 'p' } }],
  ['audio for Responses', openAiResponses, { input: [{ role: 'user', content: [audio] }] }],
  ['audio in a chat', openAiChat, says(audio)],
  ["a speaker's name", openAiChat, { messages: [{ ...messages[0], name: 'a' }] }],
])('there is no count that would leave out %s', (_name, protocol, payload) => {
  expect(request(protocol, payload)).toBeUndefined();
});

test.each([
  [anthropicMessages, { messages }, 'input_tokens'],
  [geminiGenerate, { contents: [] }, 'totalTokens'],
  [openAiResponses, { input: 'Hi' }, 'input_tokens'],
  [openAiChat, { messages }, 'input_tokens'],
])('a provider has the count of $name, which takes its request', (protocol, payload, member) => {
  const { counting } = protocol;
  const counter = PROVIDERS.flatMap(({ protocols }) => protocols).find(
    ({ name }) => name === counting.protocol,
  );
  const { operation, contents, fallbackModels } = counter.inspect(request(protocol, payload), []);

  expect([operation, contents, fallbackModels]).toEqual(['count.tokens', undefined, undefined]);
  expect([12, 0, -1, 1.5, '12', undefined].map((tokens) => counting.read({ [member]: tokens }))).toEqual([
    12,
    null,
    null,
    null,
    null,
    null,
  ]);
});
