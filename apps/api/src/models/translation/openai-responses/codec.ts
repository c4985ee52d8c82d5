import type { CallerCodec, ProviderCodec } from '../codec.js';
import { SHARED_FIELD_NAMES, onlyOpenAis } from '../openai-shared.js';
import { readReply, readStream } from './read-reply.js';
import { readRequest } from './read-request.js';
import { writeReply, writeStream } from './write-reply.js';
import { writeRequest } from './write-request.js';

export const responsesCodec: CallerCodec & ProviderCodec = {
  issuer: 'openai-responses',
  fieldNames: {
    ...SHARED_FIELD_NAMES,
    maxOutputTokens: 'max_output_tokens',
    verbosity: 'text.verbosity',
    outputSchema: 'text.format',
    jsonMode: 'text.format',
    thinking: 'reasoning',
  },
  seals: 'blocks',
  sealsByProvider: true,
  parsesArguments: false,
  lacks: (facts) => ['topK', 'stop', 'seed', 'frequencyPenalty', 'presencePenalty', ...onlyOpenAis(facts)],
  leastCap: 16,
  hintsUsed: ['detail'],
  marksCache: () => false,
  callIds: /^[^]{1,64}$/,
  systemTurns: 'anywhere',
  schemas: 'openai',
  readRequest,
  writeRequest,
  readReply,
  readStream,
  writeReply,
  writeStream,
};
