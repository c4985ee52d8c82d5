import type { ModelFacts } from '../../../budgets/prices.js';
import { objectAt } from '../../providers/reply-fields.js';
import { canThink } from '../anthropic/claude-thinking.js';
import { CLAUDE_LACKS } from '../anthropic/codec.js';
import type { ProviderCodec } from '../codec.js';
import { readEvent, readReply } from './read-reply.js';
import { writeRequest } from './write-request.js';

const isClaude = ({ maker }: ModelFacts) => maker === 'anthropic';
/** Converse has no fields for these, and passes each family's own through. We know Claude's. */
const CLAUDES_OWN = ['thinking', 'topK'] as const;

export const converseCodec: ProviderCodec = {
  issuer: 'bedrock',
  lacks: (facts) => [...CLAUDE_LACKS, 'oneCallAtATime', ...(isClaude(facts) ? [] : CLAUDES_OWN)],
  marksCache: isClaude,
  callIds: /^[\w-]{1,64}$/,
  schemas: 'claude',
  canThink,
  writeRequest,
  hasCap: ({ inferenceConfig }) => objectAt(inferenceConfig).maxTokens !== undefined,
  readReply,
  readStream: () => readEvent,
};
