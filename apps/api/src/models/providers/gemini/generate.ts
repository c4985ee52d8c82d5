import { z } from 'zod';
import type { JsonObject } from '#evidence';
import { invalidRequest } from '../../../platform/errors.js';
import { JsonDocument } from '../../../platform/http/json-document.js';
import { googleDialect } from '../dialects.js';
import { survey } from '../inspection/survey.js';
import { clampCaps, largestCap, present, readFields, streamFlag, tokenCap } from '../payload-fields.js';
import type { Protocol } from '../protocol.js';
import { objectsAt, textAt } from '../reply-fields.js';
import { sseEvent } from '../sse.js';
import { generateCounting } from './count-tokens.js';
import { modelPath } from './model-path.js';
import { GenerateReader, answerOf, partsOf } from './reply.js';
import { GENERATE_REQUEST } from './request.js';

// Google reads every field in camel case and in snake case.
const CAP_FIELDS = ['maxOutputTokens', 'max_output_tokens'] as const;

const candidateCount = z.int().min(1).max(128).nullish();
const governedFields = z.object({
  contents: present((value) => typeof value === 'object' && value !== null, 'expected a list of contents'),
  stream: streamFlag,
});
const configFields = z
  .object({
    maxOutputTokens: tokenCap,
    max_output_tokens: tokenCap,
    candidateCount,
    candidate_count: candidateCount,
  })
  .nullish();
const configs = z.object({ generationConfig: configFields, generation_config: configFields });

function readConfig(payload: JsonObject) {
  const { generationConfig, generation_config } = readFields(configs, payload);
  if (generationConfig && generation_config)
    throw invalidRequest('generation_config', 'is also given as generationConfig; send one of them');
  const config = generationConfig ?? generation_config ?? {};
  return {
    outputCap: largestCap([config.maxOutputTokens, config.max_output_tokens]),
    choices: largestCap([config.candidateCount, config.candidate_count]) ?? 1,
  };
}

export const geminiGenerate: Protocol = {
  name: 'gemini.generate',
  dialect: googleDialect,
  path: (model, stream) => modelPath(model, stream ? 'streamGenerateContent?alt=sse' : 'generateContent'),

  inspect({ value }) {
    const { stream } = readFields(governedFields, value);
    return {
      operation: 'generate.text',
      stream: stream ?? false,
      ...readConfig(value),
      ...survey(value, GENERATE_REQUEST),
    };
  },

  govern(payload, { outputCap }) {
    const changes: JsonObject = { model: undefined, stream: undefined };
    if (outputCap !== undefined) {
      const field = payload.value.generation_config == null ? 'generationConfig' : 'generation_config';
      const config = payload.child(field) ?? JsonDocument.of({});
      changes[field] = config.with(clampCaps(config.value, CAP_FIELDS, outputCap));
    }
    return payload.with(changes);
  },

  counting: generateCounting,
  readReply: (reply) => new GenerateReader(1).factsOf(reply),

  readOutput(reply) {
    const candidates = objectsAt(reply.candidates);
    const parts = partsOf(candidates[0]);
    return {
      texts: candidates.map(answerOf),
      toolCalls: objectsAt(parts.map((part) => part.functionCall)).map(({ id, name, args }) => ({
        id: textAt(id) || null,
        name: textAt(name),
        arguments: JSON.stringify(args ?? {}),
      })),
      assets: objectsAt(parts.map((part) => part.inlineData)).map(({ mimeType, data }) => ({
        type: textAt(mimeType).startsWith('audio/') ? 'audio' : 'image',
        mimeType: textAt(mimeType),
        uri: `data:${textAt(mimeType)};base64,${textAt(data)}`,
      })),
    };
  },

  streaming: {
    reader: ({ value }) => new GenerateReader(readConfig(value).choices),
    errorFrame: (error) => sseEvent(googleDialect(error)),
  },
};
