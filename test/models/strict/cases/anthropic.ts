import { conversationOf } from '../claude-prompt.js';
import { sign } from '../signatures.js';
import { HI, VERSION, assistant, cases, many, object, system, text, toAnthropic, user } from './requests.js';

const OPUS = 'claude-opus-5-5';
const BUDGET = { type: 'enabled', budget_tokens: 1024 };
const MARK = { cache_control: { type: 'ephemeral' } };
const HOUR = { cache_control: { type: 'ephemeral', ttl: '1h' } };

const tool = (name = 'rain', fields = {}) => ({ name, input_schema: object(), ...fields });
const call = (id = 'a') => ({ type: 'tool_use', id, name: 'rain', input: {} });
const result = (id = 'a', fields = {}) => ({ type: 'tool_result', tool_use_id: id, ...fields });
const loop = (calls, results = [result()]) => ({ messages: [HI, assistant(calls), user(results)] });
const said = (...messages) => ({ messages });
const output = (schema) => ({ output_config: { format: { type: 'json_schema', schema } } });
const field = (schema) => output(object({ a: schema }));
const input = (input_schema) => ({ tools: [tool('rain', { input_schema })] });
const effort = (level) => ({ output_config: { effort: level } });
const optionals = (count) =>
  output(object(Object.fromEntries(many(count, (n) => [n, { type: 'string' }])), { required: [] }));
const image = (media_type) =>
  said(user([{ type: 'image', source: { type: 'base64', media_type, data: 'AAAA' } }]));
const beta = (name) => ({ headers: { ...VERSION, 'anthropic-beta': name } });

const SIGNATURE = sign('anthropic', conversationOf({ messages: [HI] }), 'Hm.');
const thought = (signature = SIGNATURE, thinking = 'Hm.') => ({ type: 'thinking', thinking, signature });
const THOUGHT_LOOP = loop([thought(), call()]);

