// Takes a request as far as a provider's door, with no server: Keel words it, and the provider's rules judge it.
import { expect } from 'vitest';
import { SHIPPED_CATALOGUE } from '../../../apps/api/src/budgets/catalogue/catalogue.js';
import { NO_USAGE } from '../../../apps/api/src/budgets/prices.js';
import { anthropicMessages } from '../../../apps/api/src/models/providers/anthropic/messages.js';
import { withBetas } from '../../../apps/api/src/models/providers/caller-headers.js';
import { KINDS } from '../../../apps/api/src/models/providers/endpoints/kinds.js';
import { geminiGenerate } from '../../../apps/api/src/models/providers/gemini/generate.js';
import { openAiChat } from '../../../apps/api/src/models/providers/openai/chat.js';
import { openAiResponses } from '../../../apps/api/src/models/providers/openai/responses.js';
import { SseSplitter } from '../../../apps/api/src/models/providers/sse.js';
import { writeExact } from '../../../apps/api/src/models/translation/exact-json.js';
import { JsonDocument } from '../../../apps/api/src/platform/http/json-document.js';
import { attemptAt } from '../../../apps/api/src/surfaces/compatible/attempt.js';
import { refusalOf } from '../strict/index.js';

export const [chat, responses, anthropic, gemini] = [
  openAiChat,
  openAiResponses,
  anthropicMessages,
  geminiGenerate,
];

/** A model that is asked in each protocol. */
export const CHAT = 'openai/gpt-4o-mini';
export const RESPONSES = 'openai/gpt-5-codex';
export const CLAUDE = 'anthropic/claude-haiku-4-5';
export const GEMINI = 'google/gemini-2.5-flash';
export const CONVERSE = 'bedrock/us.anthropic.claude-haiku-4-5-20251001-v1:0';

export const HI = { role: 'user', content: 'Hi' };
const BASES = new Map([
  [chat, { messages: [HI] }],
  [responses, { input: 'Hi' }],
  [anthropic, { messages: [HI], max_tokens: 9000 }],
  [gemini, { contents: [{ parts: [{ text: 'Hi' }] }] }],
]);

const PROVIDERS = new Map();
for (const [name, kind] of KINDS)
  PROVIDERS.set(name, { name, ...(await kind.reach({ raw_key: 'key', region: 'us-east-1' })) });

/** @param target `provider/model` */
export function word(from, target, fields = {}, callerHeaders = {}) {
  const [name, model] = target.split(/\/(.*)/);
  const provider = PROVIDERS.get(name);
  const given = JsonDocument.parse(writeExact({ ...BASES.get(from), ...fields }));
  const attempt = attemptAt(provider, model, SHIPPED_CATALOGUE.lookUp(name, model).facts, from, given);
  const { protocol, payload } = attempt;
  const { value: body } = protocol.govern(payload, { model, outputCap: undefined });
  const headers = provider.headers(withBetas(callerHeaders, protocol.betas?.(payload.value)));
  return {
    ...attempt,
    body,
    isUntouched: payload === given,
    get refusal() {
      return refusalOf({ protocol: protocol.name, provider: name, model, body, headers });
    },
    /** The caller's reply, for the provider's. */
    answer: (json) =>
      JSON.parse(
        attempt.translator.reply({
          status: 200,
          headers: {},
          json,
          body: Buffer.from(JSON.stringify(json)),
          usage: NO_USAGE,
        }).body,
      ),
    /** The caller's events, for the provider's. */
    stream(events) {
      const writer = attempt.translator.stream();
      const texts = events.map((json) => writer.frame({ json, data: JSON.stringify(json) }));
      const text = texts.join('') + writer.end({ state: 'complete', usage: NO_USAGE });
      return new SseSplitter().push(Buffer.from(text)).flatMap(({ json }) => json ?? []);
    },
  };
}

/** The same, for a request that the provider must take. */
export function send(...given) {
  const worded = word(...given);
  expect(worded.refusal, JSON.stringify(worded.body)).toBeUndefined();
  return worded;
}

export const tool = (name = 'f', parameters = undefined) => ({
  type: 'function',
  function: { name, parameters },
});
export const call = (id, name = 'f', given = '{}') => ({
  id,
  type: 'function',
  function: { name, arguments: given },
});
export const calling = (...tool_calls) => ({ role: 'assistant', content: null, tool_calls });
export const result = (tool_call_id, content = 'Done') => ({ role: 'tool', tool_call_id, content });
export const saying = (...content) => ({ messages: [{ role: 'user', content }] });
export const text = (said, more = {}) => ({ type: 'text', text: said, ...more });
