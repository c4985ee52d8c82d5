import { z } from 'zod';
import type { JsonObject } from '#evidence';
import { MEDIA } from '../../../budgets/catalogue/media.js';
import { NO_USAGE, type Usage } from '../../../budgets/prices.js';
import { invalidRequest } from '../../../platform/errors.js';
import { openAiDialect } from '../dialects.js';
import { noStream, present, readFields } from '../payload-fields.js';
import type { Protocol } from '../protocol.js';
import { count, objectAt, textAt } from '../reply-fields.js';
import { bucketsOf } from './usage.js';

// Keel decodes no audio, so its length and its tokens are inferred from sizes.
const LEAST_BYTES_PER_SECOND = 1000;
const USUAL_BYTES_PER_SECOND = 16_000;

const speechFields = z.object({
  input: present((value) => typeof value === 'string', 'expected text'),
  speed: z.number().min(0.25).nullish(),
  stream: noStream,
  stream_format: z.literal('audio', { error: 'must be audio: speech is not streamed as events' }).nullish(),
});
const transcriptionFields = z.object({ stream: noStream });

export const openAiSpeech: Protocol = {
  name: 'openai.speech',
  dialect: openAiDialect,
  path: () => '/audio/speech',
  rawReplies: true,

  inspect({ value }) {
    const speed = readFields(speechFields, value).speed ?? 1;
    const characters = textAt(value.input).length;
    const bound = {
      characters,
      output_audio: Math.ceil((characters * MEDIA.speech.tokens_per_character) / speed),
    };
    return { operation: 'generate.audio', stream: false, outputCap: 0, choices: 1, bound };
  },

  govern: (payload, { model }) => payload.with({ model }),
  readReply: () => ({ id: null, model: null, usage: null, outputBytes: 0, outputCharacters: 0 }),
  readOutput: (_reply, { mediaType, body }) => ({
    assets: [
      { type: 'audio', mimeType: mediaType, uri: `data:${mediaType};base64,${body.toString('base64')}` },
    ],
  }),
};

function usageOfAudio(bytes: number, bytesPerSecond: number): Partial<Usage> {
  const seconds = Math.ceil(bytes / bytesPerSecond);
  return {
    seconds,
    input_audio: seconds * MEDIA.transcription.heard_tokens_per_second,
    output: seconds * MEDIA.transcription.written_tokens_per_second,
  };
}

/** Some models are billed by the token, and some by the second. */
function readUsage(reply: JsonObject): Usage | null {
  const usage = objectAt(reply.usage);
  if (typeof usage.input_tokens === 'number') return bucketsOf(usage, 'input_tokens', 'output_tokens');
  const seconds = count(Math.ceil(Number(usage.seconds ?? reply.duration)));
  return seconds > 0 ? { ...NO_USAGE, seconds } : null;
}

export const openAiTranscriptions: Protocol = {
  name: 'openai.transcriptions',
  dialect: openAiDialect,
  path: () => '/audio/transcriptions',
  takesUploads: true,
  rawReplies: true,

  inspect({ value }, uploads) {
    readFields(transcriptionFields, value);
    if (!uploads.some(({ field }) => field === 'file'))
      throw invalidRequest('file', 'is required; send the audio as multipart/form-data');
    const bytes = uploads.reduce((sum, upload) => sum + upload.bytes.length, 0);
    return {
      operation: 'transcribe.audio',
      stream: false,
      outputCap: 0,
      choices: 1,
      bound: usageOfAudio(bytes, LEAST_BYTES_PER_SECOND),
      expected: usageOfAudio(bytes, USUAL_BYTES_PER_SECOND),
    };
  },

  govern: (payload, { model }) => payload.with({ model }),
  readReply: (reply) => ({
    id: null,
    model: null,
    usage: readUsage(reply),
    outputBytes: 0,
    outputCharacters: textAt(reply.text).length,
  }),
  readOutput: (reply, { body }) => ({
    texts: [typeof reply.text === 'string' ? reply.text : body.toString()],
  }),
};