export const ANTHROPIC = cases(toAnthropic, [
  ['anthropic.shape', { seed: 1 }, { seed: undefined }],
  ['anthropic.shape', { max_tokens: undefined }, { max_tokens: 0 }],
  ['anthropic.shape', { temperature: 1.1 }, { temperature: 1 }],
  ['anthropic.shape', image('image/bmp'), image('image/png')],
  ['anthropic.shape', loop([{ ...thought(), ...MARK }, call()]), loop([thought(), { ...call(), ...MARK }])],
  ['anthropic.version', { headers: {} }, { headers: VERSION }],
  ['anthropic.beta', { context_management: { edits: [] } }, beta('context-management-2025-06-27')],
  [
    'anthropic.beta',
    { model: OPUS, ...said(HI, { role: 'system', ...effort('low') }) },
    beta('mid-conversation-output-config-2026-07-01'),
  ],
  ['anthropic.call-id', loop([call('functions.rain:0')], [result('functions.rain:0')]), loop([call()])],
  ['claude.max-tokens', { max_tokens: 64_001 }, { max_tokens: 64_000 }],
  ['claude.sampling', { model: 'claude-opus-4-7', top_k: 5 }, { model: 'claude-opus-4-6' }],
  ['claude.one-sampler', { temperature: 0.5, top_p: 0.9 }, { top_p: undefined }],
  ['claude.sampling-with-thinking', { thinking: BUDGET, temperature: 0.5 }, { temperature: 1 }],
  ['claude.sampling-with-thinking', { thinking: BUDGET, top_p: 0.9 }, { top_p: 0.95 }],
  ['claude.thinking-type', { model: OPUS, thinking: { type: 'disabled' } }, { model: 'claude-opus-5' }],
  ['claude.thinking-type', { model: 'claude-opus-4-7', thinking: BUDGET }, { model: 'claude-opus-4-6' }],
  ['claude.thinking-type', { thinking: { type: 'adaptive' } }, { model: 'claude-sonnet-4-6' }],
  [
    'claude.thinking-type',
    { model: OPUS, thinking: { type: 'between_tools' } },
    { model: 'claude-sonnet-5-5' },
  ],
  ['claude.thinking-budget', { thinking: { ...BUDGET, budget_tokens: 1023 } }, { thinking: BUDGET }],
  ['claude.thinking-budget', { thinking: BUDGET, max_tokens: 1024 }, { max_tokens: 1025 }],
  ['claude.effort', effort('low'), { model: 'claude-opus-4-5-20251101' }],
  ['claude.effort', { model: 'claude-opus-4-6', ...effort('xhigh') }, effort('max')],
  [
    'claude.top-effort-needs-thinking',
    { model: 'claude-opus-5', thinking: { type: 'disabled' }, ...effort('xhigh') },
    effort('high'),
  ],
  ['claude.blank-stop', { stop_sequences: ['\n'] }, { stop_sequences: ['\nEnd'] }],
  ['claude.tool-name', { tools: [tool('sky.rain')] }, { tools: [tool('sky-rain')] }],
  ['claude.tool-name', { tools: [tool('a'.repeat(129))] }, { tools: [tool('a'.repeat(128))] }],
  ['claude.repeated-tool', { tools: [tool(), tool()] }, { tools: [tool(), tool('sun')] }],
  [
    'claude.all-deferred',
    { tools: [tool('sun', { defer_loading: true })] },
    { tools: [tool('sun', { defer_loading: true }), tool()] },
  ],
  [
    'claude.forced-tool',
    { model: OPUS, tools: [tool()], tool_choice: { type: 'any' } },
    { model: 'claude-haiku-5-5' },
  ],
  [
    'claude.forced-tool-with-thinking',
    { model: 'claude-opus-4-6', thinking: BUDGET, tools: [tool()], tool_choice: { type: 'any' } },
    { thinking: { type: 'adaptive' } },
  ],
  [
    'claude.chosen-tool',
    { tools: [tool()], tool_choice: { type: 'tool', name: 'sun' } },
    { tools: [tool('sun')] },
  ],
  ['claude.input-schema', input({}), input({ type: 'object' })],
  [
    'claude.input-schema',
    input(object({}, { anyOf: [object()] })),
    input(object({ a: { anyOf: [object()] } })),
  ],
  ['claude.valid-schema', input(object({ a: { type: 'STRING' } })), input(object({ a: { type: 'string' } }))],
  [
    'claude.structured-output',
    { model: 'claude-sonnet-4-20250514', ...output(object()) },
    { model: 'claude-sonnet-4-5' },
  ],
  ['claude.strict-objects', field({ type: 'object' }), field(object())],
  [
    'claude.strict-objects',
    { tools: [{ name: 'a', input_schema: { type: 'object' }, strict: true }] },
    input({ type: 'object' }),
  ],
  [
    'claude.strict-keywords',
    field({ type: 'number', minimum: 0 }),
    output(object({ minimum: { type: 'number' } })),
  ],
  ['claude.strict-keywords', field({ type: 'array', minItems: 2 }), field({ type: 'array', minItems: 1 })],
  [
    'claude.strict-keywords',
    field({ type: 'string', format: 'regex' }),
    field({ type: 'string', format: 'uuid' }),
  ],
  [
    'claude.strict-recursion',
    field({ $ref: '#' }),
    output(object({ a: { $ref: '#/$defs/b' } }, { $defs: { b: object() } })),
  ],
  ['claude.strict-optionals', optionals(25), optionals(24)],
  ['claude.empty-text', said(user([text('Hi'), text('')])), said(user([text('Hi'), text(' ')]))],
  ['claude.empty-text', { system: [text('')] }, { system: '' }],
  ['claude.blank-text', said(HI, assistant([text(' \n')]), HI), loop([text(' \n'), call()])],
  ['claude.blank-text', { system: '  ' }, { system: ' .' }],
  ['claude.empty-message', said(user([]), assistant('Yes'), HI), said(HI, assistant([]), HI)],
  [
    'claude.empty-error',
    loop([call()], [result('a', { is_error: true })]),
    loop([call()], [result('a', { is_error: true, content: 'No' })]),
  ],
  [
    'claude.system-message',
    { model: 'claude-opus-4-7', ...said(HI, system('Be brief')) },
    { model: 'claude-opus-4-8' },
  ],
  [
    'claude.system-message-place',
    { model: OPUS, ...said(system('Be brief'), HI) },
    said(HI, system('Be brief')),
  ],
  [
    'claude.system-message-place',
    { model: OPUS, ...said(HI, system('Be brief'), HI) },
    said(HI, HI, system('Be brief')),
  ],
  [
    'claude.system-message-place',
    { model: OPUS, ...said(HI, assistant('Yes'), system('Be brief'), HI) },
    said(HI, system('Be brief'), assistant('Yes'), HI),
  ],
  ['claude.first-turn', said(assistant('Yes'), HI), said(HI, assistant('Yes'), HI)],
  [
    'claude.prefill',
    { model: 'claude-sonnet-4-6', ...said(HI, assistant('Well')) },
    { model: 'claude-sonnet-4-5' },
  ],
  [
    'claude.prefill-with-thinking',
    { thinking: BUDGET, ...said(HI, assistant('Well')) },
    { thinking: undefined },
  ],
  ['claude.prefill-whitespace', said(HI, assistant('Well ')), said(HI, assistant('Well'))],
  [
    'claude.repeated-call-id',
    loop([call(), call()], [result(), result()]),
    loop([call(), call('b')], [result('b'), result()]),
  ],
  ['claude.unanswered-call', loop([call(), call('b')]), loop([call()])],
  ['claude.unasked-result', loop([call()], [result(), result('b')]), loop([call()])],
  ['claude.results-first', loop([call()], [text('So'), result()]), loop([call()], [result(), text('So')])],
  ['claude.thinking-first', { thinking: BUDGET, ...loop([call()]) }, THOUGHT_LOOP],
  ['claude.signature', loop([thought(''), call()]), loop([thought('any'), call()])],
  ['claude.signature', { signed: true, ...loop([thought(sign('google', 1, 'Hm.')), call()]) }, THOUGHT_LOOP],
  ['claude.signature', { signed: true, ...loop([thought(SIGNATURE, 'Ah.'), call()]) }, THOUGHT_LOOP],
  [
    'claude.bound-thinking',
    { signed: true, model: OPUS, system: 'New', ...THOUGHT_LOOP },
    { system: undefined },
  ],
  [
    'claude.bound-thinking',
    { signed: true, model: OPUS, tools: [tool()], ...THOUGHT_LOOP },
    { model: 'claude-opus-5' },
  ],
  [
    'claude.bound-thinking',
    { signed: true, model: OPUS, system: 'New', ...THOUGHT_LOOP },
    {
      ...beta('thinking-binding-controls-2026-08-01'),
      thinking: { type: 'adaptive', block_binding: { prefix_mismatch_behavior: 'drop_block' } },
    },
  ],
  [
    'claude.mark-count',
    { system: many(5, () => text('A', MARK)) },
    { system: many(4, () => text('A', MARK)) },
  ],
  [
    'claude.mark-order',
    { tools: [tool('rain', MARK)], system: [text('A', HOUR)] },
    { tools: [tool('rain', HOUR)], system: [text('A', MARK)] },
  ],
  [
    'claude.mark-in-result',
    loop([call()], [result('a', { content: [text('Wet', MARK)] })]),
    loop([call()], [result('a', { content: [text('Wet')], ...MARK })]),
  ],
  [
    'claude.mark-on-deferred',
    { tools: [tool(), tool('sun', { defer_loading: true, ...MARK })] },
    { tools: [tool('rain', MARK), tool('sun', { defer_loading: true })] },
  ],
]);
