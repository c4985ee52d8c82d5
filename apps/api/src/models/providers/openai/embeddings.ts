import { z } from 'zod';
import { NO_USAGE } from '../../../budgets/prices.js';
import { openAiDialect } from '../dialects.js';
import { FREE, PLAIN, object } from '../inspection/shapes.js';
import { survey } from '../inspection/survey.js';
import { noStream, readFields, textOrList } from '../payload-fields.js';
import { NOTHING_READ, type Protocol } from '../protocol.js';
import { count, numbersAt, objectAt, objectsAt, textAt } from '../reply-fields.js';
import { statedCost } from '../stated-cost.js';

const governedFields = z.object({ input: textOrList, stream: noStream });

const REQUEST = object(
  'model stream dimensions encoding_format user input_type output_dimension output_dtype truncate truncate_prompt_tokens',
  // Text or tokens, or a list of either.
  { input: { scalar: true, items: PLAIN }, 'provider metadata': FREE },
);

function toVector(embedding: unknown): number[] {
  if (typeof embedding !== 'string') return numbersAt(embedding);
  const bytes = Buffer.from(embedding, 'base64');
  return Array.from({ length: bytes.length >> 2 }, (_, index) => bytes.readFloatLE(index * 4));
}

export const openAiEmbeddings: Protocol = {
  name: 'openai.embeddings',
  dialect: openAiDialect,
  path: () => '/embeddings',

  inspect({ value }) {
    readFields(governedFields, value);
    return { operation: 'embed.text', stream: false, outputCap: 0, choices: 1, ...survey(value, REQUEST) };
  },

  govern: (payload, { model }) => payload.with({ model }),

  readReply(reply) {
    const input = count(objectAt(reply.usage).prompt_tokens);
    const usage = input > 0 ? { ...NO_USAGE, input } : null;
    return {
      ...NOTHING_READ,
      model: textAt(reply.model) || null,
      usage,
      statedCostMicros: statedCost(reply.usage),
    };
  },

  readOutput: (reply) => ({ embeddings: objectsAt(reply.data).map(({ embedding }) => toVector(embedding)) }),
};
