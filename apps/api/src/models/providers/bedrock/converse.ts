import { z } from 'zod';
import type { JsonObject } from '#evidence';
import { invalidRequest } from '../../../platform/errors.js';
import { JsonDocument } from '../../../platform/http/json-document.js';
import { fitThinking } from '../anthropic/messages.js';
import { openAiDialect } from '../dialects.js';
import { survey } from '../inspection/survey.js';
import { clampCaps, messageList, readFields, streamFlag, tokenCap } from '../payload-fields.js';
import type { Protocol } from '../protocol.js';
import { objectAt, objectsAt, textAt } from '../reply-fields.js';
import { sseEvent } from '../sse.js';
import { EVENT_STREAM_TYPE, EventStreamSplitter } from './event-stream.js';
import { ConverseReader, blocksOf } from './reply.js';
import { CONVERSE_REQUEST } from './request.js';

const MODEL_FIELDS = 'additionalModelRequestFields';
/** What each family of models calls its own output cap. */
const OWN_CAP = /^max_?(?:new_?|completion_?|output_?)?(?:tokens?|gen_?len)/i;

const governedFields = z.object({
  messages: messageList,
  stream: streamFlag,
  inferenceConfig: z.object({ maxTokens: tokenCap }).nullish(),
});

export const bedrockConverse: Protocol = {
  name: 'bedrock.converse',
  // No client speaks Converse to Keel, so no client is ever given an error in its words.
  dialect: openAiDialect,
  path: (model, stream) => `/model/${encodeURIComponent(model)}/${stream ? 'converse-stream' : 'converse'}`,

  inspect({ value }) {
    const { stream, inferenceConfig } = readFields(governedFields, value);
    const modelFields = objectAt(value[MODEL_FIELDS]);
    const ownCap = Object.keys({ ...modelFields, ...objectAt(modelFields.inferenceConfig) }).find((name) =>
      OWN_CAP.test(name),
    );
    if (ownCap)
      throw invalidRequest(MODEL_FIELDS, 'must not set an output cap; use inferenceConfig.maxTokens');
    return {
      operation: 'generate.text',
      stream: stream ?? false,
      outputCap: inferenceConfig?.maxTokens ?? null,
      choices: 1,
      ...survey(value, CONVERSE_REQUEST),
    };
  },

  govern(payload, { outputCap }) {
    const changes: JsonObject = { model: undefined, stream: undefined };
    if (outputCap !== undefined) {
      const config = payload.child('inferenceConfig') ?? JsonDocument.of({});
      const modelFields = payload.child(MODEL_FIELDS);
      changes.inferenceConfig = config.with(clampCaps(config.value, ['maxTokens'], outputCap));
      if (modelFields) changes[MODEL_FIELDS] = modelFields.with(fitThinking(modelFields.value, outputCap));
    }
    return payload.with(changes);
  },

  readReply: (reply) => new ConverseReader().factsOf(reply),

  readOutput(reply) {
    const blocks = blocksOf(reply);
    return {
      texts: [blocks.map(({ text }) => textAt(text)).join('')],
      toolCalls: objectsAt(blocks.map(({ toolUse }) => toolUse)).map(({ toolUseId, name, input }) => ({
        id: textAt(toolUseId),
        name: textAt(name),
        arguments: JSON.stringify(input ?? {}),
      })),
    };
  },

  streaming: {
    framing: { mediaType: EVENT_STREAM_TYPE, splitter: () => new EventStreamSplitter() },
    reader: () => new ConverseReader(),
    errorFrame: (error) => sseEvent(openAiDialect(error)),
  },
};
