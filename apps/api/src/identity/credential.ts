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
  if (!credential)
    throw unauthorized('No credential. Send "Authorization: Bearer <project key or user token>".');
  return credential;
}
