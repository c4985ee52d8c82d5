import type { IncomingHttpHeaders } from 'node:http';
import type { Outgoing } from './provider.js';

/** They choose the version and the features of a whole API. */
const API_HEADERS = ['anthropic-version', 'anthropic-beta', 'openai-beta'];

/**
 * They say how to read the Responses body that Codex wrote, and OpenAI refuses the first beside any other body.
 * Not `x-codex-exclude`, which takes parts out of the reply that is metered, nor those that only identify a session.
 */
const BODY_HEADERS = ['x-openai-internal-codex-responses-lite', 'x-codex-beta-features'];
const TAKES_BODY_HEADERS = /^\/responses(\/compact)?$/;

/** The headers of a caller that change what a provider answers. */
export const FORWARDED_HEADERS = [...API_HEADERS, ...BODY_HEADERS];

function pick(caller: IncomingHttpHeaders, names: string[], prefix = ''): Record<string, string> {
  const headers: Record<string, string> = {};
  for (const name of names) if (caller[name] && name.startsWith(prefix)) headers[name] = String(caller[name]);
  return headers;
}

export const apiHeaders = (caller: IncomingHttpHeaders, api: 'anthropic-' | 'openai-') =>
  pick(caller, API_HEADERS, api);

/** The caller's headers, with the Anthropic betas that a payload needs. */
export function withBetas(caller: IncomingHttpHeaders, needed: readonly string[] = []): IncomingHttpHeaders {
  const given = String(caller['anthropic-beta'] ?? '');
  const missing = needed.filter((beta) => !given.includes(beta));
  return missing.length > 0
    ? { ...caller, 'anthropic-beta': [given, ...missing].filter(Boolean).join() }
    : caller;
}

export const bodyHeaders = ({ protocol, model, stream, translated, callerHeaders }: Outgoing) =>
  !translated && TAKES_BODY_HEADERS.test(protocol.path(model, stream))
    ? pick(callerHeaders, BODY_HEADERS)
    : undefined;

/** Their part in a fingerprint or a cache key. Those are stored, so a request with no body header must keep its own. */
export const forwardedValues = (caller: IncomingHttpHeaders) =>
  (BODY_HEADERS.some((name) => caller[name]) ? FORWARDED_HEADERS : API_HEADERS).map((name) => caller[name]);
