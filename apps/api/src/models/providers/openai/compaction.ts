import { z } from 'zod';
import { shortText } from '../../../platform/http/validation.js';
import { openAiDialect } from '../dialects.js';
import { survey } from '../inspection/survey.js';
import { noStream, readFields } from '../payload-fields.js';
import { NOTHING_READ, type Protocol } from '../protocol.js';
import { objectAt, textAt } from '../reply-fields.js';
import { statedCost } from '../stated-cost.js';
import { responsesCounting } from './input-tokens.js';
import { RESPONSES_REQUEST } from './responses-request.js';
import { bucketsOf } from './usage.js';

const governedFields = z.object({ stream: noStream, service_tier: shortText.nullish() });

/** Turns a conversation into an encrypted summary, which a later Responses call sends in its place. */
export const openAiCompaction: Protocol = {
  name: 'openai.compaction',
  dialect: openAiDialect,
  path: () => '/responses/compact',
  onlyHistory: true,

  inspect({ value }) {
    readFields(governedFields, value);
    // Agents send their tools along. Policy judges their names, but none of them runs.
    const { hostedTools, subModels, ...found } = survey(value, RESPONSES_REQUEST);
    return {
      operation: 'generate.text',
      stream: false,
      outputCap: 0,
      choices: 1,
      summarises: true,
      ...found,
    };
  },

  govern: (payload, { model }) => payload.with({ model }),
  counting: responsesCounting,

  // The reply's items are mostly the caller's own, sent back, so only its usage says what was billed.
  readReply(reply) {
    const usage = objectAt(reply.usage);
    const serviceTier = textAt(reply.service_tier);
    return {
      ...NOTHING_READ,
      id: textAt(reply.id) || null,
      model: textAt(reply.model) || null,
      terms: serviceTier ? { serviceTier } : undefined,
      usage:
        typeof usage.input_tokens === 'number' ? bucketsOf(usage, 'input_tokens', 'output_tokens') : null,
      statedCostMicros: statedCost(usage),
    };
  },

  readOutput: () => ({}),
};
