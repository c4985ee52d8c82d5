import { anthropicDialect } from '../dialects.js';
import { countProtocol, countingBy } from '../inspection/count-request.js';
import { messageList } from '../payload-fields.js';
import { betasFor } from './betas.js';
import { MESSAGES_REQUEST } from './request.js';

const COUNTED =
  'model messages system tools tool_choice thinking output_config output_format context_management';

export const anthropicCountTokens = countProtocol(
  {
    name: 'anthropic.count_tokens',
    dialect: anthropicDialect,
    path: () => '/v1/messages/count_tokens',
    betas: betasFor,
  },
  MESSAGES_REQUEST,
  { messages: messageList },
);

export const messagesCounting = countingBy(
  anthropicCountTokens,
  MESSAGES_REQUEST,
  COUNTED,
  // A count takes no thread, and ignores the instructions of a request to summarise.
  (contents, { compaction }) => Boolean(contents?.stored.length) || compaction != null,
);
