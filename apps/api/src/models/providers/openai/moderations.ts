import { z } from 'zod';
import { NO_USAGE } from '../../../budgets/prices.js';
import { openAiDialect } from '../dialects.js';
import { IMAGE } from '../inspection/media.js';
import { FREE, byType, list, object, textOr } from '../inspection/shapes.js';
import { survey } from '../inspection/survey.js';
import { noStream, readFields, textOrList } from '../payload-fields.js';
import { NOTHING_READ, type Protocol } from '../protocol.js';
import { count, objectAt, objectsAt, textAt } from '../reply-fields.js';
import { statedCost } from '../stated-cost.js';

const governedFields = z.object({ input: textOrList, stream: noStream });

const PART = byType({
  text: object('text'),
  image_url: object('', { image_url: object('', { url: IMAGE }) }),
});

export const MODERATIONS_REQUEST = object('model stream', {
  input: textOr(list(textOr(PART))),
  metadata: FREE,
});

export const openAiModerations: Protocol = {
  name: 'openai.moderations',
  dialect: openAiDialect,
  path: () => '/moderations',
  defaultModel: 'omni-moderation-latest',

  inspect({ value }) {
    readFields(governedFields, value);
    return {
      operation: 'moderate.content',
      stream: false,
      outputCap: 0,
      choices: 1,
      freeUnlessPriced: true,
      ...survey(value, MODERATIONS_REQUEST),
    };
  },

  govern: (payload, { model }) => payload.with({ model }),

  // OpenAI bills nothing and reports no usage. A server that bills by the token reports them.
  readReply: (reply) => ({
    ...NOTHING_READ,
    id: textAt(reply.id) || null,
    usage: { ...NO_USAGE, input: count(objectAt(reply.usage).prompt_tokens), requests: 1 },
    statedCostMicros: statedCost(reply.usage),
  }),

  readOutput: (reply) => ({ texts: objectsAt(reply.results).map((result) => JSON.stringify(result)) }),
};
