import type { ProviderCodec } from '../codec.js';
import { readEvent, readReply } from './read-reply.js';
import { isClaude, writeRequest } from './write-request.js';

export const converseCodec: ProviderCodec = {
  issuer: 'bedrock',
  lacks: ['seed', 'frequencyPenalty', 'presencePenalty', 'verbosity', 'jsonMode', 'oneCallAtATime'],
  hintsUsed: (model) => (isClaude(model) ? ['cache_control'] : []),
  writeRequest,
  readReply,
  readStream: () => readEvent,
};
