import { describe, expect, it } from 'vitest';
import {
  CHAT,
  CLAUDE,
  CONVERSE,
  GEMINI,
  HI,
  RESPONSES,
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
  word,
} from './send.js';

const sent = (...given) => send(...given).body;
const WEB_SEARCH = { type: 'web_search_20250305', name: 'web_search' };
const PNG = { type: 'image', source: { type: 'base64', media_type: 'image/png', data: 'AAAA' } };

describe('tools', () => {
  it('gives Gemini a JSON Schema whole, under the field that takes one', () => {
    const schema = {
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      type: 'object',
      additionalProperties: false,
      properties: {
        additionalProperties: { type: 'integer', exclusiveMinimum: 0 },
        $schema: { type: 'string' },
      },
    };

    expect(sent(chat, GEMINI, { tools: [tool('f', schema)] }).tools).toEqual([
      { functionDeclarations: [{ name: 'f', parametersJsonSchema: schema }] },
    ]);
  });

  it("reads Gemini's own schemas, and leaves alone properties named like their keywords", () => {
    const parameters = {
      type: 'OBJECT',
      propertyOrdering: ['nullable', { toString: 1 }],
      properties: {
        type: { type: 'ARRAY', min_items: '1', items: { type: 'STRING' } },
        nullable: { type: 'INTEGER', nullable: true },
      },
    };
    const { tools } = sent(gemini, CLAUDE, {
      tools: [{ function_declarations: [{ name: 'f', parameters }] }],
    });

    expect(Object.entries(tools[0].input_schema.properties)).toEqual([
      ['nullable', { anyOf: [{ type: 'integer' }, { type: 'null' }] }],
      ['type', { type: 'array', minItems: 1, items: { type: 'string' } }],
    ]);
  });

  it('gives Gemini parallel results as one turn, named and in the order of the calls', () => {
    const messages = [
      HI,
      calling(call('a', 'first'), call('b', 'second')),
      result('b', '2'),
      result('a', '1'),
    ];

    expect(sent(chat, GEMINI, { messages }).contents.slice(2)).toEqual([
      {
        role: 'user',
        parts: [
          { functionResponse: { id: 'a', name: 'first', response: { output: '1' } } },
          { functionResponse: { id: 'b', name: 'second', response: { output: '2' } } },
        ],
      },
    ]);
  });

  it('reads empty arguments in the history as an empty object', () => {
    const messages = [HI, calling(call('a', 'f', '')), result('a', '')];

    expect(sent(chat, CLAUDE, { messages }).messages.slice(1)).toEqual([
      { role: 'assistant', content: [{ type: 'tool_use', id: 'a', name: 'f', input: {} }] },
      { role: 'user', content: [{ type: 'tool_result', tool_use_id: 'a' }] },
    ]);
    expect(sent(chat, RESPONSES, { messages }).input[1].arguments).toBe('{}');
  });

  it('gives a call and its result one id that the provider accepts', () => {
    const { messages } = sent(chat, CLAUDE, {
      messages: [HI, calling(call('functions.f:0', 'f')), result('functions.f:0', 'x')],
    });

    expect(messages[1].content[0].id).toMatch(/^call_[0-9a-f]{24}$/);
    expect(messages[2].content[0].tool_use_id).toBe(messages[1].content[0].id);
  });

  it("keeps a result's failure and its image for a protocol that has no field for either", () => {
    const failed = {
      type: 'tool_result',
      tool_use_id: 'a',
      is_error: true,
      content: [{ type: 'text', text: 'Lost.' }, PNG],
    };

    const asked = { role: 'assistant', content: [{ type: 'tool_use', id: 'a', name: 'f', input: {} }] };
    const messages = [HI, asked, { role: 'user', content: [failed] }];

    expect(sent(anthropic, CHAT, { messages }).messages.slice(2)).toEqual([
      result('a', 'Error: Lost.'),
      { role: 'user', content: [{ type: 'image_url', image_url: { url: 'data:image/png;base64,AAAA' } }] },
    ]);
  });
});

