import { z } from 'zod';
import type { JsonObject } from '#evidence';
import { shortText } from '../../../platform/http/validation.js';
import { anthropicDialect } from '../dialects.js';
import { survey } from '../inspection/survey.js';
import {
  clampCaps,
  largestCap,
  messageList,
  readFields,
  streamFlag,
  tokenCapOrZero,
} from '../payload-fields.js';
import type { Protocol } from '../protocol.js';
import { count, objectAt, objectsAt, textAt } from '../reply-fields.js';
import { sseEvent } from '../sse.js';
import { betasFor } from './betas.js';
import { messagesCounting } from './count-tokens.js';
import { MessagesReader } from './reply.js';
import { MESSAGES_REQUEST } from './request.js';

const MIN_THINKING_TOKENS = 1024;

const governedFields = z.object({
  messages: messageList,
  stream: streamFlag,
  max_tokens: tokenCapOrZero.unwrap().unwrap(),
  fallbacks: z
    .array(z.object({ model: shortText, max_tokens: tokenCapOrZero }), {
      error: 'expected a list of models, so that policy can judge each of them',
    })
    .max(16)
    .nullish(),
});

/** The change that keeps a thinking budget below the cap, since the provider refuses one that reaches it. */
export function fitThinking(target: JsonObject, outputCap: number): JsonObject {
  const thinking = objectAt(target.thinking);
  if (count(thinking.budget_tokens) < Math.max(1, outputCap)) return {};
  const fits = outputCap > MIN_THINKING_TOKENS;
  return { thinking: fits ? { ...thinking, budget_tokens: outputCap - 1 } : { type: 'disabled' } };
}

/** Clamps the payload, or one of its fallbacks. */
const clamp = (target: JsonObject, outputCap: number): JsonObject => ({
  ...clampCaps(target, ['max_tokens'], outputCap),
  ...fitThinking(target, outputCap),
});

export const anthropicMessages: Protocol = {
  name: 'anthropic.messages',
  dialect: anthropicDialect,
  path: () => '/v1/messages',
  betas: betasFor,

  inspect({ value }) {
    const { stream, max_tokens, fallbacks } = readFields(governedFields, value);
    return {
      operation: 'generate.text',
      stream: stream ?? false,
      outputCap: largestCap([max_tokens, ...(fallbacks ?? []).map((each) => each.max_tokens)]),
      choices: 1,
      stores: value.thread != null,
      ...survey(value, MESSAGES_REQUEST),
    };
  },

  govern(payload, { model, outputCap }) {
    if (outputCap === undefined) return payload.with({ model });
    const changes: JsonObject = { model, ...clamp(payload.value, outputCap) };
    const fallbacks = objectsAt(payload.value.fallbacks);
    if (fallbacks.length > 0) {
      const { max_tokens } = payload.value;
      changes.fallbacks = fallbacks.map((each) => ({
        ...each,
        ...clamp({ ...each, max_tokens: each.max_tokens ?? max_tokens }, outputCap),
      }));
    }
    return payload.with(changes);
  },

  counting: messagesCounting,
  readReply: (reply, payload) => new MessagesReader(payload?.value ?? {}).factsOf(reply),

  readOutput(reply) {
    const blocks = objectsAt(reply.content);
    return {
      texts: [blocks.map(({ text }) => textAt(text)).join('')],
      toolCalls: blocks
        .filter(({ type }) => type === 'tool_use')
        .map(({ id, name, input }) => ({
          id: textAt(id),
          name: textAt(name),
          arguments: JSON.stringify(input ?? {}),
        })),
    };
  },

  streaming: {
    reader: ({ value }) => new MessagesReader(value),
    errorFrame: (error) => sseEvent(anthropicDialect(error), 'error'),
  },
};
