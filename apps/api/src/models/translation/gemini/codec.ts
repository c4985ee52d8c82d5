import type { CallerCodec, ProviderCodec } from '../codec.js';
import { readReply } from './read-reply.js';
import { readRequest } from './read-request.js';
import { camelCase } from './schema.js';
import { writeReply, writeStream } from './write-reply.js';
import { writeRequest } from './write-request.js';

export const geminiCodec: CallerCodec & ProviderCodec = {
  issuer: 'gemini',
  fieldNames: {
    maxOutputTokens: 'generationConfig.maxOutputTokens',
    temperature: 'generationConfig.temperature',
    topP: 'generationConfig.topP',
    outputSchema: 'generationConfig.responseSchema',
    topK: 'generationConfig.topK',
    stop: 'generationConfig.stopSequences',
    seed: 'generationConfig.seed',
    frequencyPenalty: 'generationConfig.frequencyPenalty',
    presencePenalty: 'generationConfig.presencePenalty',
    toolChoice: 'toolConfig.functionCallingConfig',
    jsonMode: 'generationConfig.responseMimeType',
    thinking: 'generationConfig.thinkingConfig',
  },
  // Gemini CLI keeps no thoughts in its history.
  seals: 'signature',
  parsesArguments: true,
  spelling: camelCase,
  lacks: () => ['verbosity', 'oneCallAtATime', 'cacheKey'],
  marksCache: () => false,
  callIds: /^[^]{1,128}$/,
  readRequest,
  writeRequest,
  readReply,
  readStream: () => readReply,
  writeReply,
  writeStream,
};
