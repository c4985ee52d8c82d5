import type { CallerCodec, ProviderCodec } from '../codec.js';
import { SHARED_FIELD_NAMES, onlyOpenAis } from '../openai-shared.js';
import { readReply, readStream } from './read-reply.js';
import { readRequest } from './read-request.js';
import { writeReply, writeStream } from './write-reply.js';
import { writeRequest } from './write-request.js';

export const chatCodec: CallerCodec & ProviderCodec = {
  issuer: 'openai-chat',
  fieldNames: {
    ...SHARED_FIELD_NAMES,
    maxOutputTokens: 'max_completion_tokens',
    stop: 'stop',
    seed: 'seed',
    frequencyPenalty: 'frequency_penalty',
    presencePenalty: 'presence_penalty',
    verbosity: 'verbosity',
    outputSchema: 'response_format',
    jsonMode: 'response_format',
    thinking: 'reasoning_effort',
  },
  seals: 'id',
  sealsByProvider: true,
  parsesArguments: false,
  lacks: (facts) => ['topK', ...onlyOpenAis(facts)],
  hintsUsed: ['detail'],
  marksCache: ({ takes }) => takes.cache_marks ?? false,
  callIds: /^[^]{1,40}$/,
  systemTurns: 'anywhere',
  schemas: 'openai',
  readRequest,
  writeRequest,
  readReply,
  readStream,
  writeReply,
  writeStream,
};
