import fc from 'fast-check';
import { expect, it } from 'vitest';
import { factsFrom } from '../../../apps/api/src/budgets/catalogue/facts.js';
import { anthropicCodec } from '../../../apps/api/src/models/translation/anthropic/codec.js';
import { geminiCodec } from '../../../apps/api/src/models/translation/gemini/codec.js';
import { EFFORTS } from '../../../apps/api/src/models/translation/neutral.js';
import { chatCodec } from '../../../apps/api/src/models/translation/openai-chat/codec.js';
import { responsesCodec } from '../../../apps/api/src/models/translation/openai-responses/codec.js';
import { anthropic, chat, gemini, responses, word } from './send.js';

const SEEDED = { seed: 20_261_224, numRuns: 25 };

const models = (provider, names) => names.split(/\s+/).map((name) => `${provider}/${name}`);
const TARGETS = [
  ...models(
    'openai',
    `gpt-4o-mini gpt-4.1 o3 o4-mini gpt-5 gpt-5-pro gpt-5-chat-latest gpt-5.1 gpt-5.1-codex gpt-5.2
    gpt-5.3-codex gpt-5.4 gpt-5.4-pro gpt-5.5 gpt-6-luna gpt-6.3-astra`,
  ),
  ...models(
    'anthropic',
    `claude-sonnet-4-20250514 claude-opus-4-1 claude-haiku-4-5 claude-opus-4-5 claude-sonnet-4-6
    claude-opus-4-7 claude-opus-4-8 claude-sonnet-5 claude-opus-5 claude-haiku-5-5 claude-sonnet-5-5 claude-opus-5-6`,
  ),
  ...models(
    'google',
    `gemini-2.5-pro gemini-2.5-flash gemini-2.5-flash-lite gemini-3-pro-preview gemini-3-flash-preview
    gemini-3.1-pro-preview gemini-3.5-flash-lite gemini-3.8-flash`,
  ),
  ...models(
    'bedrock',
    'us.anthropic.claude-haiku-4-5-20251001-v1:0 global.anthropic.claude-opus-5-5 amazon.nova-pro-v1:0',
  ),
  ...[
    'azure/gpt-5.5',
    'mistral/mistral-large-latest',
    'deepseek/deepseek-v4-pro',
    'kimi/kimi-k2.5',
    'xai/grok-4.3',
  ],
  'openrouter/anthropic/claude-opus-5.5',
];

const CALLERS = [
  [chat, chatCodec],
  [responses, responsesCodec],
  [anthropic, anthropicCodec],
  [gemini, geminiCodec],
];

const maybe = (...values) => fc.constantFrom(undefined, ...values);
const textOf = (texts, cache) =>
  fc.record({ type: fc.constant('text'), text: fc.constantFrom(...texts), cache });
const object = (properties, more = {}) => ({ type: 'object', properties, ...more });
const CLOSED = object({ port: { type: 'string' } }, { required: ['port'], additionalProperties: false });
const ODD_SCHEMAS = [
  {},
  object({ days: { type: 'array', minItems: 2 }, at: { type: 'string', format: 'tide', minLength: 1 } }),
  { type: 'OBJECT', properties: { score: { type: 'INTEGER', minimum: 0 } } },
  { oneOf: [CLOSED, object({ sea: { oneOf: [{ type: 'string' }, { type: 'null' }] } })] },
  object({ next: { $ref: '#/$defs/node' } }, { $defs: { node: object({ next: { $ref: '#/$defs/node' } }) } }),
  object(Object.fromEntries(Array.from({ length: 15 }, (_, index) => [`p${index}`, { type: 'string' }]))),
  object({ tags: { type: 'object', additionalProperties: { type: 'string' } } }),
];

