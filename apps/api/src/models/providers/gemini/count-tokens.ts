import { JsonDocument } from '../../../platform/http/json-document.js';
import { googleDialect } from '../dialects.js';
import { countAt, countProtocol, keeping } from '../inspection/count-request.js';
import { survey } from '../inspection/survey.js';
import type { Counting, Protocol } from '../protocol.js';
import { modelPath } from './model-path.js';
import { COUNT_REQUEST, GENERATE_REQUEST, inBothSpellings } from './request.js';

const COUNTED = inBothSpellings('contents systemInstruction tools toolConfig generationConfig cachedContent');

export const geminiCountTokens: Protocol = {
  ...countProtocol(
    { name: 'gemini.count_tokens', dialect: googleDialect, path: (model) => modelPath(model, 'countTokens') },
    COUNT_REQUEST,
  ),
  govern: (payload) => payload.with({ model: undefined, stream: undefined }),
};

export const generateCounting: Counting = {
  protocol: geminiCountTokens.name,
  request(payload, model) {
    if (survey(payload.value, GENERATE_REQUEST).contents?.unknown.length) return undefined;
    const generateContentRequest = keeping(payload, COUNTED).with({ model: `models/${model}` });
    return JsonDocument.of({ model }).with({ generateContentRequest });
  },
  read: countAt('totalTokens'),
};
