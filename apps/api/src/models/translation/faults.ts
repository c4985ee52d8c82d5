import type { JsonObject } from '#evidence';
import type { WireError } from '../providers/dialects.js';
import { readError } from '../providers/error-bodies.js';
import type { ReplyEvent } from './neutral.js';

/** OpenAI's code for a prompt that does not fit, on which agents compact their history. */
export const TOO_LONG = 'context_length_exceeded';
/** How Anthropic, Bedrock, Google, and servers that copy OpenAI say that. */
const SAYS_TOO_LONG =
  /^(prompt|input) is too long|^the input token count.{0,40} exceeds the maximum|^this model's maximum context length/i;

/** A provider's error, as a caller of another protocol is told it. */
export function readFault(body: JsonObject, replyStatus?: number): WireError {
  const { status, codes, message } = readError(body, replyStatus);
  return {
    status,
    code: status === 400 && SAYS_TOO_LONG.test(message) ? TOO_LONG : (codes[0] ?? 'upstream_error'),
    message: message || 'The provider failed, and gave no reason.',
  };
}

export function failure(body: JsonObject): ReplyEvent {
  return { type: 'error', fault: readFault(body) };
}

export function upstreamFault(message: string): WireError {
  return { status: 502, code: 'upstream_error', message };
}

/** The provider answered with something that the neutral form has no place for. */
export function uncarried(what: string): ReplyEvent {
  const message = `The provider's reply holds ${what.slice(0, 100)}, which cannot be translated.`;
  return { type: 'error', fault: upstreamFault(message) };
}
