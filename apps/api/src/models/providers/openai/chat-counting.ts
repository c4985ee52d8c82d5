import type { JsonObject } from '#evidence';
import { factsFrom } from '../../../budgets/catalogue/facts.js';
import { ApiError } from '../../../platform/errors.js';
import type { JsonDocument } from '../../../platform/http/json-document.js';
import { translateGeneration } from '../../translation/generation.js';
import type { Route } from '../../translation/translation.js';
import { keeping } from '../inspection/count-request.js';
import { survey } from '../inspection/survey.js';
import type { Counting, Protocol } from '../protocol.js';
import { objectAt, objectsAt } from '../reply-fields.js';
import { CHAT_REQUEST } from './chat-request.js';
import { responsesCounting } from './input-tokens.js';
import { openAiResponses } from './responses.js';

const ADD_INPUT = 'messages tools tool_choice functions function_call response_format';

const fileIdOf = (part: JsonObject) => objectAt(part.file).file_id;

/** Translation leaves these out, though a model may read them. */
const losesText = ({ role, name, reasoning, reasoning_content }: JsonObject) =>
  Boolean(reasoning ?? reasoning_content) || (role !== 'tool' && name != null);

function translated(chat: JsonDocument, route: Route): JsonDocument | undefined {
  try {
    return translateGeneration(chat, route)?.payload;
  } catch (error) {
    if (error instanceof ApiError) return undefined;
    throw error;
  }
}

/** Translation refuses a file's id, which means nothing to another provider. Here the provider is the same. */
function withFiles(chat: JsonDocument, route: Route): JsonDocument | undefined {
  const files: JsonObject[] = [];
  const setAside = (part: JsonObject) => {
    if (fileIdOf(part) == null) return part;
    files.push({ type: 'input_file', ...objectAt(part.file) });
    return { type: 'text', text: 'file' };
  };
  const messages = objectsAt(chat.value.messages).map((message) =>
    Array.isArray(message.content)
      ? { ...message, content: objectsAt(message.content).map(setAside) }
      : message,
  );
  if (files.length === 0) return translated(chat, route);
  const rest = translated(chat.with({ messages }), route);
  return rest?.with({ input: [...objectsAt(rest.value.input), { role: 'user', content: files }] });
}

/** Chat has no count of its own, so the same conversation is counted as a Responses request. */
export const chatCounting = (from: Protocol): Counting => ({
  ...responsesCounting,
  request(payload, model) {
    const { contents } = survey(payload.value, CHAT_REQUEST);
    if (contents?.unknown.length || objectsAt(payload.value.messages).some(losesText)) return undefined;
    // A model's facts shape only its settings, and a count is given none.
    const route = { from, to: openAiResponses, model, facts: factsFrom({}) };
    const request = withFiles(keeping(payload, ADD_INPUT), route);
    return request && responsesCounting.request(request, model);
  },
});
