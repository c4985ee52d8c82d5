import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { AccessGuard } from '../identity/access.guard.js';
import { declarationOf } from '../identity/route.js';
import { SMALL_BODY_BYTES } from '../platform/http/intake.js';

const mayBeLarge = ({ headers }: FastifyRequest) =>
  headers['transfer-encoding'] !== undefined ||
  headers['content-encoding'] !== undefined ||
  Number(headers['content-length']) > SMALL_BODY_BYTES;

/**
 * The access guard needs the body, which may name the project. So that a stranger cannot make the server
 * buffer a large one, its credential is looked at first. Call this before the routes are registered.
 */
export function limitStrangersBodies(fastify: FastifyInstance, guard: AccessGuard): void {
  fastify.addHook('onRoute', (route) => {
    const access = declarationOf(route)?.spec.access;
    if (access === 'public') route.bodyLimit = SMALL_BODY_BYTES;
    else
      route.preParsing = (request, _reply, _payload, done) => {
        if (mayBeLarge(request)) guard.recognize(request, access).then(() => done(), done);
        else done();
      };
  });
}
