import { expect, onTestFinished } from 'vitest';
import { sendJson } from '../../support/upstream.js';
import { refusalOf } from '../strict/index.js';

const PATHS = {
  'openai.chat': /\/chat\/completions$/,
  'openai.responses': /\/responses(?<counting>\/input_tokens)?$/,
  'anthropic.messages': /\/messages(?<counting>\/count_tokens)?$/,
  'gemini.generate': /\/models\/(?<model>[^:]+):(generateContent|streamGenerateContent)$/,
  'bedrock.converse': /\/model\/(?<model>[^/]+)\/converse(-stream)?$/,
};

function refusalAt(provider, { url, json: body, headers }) {
  const [path] = url.split('?');
  const protocol = Object.keys(PATHS).find((name) => PATHS[name].test(path));
  if (!protocol) return undefined;
  const { model, counting } = PATHS[protocol].exec(path).groups ?? {};
  const named = model && decodeURIComponent(model);
  return refusalOf({ protocol, provider, model: named, body, headers, counting: Boolean(counting) });
}

/** Answers only what the real provider would. Anything else gets a 400, and fails the current test. */
export function strictly(provider, answer) {
  const refusals = [];
  onTestFinished(() => expect(refusals).toEqual([]));
  return (call, response) => {
    const refusal = refusalAt(provider, call);
    if (!refusal) return answer(call, response);
    refusals.push(refusal);
    return sendJson(response, { error: { type: 'invalid_request_error', message: refusal.message } }, 400);
  };
}
