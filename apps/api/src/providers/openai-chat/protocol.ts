import { z } from 'zod';
import { isJsonObject, type JsonObject } from '#evidence';
import { NO_USAGE, type Usage } from '../../budgets/prices.js';
import { parseInput } from '../../platform/http/validation.js';
import type { Protocol, StreamReader } from '../protocol.js';
import { count, objectAt, objectsAt, parseReply, textAt } from '../reply-fields.js';

const CAP_FIELDS = ['max_tokens', 'max_completion_tokens'] as const;

/** Only the fields that governance reads. Everything else passes through unjudged. */
const governedFields = z.object({
  messages: z
    .custom((value) => Array.isArray(value), { error: 'expected a list of messages' })
    .transform(() => true),
  stream: z.boolean().nullish(),
  n: z.int().min(1).max(128).nullish(),
  max_tokens: z.int().min(1).nullish(),
  max_completion_tokens: z.int().min(1).nullish(),
});

function readUsage(reply: JsonObject): Usage | null {
  if (!isJsonObject(reply.usage)) return null;
  // Cached tokens are reported inside prompt_tokens.
  const prompt = count(reply.usage.prompt_tokens);
  const cache_read = Math.min(prompt, count(objectAt(reply.usage.prompt_tokens_details).cached_tokens));
  return {
    ...NO_USAGE,
    input: prompt - cache_read,
    cache_read,
    output: count(reply.usage.completion_tokens),
  };
}

export const openAiChat: Protocol = {
  path: '/chat/completions',

  inspect(payload) {
    const fields = parseInput(governedFields, payload.value);
    const caps = CAP_FIELDS.flatMap((field) => fields[field] ?? []);
    return {
      operation: 'generate.text',
      stream: fields.stream ?? false,
      outputCap: caps.length > 0 ? Math.max(...caps) : null,
      choices: fields.n ?? 1,
    };
  },

  govern(payload, { model, outputCap }) {
    const changes: JsonObject = { model };
    if (outputCap !== undefined) {
      const given = CAP_FIELDS.filter((field) => payload.value[field] != null);
      for (const field of given) changes[field] = Math.min(Number(payload.value[field]), outputCap);
      if (given.length === 0) changes.max_completion_tokens = outputCap;
    }
    if (payload.value.stream === true) {
      changes.stream_options = payload.child('stream_options')?.with({ include_usage: true }) ?? {
        include_usage: true,
      };
    }
    return payload.with(changes);
  },

  readReply(reply) {
    const text = textAt(objectAt(objectsAt(reply.choices)[0]?.message).content);
    return { id: textAt(reply.id) || null, usage: readUsage(reply), outputCharacters: text.length, text };
  },

  readStream(payload) {
    const callerWantsUsage = objectAt(payload.value.stream_options).include_usage === true;
    const reader: StreamReader = {
      id: null,
      usage: null,
      outputCharacters: 0,
      state: 'open',
      read({ data }) {
        if (data === '[DONE]' && reader.state === 'open') reader.state = 'complete';
        const chunk = parseReply(data) ?? {};
        if (chunk.error != null) reader.state = 'failed';
        const usage = readUsage(chunk);
        const choices = objectsAt(chunk.choices);
        reader.id ??= textAt(chunk.id) || null;
        reader.usage = usage ?? reader.usage;
        for (const { delta } of choices) reader.outputCharacters += textAt(objectAt(delta).content).length;
        return callerWantsUsage || !usage || choices.length > 0;
      },
    };
    return reader;
  },

  errorFrame: (code, message) =>
    `data: ${JSON.stringify({ error: { message, type: 'server_error', param: null, code } })}\n\n`,
};
