import type { CallerCodec, ProviderCodec } from '../codec.js';
import { canThink } from './claude-thinking.js';
import { readEvent, readReply } from './read-reply.js';
import { readRequest } from './read-request.js';
import { writeReply, writeStream } from './write-reply.js';
import { writeRequest } from './write-request.js';

export const CLAUDE_LACKS = [
  'seed',
  'frequencyPenalty',
  'presencePenalty',
  'verbosity',
  'jsonMode',
  'cacheKey',
] as const;

export const anthropicCodec: CallerCodec & ProviderCodec = {
  issuer: 'anthropic',
  fieldNames: {
    maxOutputTokens: 'max_tokens',
    temperature: 'temperature',
    topP: 'top_p',
    outputSchema: 'output_config.format',
    topK: 'top_k',
    stop: 'stop_sequences',
    toolChoice: 'tool_choice',
    oneCallAtATime: 'tool_choice.disable_parallel_tool_use',
    thinking: 'thinking',
  },
  seals: 'blocks',
  parsesArguments: true,
  lacks: () => CLAUDE_LACKS,
  marksCache: () => true,
  callIds: /^[\w-]{1,64}$/,
  systemTurns: 'after the user',
  schemas: 'claude',
  canThink,
  readRequest,
  writeRequest,
  hasCap: () => true,
  readReply,
  readStream: () => readEvent,
  writeReply,
  writeStream,
};
