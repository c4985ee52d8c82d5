import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyReply, FastifyRequest, RouteOptions } from 'fastify';
import { AccessGuard } from '../identity/access.guard.js';
import { declarationOf } from '../identity/route.js';
import { sendError } from '../platform/http/error.filter.js';

type DirectHandler = (caller: unknown, request: FastifyRequest, reply: FastifyReply) => Promise<void>;

/**
 * Has Fastify call the handlers of governed calls itself, after the same guard and with the same errors.
 * They use nothing else of Nest's, whose steps would be a twentieth of a call. Call this before the routes
 * are registered.
 */
export function serveDirectly(app: NestFastifyApplication): void {
  const guard = app.get(AccessGuard);
  const replaceHandler = (route: RouteOptions) => {
    const declared = declarationOf(route);
    if (!declared) return;
    const { access } = declared.spec;
    if (access === 'public' || !access.direct) return;
    const controller = app.get<object>(declared.controller as new () => object);
    const handle = (Reflect.get(controller, declared.handler) as DirectHandler).bind(controller);
    const serve = async (request: FastifyRequest, reply: FastifyReply) => {
      try {
        await handle(await guard.admit(request, access), request, reply);
      } catch (error) {
        sendError(error, request, reply);
      }
    };
    route.handler = (request, reply) => void serve(request, reply);
  };
  app.getHttpAdapter().getInstance().addHook('onRoute', replaceHandler);
}
