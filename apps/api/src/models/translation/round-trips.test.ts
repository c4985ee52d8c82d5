import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { factsFrom } from '../../budgets/catalogue/facts.js';
import { NO_USAGE } from '../../budgets/prices.js';
import { JsonDocument } from '../../platform/http/json-document.js';
import { anthropicMessages } from '../providers/anthropic/messages.js';
import { geminiGenerate } from '../providers/gemini/generate.js';
import { openAiChat } from '../providers/openai/chat.js';
import { openAiResponses } from '../providers/openai/responses.js';
import { SseSplitter } from '../providers/sse.js';
import { anthropicCodec } from './anthropic/codec.js';
import { Assembler } from './assembler.js';
import { converseCodec } from './bedrock/codec.js';
import { parseExact, writeExact } from './exact-json.js';
import { Fields } from './fields.js';
import { fitTurns } from './fit/turns.js';
import { geminiCodec } from './gemini/codec.js';
import { translateGeneration } from './generation.js';
import { chatCodec } from './openai-chat/codec.js';
import { responsesCodec } from './openai-responses/codec.js';

/** A model that takes all that a protocol can say. */
const facts = factsFrom({ signed_calls: false });

const SEEDED = { seed: 20_261_220, numRuns: 60 };
const HEAD = { id: 'id', model: 'm', created: 1 };
const USAGE = { ...NO_USAGE, input: 7, cache_read: 3, output: 5 };

const SPEAKERS = [
  { protocol: openAiChat, codec: chatCodec },
  { protocol: openAiResponses, codec: responsesCodec },
  { protocol: anthropicMessages, codec: anthropicCodec },
  { protocol: geminiGenerate, codec: geminiCodec },
];

const text = fc
  .string({ unit: 'grapheme', minLength: 1, maxLength: 12 })
  .filter((text) => /\S/.test(text))
  .map((text) => ({ type: 'text', text }));
const name = fc.stringMatching(/^[a-z][a-z_]{0,8}$/);
/** Keys that a careless translator would take for its own. */
const key = fc.oneof(
  name,
  fc.constantFrom('type', '$schema', 'additionalProperties', 'nullable', 'cache_control', '__proto__'),
);
const value = fc.oneof(
  fc.string({ unit: 'grapheme' }),
  fc.integer(),
  fc.boolean(),
  fc.constant(null),
  fc.bigInt(2n ** 53n, 2n ** 64n),
);
const object = (of) =>
  fc.uniqueArray(fc.tuple(key, of), { selector: ([each]) => each, maxLength: 3 }).map(Object.fromEntries);
const schema = object(fc.constant({ type: 'integer', exclusiveMinimum: 0 })).map((properties) => ({
  type: 'object',
  properties,
}));
/** One that every provider can enforce as it is. */
const closedSchema = object(fc.constant({ type: 'integer' })).map((properties) => ({
  type: 'object',
  properties,
  additionalProperties: false,
}));
const image = fc.record({
  type: fc.constant('media'),
  kind: fc.constant('image'),
  source: fc.record({
    mediaType: fc.constantFrom('image/png', 'image/webp'),
    base64: fc.base64String({ minLength: 4 }),
  }),
});
const calls = fc.array(
  fc.record({ name, arguments: object(fc.oneof(value, object(value))).map(writeExact), result: text }),
  { maxLength: 3 },
);