/** With `odd`, it also has what a caller writes only because its own provider takes it. */
function prompts(odd) {
  const cache = odd ? maybe(undefined, '5m', '1h') : maybe();
  const said = textOf(['Tides', 'Go on. ', ...(odd ? [' \n', ''] : [])], cache);
  const name = fc.constantFrom('tide', ...(odd ? ['mcp.sea:tide', '7seas', 'long_'.repeat(20)] : []));
  const schema = fc.constantFrom(CLOSED, ...(odd ? ODD_SCHEMAS : []));
  const id = fc.constantFrom('call_0', 'functions.rain:0', 'toolu_01A09q90qw90lq917835lq9', 'x'.repeat(90));
  const calls = fc.uniqueArray(
    fc.record({ id, name, failed: fc.boolean(), content: fc.array(said, { minLength: 1, maxLength: 2 }) }),
    { selector: (each) => each.id, maxLength: 2 },
  );
  const note = fc.array(said, { maxLength: odd ? 1 : 0 });
  return fc
    .record({
      system: fc.array(said, { maxLength: 2 }),
      opening: said,
      exchanges: fc.array(
        fc.record({ said, calls, before: note, reply: fc.array(said, { maxLength: 1 }), after: note }),
        {
          maxLength: 3,
        },
      ),
      prefill: note,
      tools: fc.uniqueArray(fc.record({ name, parameters: schema, strict: fc.boolean(), cache }), {
        selector: (each) => each.name,
        maxLength: 3,
      }),
      toolChoice: maybe('auto', 'required', 'first', ...(odd ? ['none'] : [])),
      oneCallAtATime: maybe(true),
      format: odd ? fc.oneof(maybe('json'), fc.record({ schema, strict: fc.boolean() })) : maybe(),
      thinking: maybe(
        ...EFFORTS.map((effort) => ({ effort, shown: true })),
        { budget: 50_000, shown: false },
        { shown: true },
      ),
      maxOutputTokens: maybe(1, 1024, 9000, 500_000),
      temperature: maybe(0, 1, 1.8),
      topP: maybe(0.5),
      topK: maybe(40),
      seed: maybe(7),
      frequencyPenalty: maybe(0.5),
      verbosity: maybe('low'),
      cacheKey: maybe('session'),
    })
    .map(({ system, opening, exchanges, prefill, format, toolChoice, oneCallAtATime, ...settings }) => {
      const later = exchanges.flatMap(({ said, calls, before, reply, after }) => [
        {
          role: 'assistant',
          parts: [said, ...calls.map(({ id, name }) => ({ type: 'tool_call', id, name, arguments: '{}' }))],
        },
        { role: 'system', parts: before },
        {
          role: 'user',
          parts: [
            ...calls.map(({ id, failed, content }) => ({ type: 'tool_result', callId: id, failed, content })),
            ...(calls.length > 0 ? reply : [said]),
          ],
        },
        { role: 'system', parts: after },
      ]);
      const turns = [
        { role: 'system', parts: system },
        { role: 'user', parts: [opening] },
        ...later,
        { role: 'assistant', parts: prefill },
      ];
      const [first] = settings.tools;
      return {
        ...settings,
        ...(first && {
          oneCallAtATime,
          toolChoice: toolChoice === 'first' ? { name: first.name } : toolChoice,
        }),
        ...(format === 'json' ? { jsonMode: true } : { outputSchema: format }),
        turns: turns.filter(({ parts }) => parts.length > 0),
      };
    });
}

/** Writes a prompt as it is, for no model in particular. Only Gemini has no role for a later system message. */
function written(codec, prompt) {
  const turns = prompt.turns.filter(
    ({ role }, index) => codec !== geminiCodec || role !== 'system' || index === 0,
  );
  return codec.writeRequest(
    { ...prompt, turns },
    'any',
    factsFrom({ thinking: prompt.thinking?.budget && 'budget' }),
  );
}

const speaks = (from, target) =>
  ({
    'openai.chat': !/^(anthropic|google|bedrock)\//.test(target),
    'openai.responses': /^(openai|azure|xai)\//.test(target),
    'anthropic.messages': target.startsWith('anthropic/'),
    'gemini.generate': target.startsWith('google/'),
  })[from.name];

function expectAllTaken(from, codec, odd) {
  const targets = TARGETS.filter((target) => speaks(from, target) !== odd);
  fc.assert(
    fc.property(prompts(odd), (prompt) => {
      const request = written(codec, prompt);
      const faults = targets.flatMap((target) => {
        const { refusal, protocol, payload } = word(from, target, request);
        const { unknown = [] } = protocol.inspect(payload, []).contents ?? {};
        return refusal || unknown.length > 0 ? { target, refusal, unknown } : [];
      });
      expect(faults.slice(0, 4), JSON.stringify(request)).toEqual([]);
    }),
    SEEDED,
  );
}

for (const [from, codec] of CALLERS) {
  it(`every model of another protocol takes any request in ${from.name}`, () =>
    expectAllTaken(from, codec, true));

  it(`every model that speaks ${from.name} takes any other's settings and history`, () =>
    expectAllTaken(from, codec, false));
}
