import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { protocolAt } from '../../../../../test/support/answers.js';
import { SYNTAX, damaged, mistyped, outcomesOf } from '../../../../../test/support/damage.js';
import { SHIPPED_CATALOGUE } from '../../budgets/catalogue/catalogue.js';
import { NO_USAGE } from '../../budgets/prices.js';
import { JsonDocument } from '../../platform/http/json-document.js';
import { translateGeneration } from '../translation/generation.js';
import { packCallId, unpackCallId } from '../translation/seals.js';
import { anthropicMessages } from './anthropic/messages.js';
import { bedrockConverse } from './bedrock/converse.js';
import { geminiGenerate } from './gemini/generate.js';
import { openAiChat } from './openai/chat.js';
import { openAiResponses } from './openai/responses.js';
import { SseSplitter } from './sse.js';

const SCRIPT = { text: ['Hello'], toolCalls: [{ id: 'call_1', name: 'look', arguments: { at: 'sea' } }] };

function standIn(protocol) {
  const call = {
    url: protocol.path('m', false),
    json: { model: 'm', stream_options: { include_usage: true } },
  };
  const { whole, frames } = protocolAt(call);
  const events = new SseSplitter().push(Buffer.from(frames(call, SCRIPT).join('')));
  return { protocol, whole: whole(call, SCRIPT), events: events.map(({ event, json }) => [event, json]) };
}

const toolUse = { toolUseId: 'call_1', name: 'look' };
const usage = { inputTokens: 9, outputTokens: 3, cacheDetails: [{ ttl: '1h', inputTokens: 2 }] };
const CONVERSE = {
  protocol: bedrockConverse,
  whole: {
    output: { message: { content: [{ text: 'Hello' }, { toolUse: { ...toolUse, input: {} } }] } },
    stopReason: 'tool_use',
    usage,
  },
  events: [
    ['contentBlockDelta', { contentBlockIndex: 0, delta: { text: 'Hello' } }],
    ['contentBlockStart', { contentBlockIndex: 1, start: { toolUse } }],
    ['contentBlockDelta', { contentBlockIndex: 1, delta: { toolUse: { input: '{}' } } }],
    ['messageStop', { stopReason: 'tool_use' }],
    ['metadata', { usage }],
  ],
};

const messages = [{ role: 'user', content: 'Hi' }];
const callers = fc.constantFrom(
  [openAiChat, { messages }],
  [openAiResponses, { input: 'Hi' }],
  [anthropicMessages, { messages, max_tokens: 9 }],
  [geminiGenerate, { contents: [{ parts: [{ text: 'Hi' }] }] }],
);
const translation = ([from, request], to, stream) =>
  translateGeneration(JsonDocument.of({ ...request, stream }), {
    from,
    to,
    model: 'm',
    facts: SHIPPED_CATALOGUE.lookUp('any', 'm').facts,
  });

function expectCountable({ usage, outputCharacters }) {
  const counts = [outputCharacters, ...Object.values(usage ?? {})];
  expect(counts.filter((count) => !(Number.isInteger(count) && count >= 0))).toEqual([]);
}

describe.each([...[openAiChat, openAiResponses, anthropicMessages, geminiGenerate].map(standIn), CONVERSE])(
  'with any one value spoilt, a reply in $protocol.name gives whole counts and is translated',
  ({ protocol, whole, events }) => {
    test('when it comes at once', async () => {
      const outcomes = await outcomesOf(fc.tuple(damaged(whole), callers), 150, ([data, caller]) => {
        const json = JSON.parse(data);
        expectCountable(protocol.readReply(json));
        protocol.readOutput(json, { mediaType: 'application/json', body: Buffer.from(data) });
        const { text, error } = translation(caller, protocol, false).reply({ data, json }, NO_USAGE);
        return error ? 'fault' : typeof JSON.parse(text);
      });
      expect(outcomes).toContain('object');
    });

    test('when it is streamed', async () => {
      const streams = damaged(events.map(([, json]) => json));
      const outcomes = await outcomesOf(fc.tuple(streams, callers), 150, ([stream, caller]) => {
        const reader = protocol.streaming.reader(JsonDocument.of({}));
        const translating = translation(caller, protocol, true).stream();
        for (const [index, value] of JSON.parse(stream).entries()) {
          const json = value?.constructor === Object ? value : {};
          const frame = { event: events[index][0], data: JSON.stringify(value), json };
          reader.read(frame);
          expect(reader.textOf(frame)).toBeTypeOf('string');
          if (translating.push(frame).error) return 'fault';
        }
        expectCountable(reader);
        return translating.end(NO_USAGE).error ? 'fault' : 'translated';
      });
      expect(outcomes).toContain('translated');
    });
  },
);

test('a call id whose packed reasoning a client has damaged keeps its id', async () => {
  const reasoning = [{ type: 'reasoning', text: 'Hm.', seal: { issuer: 'gemini', signature: 'c2ln' } }];
  const packed = packCallId('call_1', reasoning);
  const intact = packed.indexOf('__') + 10;
  const outcomes = await outcomesOf(mistyped(packed.slice(intact), [...SYNTAX, ...'Aa0=']), 300, (rest) => {
    const { id, reasoning: kept } = unpackCallId(packed.slice(0, intact) + rest);
    expect(id).toBe('call_1');
    return kept.length;
  });
  expect(outcomes).toEqual([0, 1]);
});
