// What the real providers refuse, for the stand-ins to refuse too. This folder imports nothing of Keel's.
import { anthropic } from './anthropic.js';
import { bedrock } from './bedrock.js';
import { chat } from './chat.js';
import { gemini } from './gemini.js';
import { responses } from './responses.js';

export const PROTOCOLS = {
  'openai.chat': chat,
  'openai.responses': responses,
  'anthropic.messages': anthropic,
  'gemini.generate': gemini,
  'bedrock.converse': bedrock,
};

/** Of a union's failures, the one that got furthest says most. */
function deepest({ path, message, errors }) {
  const inner = (errors ?? []).map(([first]) => deepest(first)).sort((a, b) => b.path.length - a.path.length);
  return inner[0] ? { path: [...path, ...inner[0].path], message: inner[0].message } : { path, message };
}

/**
 * Why a provider would answer 400, as `{ rule, message, source }`, or undefined if it would serve the request.
 *
 * @param provider Keel's name for it, such as `mistral`
 * @param model as the provider names it; by default, the body's
 * @param headers with names in lower case
 * @param counting whether the request is to count tokens
 * @param signed whether signatures must be ones that `sign` made. Otherwise any will do, where one is needed.
 */
export function refusalOf({
  protocol,
  provider,
  body,
  model = body.model,
  headers = {},
  counting = false,
  signed = false,
}) {
  const { name, source, shape, rules } = PROTOCOLS[protocol];
  const request = { provider, model, headers, counting, signed };
  const { data, error } = shape(request).safeParse(JSON.parse(JSON.stringify(body)));
  if (error) {
    const { path, message } = deepest(error.issues[0]);
    return { rule: `${name}.shape`, message: `${path.join('.') || 'body'}: ${message}`, source };
  }
  for (const each of rules) {
    const message = each.check({ ...request, body: data });
    if (message) return { rule: each.name, message, source: each.source };
  }
  return undefined;
}
