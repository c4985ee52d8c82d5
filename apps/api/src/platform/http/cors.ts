import type { onRequestHookHandler } from 'fastify';
import { forbidden } from '../errors.js';

export const ANY_ORIGIN = '*';

/** The longest that Chromium remembers a preflight. */
const PREFLIGHT_SECONDS = 7200;

/** An origin as a browser sends it, or undefined if the text is not one. An app's own scheme counts too. */
export function toOrigin(text: string): string | undefined {
  if (text === ANY_ORIGIN) return text;
  if (!/^[a-z][a-z\d+.-]*:\/\/[^/?#@*]+\/?$/i.test(text) || !URL.canParse(text)) return undefined;
  const { protocol, host } = new URL(text);
  return `${protocol}//${host}`;
}

/**
 * Lets the pages of `origins` call the API. No route takes a cookie, so a page can do only what the key that it
 * sends can, and may send and read any header. Ours go on the raw reply, since streams are written to that.
 */
export function allowOrigins(origins: readonly string[]): onRequestHookHandler {
  const listed = new Set(origins);
  return ({ method, headers }, reply, done) => {
    const { origin } = headers;
    const isAllowed = origin !== undefined && (listed.has(origin) || listed.has(ANY_ORIGIN));
    if (listed.size > 0) reply.raw.setHeader('vary', 'origin');
    if (isAllowed)
      reply.raw
        .setHeader('access-control-allow-origin', origin)
        .setHeader('access-control-expose-headers', '*');
    if (method !== 'OPTIONS' || !origin || !headers['access-control-request-method']) return done();
    if (!isAllowed)
      return done(
        forbidden(
          `Pages at ${origin.slice(0, 200)} may not call Keel. List that origin in KEEL_CORS_ORIGINS.`,
        ),
      );
    void reply
      .status(204)
      .headers({
        'access-control-allow-methods': 'GET, POST, PUT, PATCH, DELETE',
        // By name, because `*` does not cover Authorization.
        'access-control-allow-headers': headers['access-control-request-headers'] ?? '',
        'access-control-max-age': PREFLIGHT_SECONDS,
      })
      .send();
  };
}
