import { z } from 'zod';
import type { JsonObject } from '#evidence';
import type { JsonDocument } from '../../../platform/http/json-document.js';
import { shortText } from '../../../platform/http/validation.js';
import { openAiDialect } from '../dialects.js';
import { survey } from '../inspection/survey.js';
import { clampCaps, largestCap, messageList, readFields, streamFlag, tokenCap } from '../payload-fields.js';
import type { Protocol } from '../protocol.js';
import { objectAt, objectsAt, textAt } from '../reply-fields.js';
import { sseEvent } from '../sse.js';
import { chatCounting } from './chat-counting.js';
import { ChatReader } from './chat-reply.js';
import { CHAT_REQUEST } from './chat-request.js';

const governedFields = z.object({
  messages: messageList,
  stream: streamFlag,
  n: z.int().min(1).max(128).nullish(),
  max_tokens: tokenCap,
  max_completion_tokens: tokenCap,
  service_tier: shortText.nullish(),
  /** The fallbacks of routers that speak this protocol. */
  models: z.array(shortText).max(16).nullish(),
});

/** The change that makes a stream report its usage, if it needs one. */
export function askingForUsage(payload: JsonDocument): JsonObject | undefined {
  const { stream, stream_options } = payload.value;
  if (stream !== true || objectAt(stream_options).include_usage === true) return undefined;
  const usage = { include_usage: true };
  return { stream_options: payload.child('stream_options')?.with(usage) ?? usage };
}

function chatProtocol(capFields: readonly [inserted: string, other: string]): Protocol {
  return {
    name: 'openai.chat',
    dialect: openAiDialect,
    path: () => '/chat/completions',

    inspect({ value }) {
      const fields = readFields(governedFields, value);
      return {
        operation: 'generate.text',
        stream: fields.stream ?? false,
        outputCap: largestCap([fields.max_tokens, fields.max_completion_tokens]),
        choices: fields.n ?? 1,
        ...survey(value, CHAT_REQUEST),
      };
    },

    govern: (payload, { model, outputCap }) =>
      payload.with({ model, ...clampCaps(payload.value, capFields, outputCap), ...askingForUsage(payload) }),

    readReply: (reply, payload) => new ChatReader(payload?.value ?? {}).factsOf(reply),

    readOutput(reply) {
      const messages = objectsAt(reply.choices).map(({ message }) => objectAt(message));
      return {
        texts: messages.map(({ content, refusal }) => textAt(content ?? refusal)),
        toolCalls: objectsAt(messages[0]?.tool_calls).map((call) => {
          const { name, arguments: given, input } = objectAt(call.function ?? call.custom);
          return { id: textAt(call.id), name: textAt(name), arguments: textAt(given ?? input) };
        }),
      };
    },

    streaming: {
      reader: ({ value }) => new ChatReader(value),
      errorFrame: (error) => sseEvent(openAiDialect(error)),
    },
  };
}

const chat = chatProtocol(['max_completion_tokens', 'max_tokens']);

export const openAiChat: Protocol = { ...chat, counting: chatCounting(chat) };

/** For servers that copy the protocol, many of which ignore `max_completion_tokens`. */
export const compatibleChat = chatProtocol(['max_tokens', 'max_completion_tokens']);