/** Whatever all four protocols can say. */
const prompts = fc
  .record({
    system: fc.array(text, { maxLength: 1 }),
    opening: fc.array(fc.oneof(text, image), { minLength: 1, maxLength: 3 }),
    exchanges: fc.array(fc.record({ said: text, calls, reply: text }), { maxLength: 3 }),
    tools: fc.uniqueArray(
      fc.record({ name, description: name, parameters: schema, strict: fc.constant(false) }),
      {
        selector: (tool) => tool.name,
        minLength: 1,
        maxLength: 3,
      },
    ),
    toolChoice: fc.constantFrom(undefined, 'auto', 'none', 'required', 'first'),
    outputSchema: fc.option(fc.record({ schema: closedSchema, strict: fc.constant(false) }), {
      nil: undefined,
    }),
    maxOutputTokens: fc.integer({ min: 16, max: 100_000 }),
    temperature: fc.constantFrom(undefined, 0, 0.7),
    topP: fc.constantFrom(undefined, 0.9),
  })
  .map(({ system, opening, exchanges, toolChoice, ...settings }) => {
    const later = exchanges.flatMap(({ said, calls, reply }, turn) => {
      const made = calls.map(({ result, ...call }, index) => ({
        type: 'tool_call',
        id: `call_${turn}_${index}`,
        ...call,
      }));
      const results = made.map(({ id }, index) => ({
        type: 'tool_result',
        callId: id,
        content: [calls[index].result],
        failed: false,
      }));
      return [
        { role: 'assistant', parts: [said, ...made] },
        { role: 'user', parts: [...results, reply] },
      ];
    });
    const turns = [
      ...system.map((part) => ({ role: 'system', parts: [part] })),
      { role: 'user', parts: opening },
      ...later,
    ];
    return {
      ...settings,
      turns,
      toolChoice: toolChoice === 'first' ? { name: settings.tools[0].name } : toolChoice,
    };
  });

function read({ codec }, payload, provider = codec) {
  const { result } = Fields.readAll(parseExact(payload), codec.readRequest, codec.spelling);
  return { ...result, turns: fitTurns(result.turns, provider, { model: 'any', facts }) };
}

/** Leaves out where a part stood, what is cached, and the defaults that OpenAI's protocols must spell out. */
function meaning({ outputSchema, expectsCaching, ...prompt }) {
  const plain = ({ at, detail, cache, ...part }) => part;
  const turns = prompt.turns.map(({ role, parts }) => ({ role, parts: parts.map(plain) }));
  return { ...prompt, turns, schema: outputSchema?.schema };
}

const hop = (payload, from, to) =>
  translateGeneration(JsonDocument.parse(payload), {
    from: from.protocol,
    to: to.protocol,
    model: 'any',
    facts,
  }).payload.text;

it('a request means the same after any chain of translations', () => {
  const chains = fc.array(fc.constantFrom(...SPEAKERS), { minLength: 2, maxLength: 5 });
  fc.assert(
    fc.property(prompts, chains, (prompt, [first, ...rest]) => {
      let [payload, speaker] = [writeExact(first.codec.writeRequest(prompt, 'any', facts)), first];
      for (const next of rest) [payload, speaker] = [hop(payload, speaker, next), next];

      expect(meaning(read(speaker, payload))).toEqual(meaning(prompt));
    }),
    { ...SEEDED, numRuns: 150 },
  );
});

it('inspection recognises all that translation writes', () => {
  const speaker = fc.constantFrom(...SPEAKERS);
  fc.assert(
    fc.property(prompts, speaker, speaker, (prompt, from, to) => {
      const payload = hop(writeExact(from.codec.writeRequest(prompt, 'any', facts)), from, to);

      expect(to.protocol.inspect(JsonDocument.parse(payload), []).contents?.unknown ?? []).toEqual([]);
    }),
    SEEDED,
  );
});

/** Every object and list in a value, each with one of its keys. */
function slotsIn(value) {
  if (typeof value !== 'object' || value === null) return [];
  return Object.keys(value).flatMap((key) => [[value, key], ...slotsIn(value[key])]);
}

it('a request with any one value spoilt is translated, or refused with a 400', () => {
  const spoilt = fc.constantFrom(null, '', 'x', -1, 2n ** 64n, true, [], [null], [[]], {}, { toString: 1 }, [
    { toString: 1 },
  ]);
  const speaker = fc.constantFrom(...SPEAKERS);
  const statuses = new Set();
  fc.assert(
    fc.property(prompts, speaker, speaker, spoilt, (prompt, from, to, value) => {
      const request = parseExact(writeExact(from.codec.writeRequest(prompt, 'any', facts)));
      for (const [parent, key] of slotsIn(request)) {
        const kept = parent[key];
        parent[key] = value;
        try {
          hop(writeExact(request), from, to);
          statuses.add(200);
        } catch (error) {
          statuses.add(error.status ?? error);
        }
        parent[key] = kept;
      }
    }),
    { ...SEEDED, numRuns: 30 },
  );

  expect(statuses).toEqual(new Set([200, 400]));
});

const seal = fc.record({ issuer: fc.constant('bedrock'), signature: fc.base64String({ minLength: 4 }) });

