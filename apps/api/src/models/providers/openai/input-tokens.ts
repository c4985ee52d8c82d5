import { openAiDialect } from '../dialects.js';
import { countProtocol, countingBy } from '../inspection/count-request.js';
import { RESPONSES_REQUEST } from './responses-request.js';

const COUNTED = `model input instructions conversation previous_response_id tools tool_choice parallel_tool_calls
  personality reasoning text truncation`;

export const openAiInputTokens = countProtocol(
  { name: 'openai.input_tokens', dialect: openAiDialect, path: () => '/responses/input_tokens' },
  RESPONSES_REQUEST,
);

export const responsesCounting = countingBy(openAiInputTokens, RESPONSES_REQUEST, COUNTED, (contents) =>
  Boolean(contents?.audioCharacters),
);
