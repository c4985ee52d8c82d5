import { HI, assistant, cases, many, object, system, text, toChat, user } from './requests.js';

const tool = (name = 'rain', fields = {}) => ({ type: 'function', function: { name, ...fields } });
const TOOLS = { tools: [tool()] };
const input = (parameters, strict = false) => ({ tools: [tool('rain', { parameters, strict })] });
const output = (schema) => ({
  response_format: { type: 'json_schema', json_schema: { name: 'out', schema, strict: true } },
});
const said = (...messages) => ({ messages });
const calling = (id, fields = {}) => ({
  role: 'assistant',
  tool_calls: [{ id, type: 'function', function: { name: 'rain', arguments: '{}' } }],
  ...fields,
});
const result = (tool_call_id) => ({ role: 'tool', tool_call_id, content: 'Wet' });
const loop = (id = 'a', fields = {}) => said(HI, calling(id, fields), result(id));
const file = (fields) =>
  said(user([{ type: 'file', file: { file_data: 'data:application/pdf;base64,AAAA', ...fields } }]));
const marks = (count) => said(user(many(count, () => text('A', { cache_control: { type: 'ephemeral' } }))));

const NINE = 'abcDEF123';
const MISTRAL = { provider: 'mistral', model: 'mistral-large-latest' };
const DEEPSEEK = { provider: 'deepseek', model: 'deepseek-v4-pro' };
const KIMI = { provider: 'kimi', model: 'kimi-k2.6' };

