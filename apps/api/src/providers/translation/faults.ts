import type { JsonObject } from '#evidence';
import type { WireError } from '../dialects.js';
import { objectAt, textAt } from '../reply-fields.js';
import type { ReplyEvent } from './neutral.js';

/** The status that an error would have had, had it not come in the middle of a stream. */
const STATUS_OF_CODE = new Map([
  ['invalid_request_error', 400],
  ['validationException', 400],
  ['rate_limit_error', 429],
  ['rate_limit_exceeded', 429],
  ['throttlingException', 429],
  ['overloaded_error', 503],
  ['serviceUnavailableException', 503],
]);

/** Reads any provider's error: they differ in little but nesting and the name of the code. */
export function readFault(body: JsonObject, status?: number): WireError {
  const error = { ...body, ...objectAt(body.error) };
  const code = textAt(error.code) || textAt(error.status) || textAt(error.type);
  const stated = typeof error.code === 'number' && error.code >= 400 && error.code < 600 ? error.code : 502;
  return {
    status: status ?? STATUS_OF_CODE.get(code) ?? stated,
    code: code || 'upstream_error',
    message: textAt(error.message) || textAt(body.error) || 'The provider failed, and gave no reason.',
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