describe('thinking', () => {
  const high = { reasoning_effort: 'high' };

  it.each([
    ['claude-haiku-4-5', { type: 'enabled', budget_tokens: 16_384 }, undefined, 64_000],
    ['claude-sonnet-4-20250514', { type: 'enabled', budget_tokens: 16_384 }, undefined, 64_000],
    ['claude-opus-4-6', { type: 'adaptive', display: 'summarized' }, { effort: 'high' }, 128_000],
    ['claude-sonnet-5', { type: 'adaptive', display: 'summarized' }, { effort: 'high' }, 128_000],
    ['unknown', { type: 'adaptive', display: 'summarized' }, { effort: 'high' }, 20_480],
  ])('is asked of %s in the form that it takes', (model, thinking, output_config, cap) => {
    const request = sent(chat, `anthropic/${model}`, high);

    expect([request.thinking, request.output_config, request.max_tokens]).toEqual([
      thinking,
      output_config,
      cap,
    ]);
  });

  it.each([
    ['Anthropic with no cap', CLAUDE, {}, true],
    ['Anthropic with a cap', CLAUDE, { max_tokens: 5000 }, false],
    ['Bedrock with thinking', CONVERSE, high, true],
    ['Bedrock with neither', CONVERSE, {}, false],
    ['Gemini', GEMINI, high, false],
  ])('says whether the cap is ours, for %s', (_, to, fields, ours) => {
    expect(send(chat, to, fields).capIsOurs).toBe(ours);
  });

  it("fits a budget inside the caller's cap", () => {
    expect(sent(chat, CLAUDE, { ...high, max_tokens: 3000 })).toMatchObject({
      max_tokens: 3000,
      thinking: { budget_tokens: 1500 },
    });
  });

  it.each([
    ['gemini-2.5-flash', { thinkingBudget: 16_384 }],
    ['gemini-3-pro-preview', { thinkingLevel: 'HIGH' }],
  ])('is asked of %s in the form that it takes', (model, config) => {
    expect(sent(chat, `google/${model}`, high).generationConfig.thinkingConfig).toEqual({
      ...config,
      includeThoughts: true,
    });
  });

  it('turns a budget into an effort', () => {
    expect(
      sent(anthropic, 'openai/gpt-5', { thinking: { type: 'enabled', budget_tokens: 8000 } })
        .reasoning_effort,
    ).toBe('medium');
  });
});

it('writes a whole request for Converse', () => {
  const schema = { type: 'object', properties: {}, additionalProperties: false };
  const pdf = { type: 'document', source: { type: 'base64', media_type: 'application/pdf', data: 'BBBB' } };
  const request = {
    ...saying(PNG, pdf, text('Compare them.')),
    system: [{ type: 'text', text: 'Be brief.', cache_control: { type: 'ephemeral', ttl: '1h' } }],
    tools: [{ name: 'f', input_schema: schema }],
    tool_choice: { type: 'tool', name: 'f' },
    output_config: { format: { type: 'json_schema', schema } },
    stop_sequences: ['END'],
    top_k: 5,
  };

  expect(sent(anthropic, CONVERSE, request)).toEqual({
    system: [{ text: 'Be brief.' }, { cachePoint: { type: 'default', ttl: '1h' } }],
    messages: [
      {
        role: 'user',
        content: [
          { image: { format: 'png', source: { bytes: 'AAAA' } } },
          { document: { format: 'pdf', name: 'Document 1', source: { bytes: 'BBBB' } } },
          { text: 'Compare them.' },
        ],
      },
    ],
    toolConfig: {
      tools: [{ toolSpec: { name: 'f', inputSchema: { json: schema } } }],
      toolChoice: { tool: { name: 'f' } },
    },
    outputConfig: {
      textFormat: { type: 'json_schema', structure: { jsonSchema: { schema: JSON.stringify(schema) } } },
    },
    inferenceConfig: { maxTokens: 9000, stopSequences: ['END'] },
    additionalModelRequestFields: { top_k: 5 },
  });
});

it('carries a cache mark on a chat part to Claude', () => {
  const marked = { type: 'text', text: 'Hi', cache_control: { type: 'ephemeral' } };

  expect(sent(chat, CLAUDE, saying(marked)).messages[0].content).toEqual([marked]);
});

it('refuses an integer too large for a double like any other value', () => {
  expect(() => word(chat, GEMINI, { n: 12_345_678_901_234_567_890n })).toThrow('n: this field cannot');
});

it('accepts defaults that clients spell out, and names the hints that go unused', () => {
  const defaults = {
    n: 1,
    logprobs: false,
    frequency_penalty: 0,
    seed: null,
    tools: [],
    tool_choice: 'auto',
    store: false,
  };
  const cached = {
    metadata: { user_id: 'u' },
    ...saying({ type: 'text', text: 'Hi', cache_control: { type: 'ephemeral' } }),
  };

  expect(sent(chat, CLAUDE, defaults)).toEqual(sent(chat, CLAUDE, {}));
  expect(send(anthropic, GEMINI, cached).unusedHints).toEqual(['metadata', 'cache_control']);
  expect(send(anthropic, CONVERSE, cached).unusedHints).toEqual(['metadata']);
});