export const CHAT = cases(toChat, [
  ['chat.shape', { top_k: 5 }, { provider: 'openrouter' }],
  ['chat.shape', { temperature: 2.1 }, { temperature: 2 }],
  ['chat.shape', { tools: [] }, TOOLS],
  [
    'chat.shape',
    { ...MISTRAL, max_completion_tokens: 5 },
    { max_completion_tokens: undefined, max_tokens: 5 },
  ],
  ['chat.shape', { ...MISTRAL, ...loop(NINE, { reasoning_content: 'Hm.' }) }, loop(NINE)],
  ['chat.unanswered-call', said(HI, calling('a'), HI, result('a')), said(HI, calling('a'), result('a'), HI)],
  ['chat.unasked-result', said(HI, result('a')), loop()],
  ['chat.empty-assistant', said(HI, assistant(null), HI), said(HI, assistant(''), HI)],
  ['chat.stream-options', { stream_options: { include_usage: true } }, { stream: true }],
  ['chat.tool-count', { tools: many(129, (n) => tool(`t${n}`)) }, { tools: many(128, (n) => tool(`t${n}`)) }],
  ['chat.stop-count', { stop: many(5, String) }, { stop: many(4, String) }],
  ['chat.needs-tools', { parallel_tool_calls: false }, TOOLS],
  ['chat.speaker-name', said({ ...HI, name: 'first user' }), said({ ...HI, name: 'first_user' })],
  ['chat.file-name', file({}), file({ filename: 'a.pdf' })],
  ['chat.endpoint', { model: 'gpt-5.5-pro' }, { model: 'gpt-5.5' }],
  [
    'chat.tools-with-reasoning',
    { model: 'gpt-5.4', ...TOOLS, reasoning_effort: 'low' },
    { model: 'gpt-5.2' },
  ],
  ['chat.tools-with-reasoning', { model: 'gpt-5.6', ...TOOLS }, { reasoning_effort: 'none' }],
  ['chat.tools-with-reasoning', { model: 'gpt-6-astra', ...TOOLS }, { model: 'gpt-5.4' }],
  ['chat.max-tokens', { model: 'o3', max_tokens: 5 }, { model: 'gpt-4o' }],
  ['chat.stop', { model: 'o3', stop: 'End' }, { model: 'o3-mini' }],
  ['chat.penalties', { model: 'gpt-5', presence_penalty: 1 }, { model: 'gpt-4.1' }],
  ['openai.name', { tools: [tool('sky.rain')] }, { tools: [tool('sky-rain')] }],
  ['openai.name', { tools: [tool('a'.repeat(65))] }, { tools: [tool('a'.repeat(64))] }],
  ['openai.call-id', loop('a'.repeat(65)), loop('a'.repeat(64))],
  ['openai.chosen-tool', { ...TOOLS, tool_choice: tool('sun') }, { tool_choice: tool() }],
  ['openai.parameters', input({ type: 'string' }), input({})],
  [
    'openai.parameters',
    input(object({}, { oneOf: [object()] })),
    input(object({ a: { oneOf: [object()] } })),
  ],
  ['openai.valid-schema', input(object({ a: { type: 'STRING' } })), input(object({ a: { type: 'string' } }))],
  ['openai.valid-schema', input(object({ a: { minLength: '1' } })), input(object({ a: { minLength: 1 } }))],
  [
    'openai.array-items',
    input(object({ a: { type: 'array' } })),
    input(object({ a: { type: 'array', items: {} } })),
  ],
  ['openai.strict-root', output({ type: 'array', items: object() }), output(object())],
  ['openai.strict-objects', input({ type: 'object' }, true), input({ type: 'object' })],
  [
    'openai.strict-required',
    output(object({ a: object() }, { required: [] })),
    output(object({ a: object() })),
  ],
  [
    'openai.strict-keywords',
    output(object({ a: { allOf: [object()] } })),
    output(object({ a: { anyOf: [object()] } })),
  ],
  ['openai.json-word', { response_format: { type: 'json_object' } }, said(system('Answer in JSON'), HI)],
  ['openai.effort', { reasoning_effort: 'low' }, { model: 'o3' }],
  ['openai.effort', { model: 'gpt-5.1', reasoning_effort: 'minimal' }, { model: 'gpt-5' }],
  ['openai.effort', { model: 'gpt-6-astra', reasoning_effort: 'none' }, { model: 'gpt-6-sol' }],
  ['openai.sampling', { model: 'gpt-5', temperature: 0.5 }, { temperature: 1 }],
  ['openai.sampling', { model: 'gpt-5.5', top_p: 0.5 }, { reasoning_effort: 'none' }],
  ['openai.sampling', { model: 'gpt-6-sol', reasoning_effort: 'none', top_p: 0.5 }, { model: 'gpt-5.6' }],
  ['openai.verbosity', { verbosity: 'low' }, { model: 'gpt-5' }],
  ['openai.custom-tool', { tools: [{ type: 'custom', custom: { name: 'patch' } }] }, { model: 'gpt-5' }],
  ['mistral.call-id', { ...MISTRAL, ...loop('toolu_012') }, loop(NINE)],
  [
    'mistral.role-order',
    { ...MISTRAL, ...said(HI, calling(NINE), result(NINE), HI) },
    said(HI, calling(NINE), result(NINE), assistant('Yes'), HI),
  ],
  [
    'mistral.role-order',
    { ...MISTRAL, ...said(HI, assistant('Yes'), system('Be brief'), HI) },
    said(HI, system('Be brief'), assistant('Yes'), HI),
  ],
  [
    'mistral.last-turn',
    { ...MISTRAL, ...said(HI, assistant('Well')) },
    said(HI, { ...assistant('Well'), prefix: true }),
  ],
  ['mistral.empty-assistant', { ...MISTRAL, ...said(HI, assistant(''), HI) }, said(HI, assistant('Yes'), HI)],
  ['xai.settings', { provider: 'xai', model: 'grok-4.3', stop: ['End'] }, { model: 'grok-3' }],
  ['deepseek.reasoning-content', { ...DEEPSEEK, ...loop() }, loop('a', { reasoning_content: '' })],
  ['deepseek.json-word', { ...DEEPSEEK, response_format: { type: 'json_object' } }, said(user('In JSON'))],
  ['deepseek.json-schema', { ...DEEPSEEK, ...output(object()) }, { response_format: { type: 'text' } }],
  [
    'kimi.reasoning-content',
    { ...KIMI, ...loop('a', { reasoning_content: '' }) },
    loop('a', { reasoning_content: ' ' }),
  ],
  ['kimi.temperature', { ...KIMI, temperature: 0.5 }, { temperature: 1 }],
  ['kimi.forced-tool', { ...KIMI, ...TOOLS, tool_choice: 'required' }, { model: 'kimi-k3' }],
  [
    'claude.mark-count',
    { provider: 'openrouter', model: 'anthropic/claude-opus-5.5', ...marks(5) },
    marks(4),
  ],
]);
