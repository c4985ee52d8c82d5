// Each model is sent only the settings that it takes, and the caller is told of the others.
import { describe, expect, it } from 'vitest';
import {
  CHAT,
  CLAUDE,
  CONVERSE,
  GEMINI,
  HI,
  anthropic,
  chat,
  gemini,
  responses,
  send,
  text,
  tool,
} from './send.js';

const OPUS = 'anthropic/claude-opus-5-5';
const TIDE = { name: 'tide', input_schema: { type: 'object', properties: {} } };
const BUDGET = { type: 'enabled', budget_tokens: 2000 };
const claudeSays = (said) => ({ content: [text(said)], stop_reason: 'end_turn' });

it("takes Gemini CLI's settings to OpenAI", () => {
  const generationConfig = {
    temperature: 1,
    topP: 0.95,
    topK: 64,
    thinkingConfig: { includeThoughts: true },
  };

  const { body, unusedHints } = send(gemini, CHAT, { generationConfig });

  expect(body).toEqual({ model: 'gpt-4o-mini', messages: [HI], temperature: 1, top_p: 0.95 });
  expect(unusedHints).toEqual(['generationConfig.thinkingConfig', 'generationConfig.topK']);
});

it.each([
  ['temperature', chat, 'anthropic/claude-opus-4-7', { temperature: 0.2 }],
  ['top_p', responses, OPUS, { top_p: 0.5 }],
  ['top_k', anthropic, OPUS, { top_k: 5 }],
  ['temperature', anthropic, 'anthropic/claude-sonnet-4-6', { temperature: 0.2, thinking: BUDGET }],
  ['temperature', chat, CLAUDE, { temperature: 0.2, reasoning_effort: 'low' }],
  ['top_p', chat, CLAUDE, { temperature: 0.2, top_p: 0.5 }],
  ['reasoning_effort', chat, CHAT, { reasoning_effort: 'low' }],
  ['reasoning', responses, CHAT, { reasoning: { effort: 'low' } }],
  ['thinking', anthropic, CHAT, { thinking: BUDGET }],
  ['temperature', chat, 'openai/gpt-5', { temperature: 0.2 }],
  ['temperature', anthropic, 'openai/o3', { temperature: 0.2 }],
  ['temperature', responses, 'openai/gpt-5.5', { temperature: 0.2 }],
  ['seed', chat, CLAUDE, { seed: 1 }],
  ['frequency_penalty', chat, GEMINI, { frequency_penalty: 1 }],
  ['top_k', anthropic, CHAT, { top_k: 5 }],
  [
    'context_management',
    anthropic,
    CHAT,
    { context_management: { edits: [{ type: 'clear_tool_uses_20250919' }] } },
  ],
  [
    'safetySettings',
    gemini,
    CHAT,
    { safetySettings: [{ category: 'HARM_CATEGORY_HARASSMENT', threshold: 'BLOCK_NONE' }] },
  ],
])('leaves out and names %s, case %#', (field, from, target, fields) => {
  const { [field]: leftOut, ...others } = fields;

  const { body, unusedHints } = send(from, target, fields);

  expect(unusedHints).toEqual([field]);
  expect(body).toEqual(send(from, target, others).body);
});

it.each([
  [chat, 'openai/gpt-5.5', { temperature: 0.2, reasoning_effort: 'none' }],
  [anthropic, 'anthropic/claude-sonnet-4-6', { temperature: 0.2 }],
  [chat, CLAUDE, { temperature: 0.2 }],
])('keeps a temperature that the model takes, case %#', (from, target, fields) => {
  expect(send(from, target, fields)).toMatchObject({ body: { temperature: 0.2 }, unusedHints: [] });
});

it.each([
  [chat, CLAUDE, { temperature: 1.8 }, { temperature: 1 }],
  [anthropic, CHAT, { max_tokens: 128_000 }, { max_completion_tokens: 16_384 }],
  [anthropic, 'openai/gpt-5-codex', { max_tokens: 1 }, { max_output_tokens: 16 }],
  [chat, 'openai/o3', { reasoning_effort: 'xhigh' }, { reasoning_effort: 'high' }],
  [
    anthropic,
    OPUS,
    { thinking: { type: 'disabled' } },
    { thinking: { type: 'adaptive' }, output_config: { effort: 'low' } },
  ],
  [
    chat,
    OPUS,
    { reasoning_effort: 'none' },
    { thinking: { type: 'adaptive' }, output_config: { effort: 'low' } },
  ],
  [
    chat,
    'google/gemini-2.5-pro',
    { reasoning_effort: 'none' },
    { generationConfig: { thinkingConfig: { thinkingBudget: 128 } } },
  ],
])('sends the nearest value that the model takes, and names it, case %#', (from, target, fields, body) => {
  expect(send(from, target, fields)).toMatchObject({ body, unusedHints: Object.keys(fields) });
});

it("switches thinking off where the caller's cap has no room for the least budget", () => {
  expect(send(chat, CLAUDE, { reasoning_effort: 'low', max_tokens: 1024 })).toMatchObject({
    body: { thinking: { type: 'disabled' }, max_tokens: 1024 },
    unusedHints: ['reasoning_effort'],
  });
});