it.each([
  ['invented_next_year', chat, CLAUDE, { invented_next_year: true }],
  ['n', chat, GEMINI, { n: 2 }],
  ['logit_bias', chat, GEMINI, { logit_bias: { 1: 1 } }],
  ['stop', chat, CLAUDE, { stop: '\n' }],
  ['stop_sequences', anthropic, 'openai/gpt-5', { stop_sequences: ['END'] }],
  ['stop', chat, RESPONSES, { stop: 'END' }],
  ['tool_choice', chat, GEMINI, { tool_choice: 'required' }],
  ['tool_choice', chat, CLAUDE, { tools: [tool('f')], tool_choice: tool('g') }],
  [
    'tool_choice',
    anthropic,
    CHAT,
    { tools: [WEB_SEARCH], tool_choice: { type: 'tool', name: 'web_search' } },
  ],
  [
    'tool_choice.type',
    responses,
    CLAUDE,
    { tools: [{ type: 'web_search' }], tool_choice: { type: 'web_search' } },
  ],
  ['tools[0].type', responses, CLAUDE, { tools: [{ type: 'local_shell' }] }],
  ['tool call a', chat, CLAUDE, { messages: [calling(call('a', 'f', '{"cut'))] }],
  [
    'tool call deep',
    chat,
    CLAUDE,
    { messages: [calling(call('deep', 'f', `{"a":${'['.repeat(50_000)}${']'.repeat(50_000)}}`))] },
  ],
  ['tool result a', chat, GEMINI, { messages: [result('a', 'x')] }],
  [
    'messages[0].content[0]',
    chat,
    CLAUDE,
    saying({ type: 'input_audio', input_audio: { data: 'AAAA', format: 'wav' } }),
  ],
  [
    'messages[0].content[0].image_url.url',
    chat,
    CONVERSE,
    saying({ type: 'image_url', image_url: { url: 'https://example.test/a.png' } }),
  ],
  [
    'messages[0].content[0].file.file_id',
    chat,
    GEMINI,
    saying({ type: 'file', file: { file_id: 'file-1' } }),
  ],
  ['previous_response_id', responses, CLAUDE, { previous_response_id: 'resp_1', input: null }],
  ['input[0].type', responses, CLAUDE, { input: [{ type: 'item_reference', id: 'msg_1' }] }],
  ['tools[0].type', anthropic, CHAT, { tools: [{ type: 'bash_20250124', name: 'bash' }] }],
  ['tools[0].computer_use', gemini, CHAT, { tools: [{ computer_use: {} }] }],
  ['safetySettings[0].threshold', gemini, CHAT, { safetySettings: [{ threshold: 'BLOCK_LOW_AND_ABOVE' }] }],
  ['generationConfig.candidateCount', gemini, CHAT, { generationConfig: { candidateCount: 2 } }],
  [
    'contents[0].parts[0].executableCode',
    gemini,
    CHAT,
    { contents: [{ role: 'model', parts: [{ executableCode: {} }] }] },
  ],
])('refuses %s by name', (field, from, to, fields) => {
  expect(() => word(from, to, fields)).toThrow(
    expect.objectContaining({
      status: 400,
      extras: { field },
      message: expect.stringContaining(`cannot be translated to ${word(from, to).protocol.name}`),
    }),
  );
});

it.each([
  ['messages: is required', chat, { messages: null }],
  ['messages[0]: expected an object', chat, { messages: ['Hi'] }],
  ['messages[0].content: expected a list', anthropic, { messages: [{ role: 'user', content: 5 }] }],
  ['body: has more than the 100000 messages', chat, { messages: Array(100_000).fill({}) }],
  ['messages[0].role: is required', chat, { messages: [{ content: 'Hi' }] }],
  ['max_tokens: expected a whole number from 1 up', chat, { max_tokens: 0.5 }],
  [
    'messages[0].content[0].image_url.url: expected an http URL',
    chat,
    saying({ type: 'image_url', image_url: { url: 'a.png' } }),
  ],
  [
    'contents[0].parts[0].functionResponse: answers no function call',
    gemini,
    { contents: [{ parts: [{ functionResponse: { name: 'f' } }] }] },
  ],
  [
    'beyond the 1024 calls',
    gemini,
    { contents: { role: 'model', parts: Array(1025).fill({ functionCall: { name: 'f' } }) } },
  ],
])('says what is malformed: %s', (message, from, fields) => {
  expect(() => word(from, RESPONSES, fields)).toThrow(message);
});
