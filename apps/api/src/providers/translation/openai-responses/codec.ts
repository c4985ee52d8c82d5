import type { CallerCodec, ProviderCodec } from '../codec.js';
import { readReply, readStream } from './read-reply.js';
import { readRequest } from './read-request.js';
import { writeReply, writeStream } from './write-reply.js';
import { writeRequest } from './write-request.js';

export const responsesCodec: CallerCodec & ProviderCodec = {
  issuer: 'openai-responses',
  fieldNames: {
    maxOutputTokens: 'max_output_tokens',
    verbosity: 'text.verbosity',
    toolChoice: 'tool_choice',
    oneCallAtATime: 'parallel_tool_calls',
    jsonMode: 'text.format',
    thinking: 'reasoning',
  },
  signsReasoning: true,
  parsesArguments: false,
  lacks: ['topK', 'stop', 'seed', 'frequencyPenalty', 'presencePenalty'],
  hintsUsed: () => ['detail'],
  readRequest,
  writeRequest,
  readReply,
  readStream,
  writeReply,
  writeStream,
};
