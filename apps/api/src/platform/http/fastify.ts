import { FastifyAdapter, RouteConfig } from '@nestjs/platform-fastify';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { newCompactId } from '../ids.js';
import { sendError, type ErrorBody } from './error.filter.js';
import { JsonDocument } from './json-document.js';

const MAX_BODY_BYTES = 1024 * 1024;
const MAX_PROVIDER_BODY_BYTES = 32 * 1024 * 1024;

declare module 'fastify' {
  interface FastifyContextConfig {
    providerBody?: boolean;
  }
}

/**
 * Marks a route whose body is bound for a provider: it may be large, and arrives as its exact bytes.
 *
 * @param errorBody words every error of the route, for one whose callers are a provider's own clients
 */
export const ProviderBody = (errorBody?: ErrorBody) => RouteConfig({ providerBody: true, errorBody });

/** The request of a `@ProviderBody()` route. */
export type RawRequest = FastifyRequest<{ Body: Buffer | undefined }>;

export function createHttpAdapter(): FastifyAdapter {
  const adapter = new FastifyAdapter({
    bodyLimit: MAX_BODY_BYTES,
    // Event ids and model names are longer than the default of 100.
    routerOptions: { maxParamLength: 512 },
    genReqId: () => `req_${newCompactId()}`,
    frameworkErrors: (error: Error, request: FastifyRequest, reply: FastifyReply) =>
      sendError(error, request, reply),
  });
  const fastify = adapter.getInstance();
  fastify.addHook('onRoute', (route) => {
    if (route.config?.providerBody) route.bodyLimit = MAX_PROVIDER_BODY_BYTES;
  });
  fastify.addHook('onRequest', (request, reply, done) => {
    reply.raw.setHeader('x-keel-request-id', request.id);
    done();
  });
  // Whatever the content type says, since `curl -d` calls JSON a form. No route takes a cookie.
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser<Buffer>('*', { parseAs: 'buffer' }, (request, body, done) => {
    try {
      if (request.routeOptions.config.providerBody || request.is404) done(null, body);
      else done(null, body.length > 0 ? JsonDocument.parse(body).value : undefined);
    } catch (error) {
      done(error as Error);
    }
  });
  return adapter;
}