it.each([
  [chat, { tools: [tool('tide')], tool_choice: tool('tide') }],
  [anthropic, { tools: [TIDE], tool_choice: { type: 'tool', name: 'tide' } }],
])('asks in words for a call that the model cannot be forced to make, case %#', (from, fields) => {
  const { body, unusedHints } = send(from, OPUS, fields);

  expect([body.tool_choice, unusedHints]).toEqual([undefined, ['tool_choice']]);
  expect(body.messages.at(-1)).toEqual({
    role: 'system',
    content: [text('Your next reply must call the tool tide.')],
  });
});

describe('tools for a GPT model', () => {
  it.each([
    ['gpt-5.4', anthropic, { tools: [TIDE], thinking: BUDGET }],
    ['gpt-5.5', anthropic, { tools: [TIDE] }],
    ['gpt-6.3-astra', gemini, { tools: [{ functionDeclarations: [{ name: 'tide' }] }] }],
    ['gpt-5.4', chat, { tools: [tool('tide')], reasoning_effort: 'high' }],
  ])('go to Responses where %s reasons, case %#', (model, from, fields) => {
    expect(send(from, `openai/${model}`, fields)).toMatchObject({
      protocol: { name: 'openai.responses' },
      body: { tools: [{ name: 'tide' }] },
    });
  });

  it.each([
    ['gpt-5.2', { reasoning_effort: 'high' }],
    ['gpt-5.4', {}],
    ['gpt-5.5', { reasoning_effort: 'none' }],
  ])('stay in chat for %s with %j', (model, fields) => {
    expect(send(chat, `openai/${model}`, { tools: [tool()], ...fields }).isUntouched).toBe(true);
  });
});

describe('JSON output', () => {
  const schema = {
    type: 'object',
    properties: { tide: { type: 'object', properties: { feet: { type: 'number', minimum: 0 } } } },
  };
  const asChat = (schema) => ({
    response_format: { type: 'json_schema', json_schema: { name: 'out', schema } },
  });
  const JSON_MODE = { response_format: { type: 'json_object' } };

  it.each([
    [chat, asChat(schema)],
    [anthropic, { output_config: { format: { type: 'json_schema', schema } } }],
  ])(
    'has its schema closed for Claude, with the limits that it cannot enforce in words, case %#',
    (from, fields) => {
      const feet = { type: 'number', description: 'Must also satisfy: {"minimum":0}' };

      expect(send(from, CLAUDE, fields).body.output_config.format.schema).toEqual({
        type: 'object',
        properties: { tide: { type: 'object', properties: { feet }, additionalProperties: false } },
        additionalProperties: false,
      });
    },
  );

  it('is asked for in words where closing the schema would forbid every key', () => {
    const map = { type: 'object', additionalProperties: { type: 'number' } };

    const { body, unusedHints } = send(chat, CLAUDE, asChat(map));

    expect([body.output_config, unusedHints]).toEqual([undefined, ['response_format']]);
    expect(body.system[0].text).toContain(JSON.stringify(map));
  });

  it.each([CLAUDE, CONVERSE])('with no schema is asked of %s in words', (target) => {
    expect(send(chat, target, JSON_MODE).body.system[0].text).toBe(
      'Answer with nothing but one JSON object.',
    );
  });

  it("with no schema is each other provider's own mode", () => {
    const asGemini = { generationConfig: { responseMimeType: 'application/json' } };

    expect(send(chat, GEMINI, JSON_MODE).body).toMatchObject(asGemini);
    expect(send(gemini, CHAT, asGemini).body).toMatchObject(JSON_MODE);
  });

  it.each([
    ['```json\n{"a":"```"}\n```\n', '{"a":"```"}'],
    ['\n```\n{"a":1}```', '{"a":1}'],
    ['{"a":"`"} ', '{"a":"`"} '],
    ['``', '``'],
  ])('loses the fence around %j, however a stream cuts it', (said, json) => {
    const sent = send(chat, CLAUDE, { ...JSON_MODE, stream: true });
    const streamed = (pieces) =>
      sent
        .stream([
          ...pieces.map((piece) => ({
            type: 'content_block_delta',
            index: 0,
            delta: { type: 'text_delta', text: piece },
          })),
          { type: 'message_delta', delta: { stop_reason: 'end_turn' } },
          { type: 'message_stop' },
        ])
        .map(({ choices = [] }) => choices[0]?.delta.content ?? '')
        .join('');

    expect(send(chat, CLAUDE, JSON_MODE).answer(claudeSays(said)).choices[0].message.content).toBe(json);
    expect(streamed([...said])).toBe(json);
    for (let cut = 0; cut < said.length; cut++)
      expect(streamed([said.slice(0, cut), said.slice(cut)])).toBe(json);
  });

  it('that was not asked for keeps its fence', () => {
    const said = '```json\n{}\n```';

    expect(send(chat, CLAUDE).answer(claudeSays(said)).choices[0].message.content).toBe(said);
  });
});