/** A reply, and its events with every text cut in two and the arguments of its calls interleaved. */
const replies = fc
  .record({
    thought: text,
    hidden: fc.boolean(),
    seal,
    said: text,
    calls,
    cut: fc.nat(20),
    cutShort: fc.boolean(),
  })
  .map(({ thought, hidden, seal, said, calls, cut, cutShort }) => {
    const halves = (whole) => [[...whole].slice(0, cut).join(''), [...whole].slice(cut).join('')];
    const reasoning = { type: 'reasoning', text: hidden ? '' : thought.text, seal };
    const made = calls.map(({ result, ...call }, key) => ({ type: 'tool_call', id: `call_${key}`, ...call }));
    const events = [
      ...halves(reasoning.text).map((text) => ({ type: 'reasoning', text })),
      { type: 'seal', seal },
      ...halves(said.text).map((text) => ({ type: 'text', text })),
      ...made.map(({ id, name }, key) => ({ type: 'call', key, id, name })),
      ...[0, 1].flatMap((half) =>
        made.map((call, key) => ({ type: 'arguments', key, text: halves(call.arguments)[half] })),
      ),
      { type: 'stop', reason: cutShort ? 'length' : 'end' },
    ];
    return {
      events,
      reasoning,
      said,
      made,
      stopReason: cutShort ? 'length' : made.length > 0 ? 'tool_calls' : 'end',
    };
  });

function assemble(codec, events, writer = undefined) {
  const assembler = new Assembler(codec.seals, writer);
  const opening = (writer?.start() ?? '') + assembler.add(events);
  const { written, answer } = assembler.finish(USAGE);
  expect(assembler.fault).toBeUndefined();
  return { answer, stream: opening + written + (writer?.end(answer) ?? '') };
}

/** How a client of each protocol puts a reply into its next request. */
const ECHOES = {
  'openai-chat': (reply) => ({ messages: [reply.choices[0].message] }),
  'openai-responses': (reply) => ({ input: reply.output }),
  anthropic: ({ role, content }) => ({ messages: [{ role, content }] }),
  gemini: (reply) => ({ contents: [reply.candidates[0].content] }),
};

describe.each(SPEAKERS)('a reply in $protocol.name', (speaker) => {
  const { codec } = speaker;

  it('says the same streamed as whole, however its events were cut and interleaved', () => {
    const visible = ({ parts, stopReason }) => ({
      stopReason,
      parts: parts.map(({ seal, reasoning, id, ...part }) => ({
        ...part,
        ...(id && { id: id.split('__')[0] }),
      })),
    });
    fc.assert(
      fc.property(replies, ({ events, reasoning, said, made, stopReason }) => {
        const { answer, stream } = assemble(codec, events, codec.writeStream(HEAD, {}));
        const readEvent = codec.readStream();
        const frames = new SseSplitter().push(Buffer.from(stream));
        const streamed = assemble(
          codec,
          frames.flatMap(({ data }) => readEvent(parseExact(data) ?? {})),
        ).answer;
        const whole = assemble(
          codec,
          codec.readReply(parseExact(writeExact(codec.writeReply(answer, HEAD, {})))),
        ).answer;

        const expected = visible({
          parts: [...(reasoning.text || codec.seals === 'blocks' ? [reasoning] : []), said, ...made],
          stopReason,
        });
        expect(visible(streamed)).toEqual(expected);
        expect(visible(whole)).toEqual(expected);
      }),
      SEEDED,
    );
  });

  it('brings signed reasoning back with its calls, to its issuer and to nobody else', () => {
    fc.assert(
      fc.property(replies, ({ events, reasoning, said, made }) => {
        fc.pre(made.length > 0);
        const reply = codec.writeReply(assemble(codec, events).answer, HEAD, {});
        const echoed = writeExact(ECHOES[codec.issuer](reply));

        expect(read(speaker, echoed, converseCodec).turns.slice(1)).toEqual([
          { role: 'assistant', parts: [reasoning, said, ...made] },
        ]);
        expect(read(speaker, echoed, geminiCodec).turns.slice(1)).toEqual([
          { role: 'assistant', parts: [said, ...made] },
        ]);
      }),
      SEEDED,
    );
  });
});
