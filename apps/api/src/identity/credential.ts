import type { FastifyRequest } from 'fastify';
import { unauthorized } from '../platform/errors.js';
import { KEY_PREFIX } from './api-keys.js';

/** Official clients send a project key wherever their provider's key would go. */
export function credentialOf({ headers }: FastifyRequest): string {
  const bearer = /^bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1];
  const offered = [bearer, headers['x-api-key'], headers['x-goog-api-key']].filter(
    (each) => typeof each === 'string',
  );
  const credential = offered.find((each) => each.startsWith(KEY_PREFIX)) ?? offered[0];
  if (credential) return credential;
  const problem = headers.authorization
    ? `The Authorization header is malformed: ${faultIn(headers.authorization)}`
    : 'No credential';
  throw unauthorized(`${problem}. Send "Authorization: Bearer <project key or user token>".`);
}

/** It repeats nothing of the header, which may hold a secret. */
function faultIn(authorization: string): string {
  if (/^bearer\s*$/i.test(authorization)) return 'nothing follows "Bearer"';
  return /^bearer /i.test(authorization)
    ? 'what follows "Bearer" has a space in it'
    : 'it does not begin with "Bearer "';
}
