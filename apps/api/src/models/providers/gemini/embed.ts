import { z } from 'zod';
import { isJsonObject, type JsonObject } from '#evidence';
import { googleDialect } from '../dialects.js';
import { survey } from '../inspection/survey.js';
import { noStream, present, readFields } from '../payload-fields.js';
import { NOTHING_READ, type PayloadFacts, type Protocol, type ReplyFacts } from '../protocol.js';
import { count, numbersAt, objectAt, objectsAt } from '../reply-fields.js';
import { modelPath } from './model-path.js';
import { bucketsOf } from './reply.js';
import { BATCH_EMBED_REQUEST, EMBED_REQUEST } from './request.js';

const FACTS: PayloadFacts = { operation: 'embed.text', stream: false, outputCap: 0, choices: 1 };

const singleFields = z.object({ content: present(isJsonObject, 'expected an object'), stream: noStream });
const batchFields = z.object({
  requests: present(
    (value) => Array.isArray(value) && value.every(isJsonObject),
    'expected a list of requests',
  ),
  stream: noStream,
});

function readReply(reply: JsonObject): ReplyFacts {
  const usage = objectAt(reply.usageMetadata);
  return { ...NOTHING_READ, usage: count(usage.promptTokenCount) > 0 ? bucketsOf(usage) : null };
}

export const geminiEmbed: Protocol = {
  name: 'gemini.embed',
  dialect: googleDialect,
  path: (model) => modelPath(model, 'embedContent'),

  inspect({ value }) {
    readFields(singleFields, value);
    return { ...FACTS, ...survey(value, EMBED_REQUEST) };
  },

  govern: (payload) => payload.with({ model: undefined, stream: undefined }),
  readReply,
  readOutput: (reply) => ({ embeddings: [numbersAt(objectAt(reply.embedding).values)] }),
};

export const geminiBatchEmbed: Protocol = {
  name: 'gemini.batch_embed',
  dialect: googleDialect,
  path: (model) => modelPath(model, 'batchEmbedContents'),

  inspect({ value }) {
    readFields(batchFields, value);
    return { ...FACTS, ...survey(value, BATCH_EMBED_REQUEST) };
  },

  // Each request names a model too, which must be the one that was judged.
  govern: (payload, { model }) =>
    payload.with({
      model: undefined,
      stream: undefined,
      requests: objectsAt(payload.value.requests).map((request) => ({
        ...request,
        model: `models/${model}`,
      })),
    }),
  readReply,
  readOutput: (reply) => ({ embeddings: objectsAt(reply.embeddings).map(({ values }) => numbersAt(values)) }),
};
