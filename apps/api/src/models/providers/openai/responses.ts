import { z } from 'zod';
import { shortText } from '../../../platform/http/validation.js';
import { openAiDialect } from '../dialects.js';
import { survey } from '../inspection/survey.js';
import { clampCaps, readFields, streamFlag, tokenCap } from '../payload-fields.js';
import type { Protocol } from '../protocol.js';
import { objectsAt, textAt } from '../reply-fields.js';
import { sseEvent } from '../sse.js';
import { responsesCounting } from './input-tokens.js';
import { ResponsesReader } from './responses-reply.js';
import { RESPONSES_REQUEST } from './responses-request.js';

const governedFields = z.object({
  stream: streamFlag,
  max_output_tokens: tokenCap,
  service_tier: shortText.nullish(),
  background: z
    .literal(false, { error: 'cannot be metered, since the reply has no usage; use POST /v1/jobs' })
    .nullish(),
});

export const openAiResponses: Protocol = {
  name: 'openai.responses',
  dialect: openAiDialect,
  path: () => '/responses',

  inspect({ value }) {
    const fields = readFields(governedFields, value);
    return {
      operation: 'generate.text',
      stream: fields.stream ?? false,
      outputCap: fields.max_output_tokens ?? null,
      choices: 1,
      stores: value.store !== false,
      ...survey(value, RESPONSES_REQUEST),
    };
  },

  govern: (payload, { model, outputCap }) =>
    payload.with({ model, ...clampCaps(payload.value, ['max_output_tokens'], outputCap) }),

  counting: responsesCounting,
  readReply: (reply, payload) => new ResponsesReader(payload?.value ?? {}).factsOf(reply),

  readOutput(reply) {
    const items = (type: string) => objectsAt(reply.output).filter((item) => item.type === type);
    const parts = items('message').flatMap(({ content }) => objectsAt(content));
    return {
      texts: [parts.map(({ text, refusal }) => textAt(text ?? refusal)).join('')],
      toolCalls: items('function_call').map((call) => ({
        id: textAt(call.call_id),
        name: textAt(call.name),
        arguments: textAt(call.arguments),
      })),
    };
  },

  streaming: {
    reader: ({ value }) => new ResponsesReader(value),
    afterError: 'response.failed',
    // The protocol's own error event is flat, but its client throws only for one with an `error` member.
    errorFrame: (error) =>
      sseEvent(
        { type: 'error', code: error.code, message: error.message, param: null, ...openAiDialect(error) },
        'error',
      ),
    tooLong(error) {
      const response = {
        object: 'response',
        status: 'failed',
        output: [],
        error: { code: error.code, message: error.message },
      };
      return this.errorFrame(error) + sseEvent({ type: 'response.failed', response }, 'response.failed');
    },
  },
};
