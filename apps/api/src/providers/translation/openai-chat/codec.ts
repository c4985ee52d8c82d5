import type { CallerCodec, ProviderCodec } from '../codec.js';
import { readReply, readStream } from './read-reply.js';
import { readRequest } from './read-request.js';
import { writeReply, writeStream } from './write-reply.js';
import { writeRequest } from './write-request.js';

export const chatCodec: CallerCodec & ProviderCodec = {
  issuer: 'openai-chat',
  fieldNames: {
    maxOutputTokens: 'max_completion_tokens',
    stop: 'stop',
    seed: 'seed',
    frequencyPenalty: 'frequency_penalty',
    presencePenalty: 'presence_penalty',
    verbosity: 'verbosity',
    toolChoice: 'tool_choice',
    oneCallAtATime: 'parallel_tool_calls',
    jsonMode: 'response_format',
    thinking: 'reasoning_effort',
  },
  signsReasoning: false,
  parsesArguments: false,
  lacks: ['topK'],
  hintsUsed: () => ['detail'],
  readRequest,
  writeRequest,
  readReply,
  readStream,
  writeReply,
  writeStream,
};
