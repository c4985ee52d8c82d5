import type { Readable } from 'node:stream';
import { FastifyAdapter, RouteConfig } from '@nestjs/platform-fastify';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { newRequestId } from '../ids.js';
import type { Settings } from '../settings.js';
import type { Shutdown } from '../shutdown.js';
import { refuseConnection } from './client-error.js';
import { allowOrigins } from './cors.js';
import { sendError, type ErrorBody } from './error.filter.js';
import { Intake } from './intake.js';
import { JsonDocument } from './json-document.js';
import { withoutSlashAfterMcp } from './near-misses.js';

const MAX_BODY_BYTES = 1024 * 1024;
const MAX_PROVIDER_BODY_BYTES = 32 * 1024 * 1024;
const HEADERS_TIMEOUT_MS = 30_000;

declare module 'fastify' {
  interface FastifyContextConfig {
    providerBody?: boolean;
    maxBodyBytes?: number;
  }
}

/**
 * Marks a route whose body is bound for a provider: it may be large, and arrives as its exact bytes.
 *
 * @param errorBody words every error of the route, for one whose callers are a provider's own clients
 */
export const ProviderBody = (errorBody?: ErrorBody, maxBodyBytes = MAX_PROVIDER_BODY_BYTES) =>
  RouteConfig({ providerBody: true, errorBody, maxBodyBytes });

/** The request of a `@ProviderBody()` route. */
export type RawRequest = FastifyRequest<{ Body: Buffer | undefined }>;

export function createHttpAdapter(settings: Settings, shutdown: Shutdown): FastifyAdapter {
  const intake = new Intake(settings, shutdown);
  const requestTimeout = settings.KEEL_CLIENT_TIMEOUT_SECONDS * 1000;
  const adapter = new FastifyAdapter({
    bodyLimit: MAX_BODY_BYTES,
    requestTimeout,
    // Node applies its limit on a whole request only if the one on headers is no longer.
    http: { headersTimeout: Math.min(requestTimeout, HEADERS_TIMEOUT_MS), connectionsCheckingInterval: 1000 },
    clientErrorHandler: refuseConnection,
    return503OnClosing: false, // the intake does, in the documented shape
    trustProxy: settings.KEEL_TRUST_PROXY ?? false,
    // Event ids and model names are longer than the default of 100.
    routerOptions: { maxParamLength: 512 },
    rewriteUrl: ({ url = '/' }: { url?: string }) => withoutSlashAfterMcp(url),
    genReqId: newRequestId,
    frameworkErrors: (error: Error, request: FastifyRequest, reply: FastifyReply) =>
      sendError(error, request, reply),
  });
  const fastify = adapter.getInstance();
  fastify.decorateRequest('caller').decorateRequest('holding');
  fastify.decorateRequest('holdMore', function (this: FastifyRequest, bytes: number) {
    intake.holdMore(this, bytes);
  });
  fastify.addHook('onRoute', (route) => {
    if (route.config?.providerBody) route.bodyLimit = route.config.maxBodyBytes;
  });
  fastify.addHook('onRequest', (request, reply, done) => {
    // A governed call names itself in its reply, which Node writes faster if no header was set before.
    if (!request.routeOptions.config.providerBody) reply.raw.setHeader('x-keel-request-id', request.id);
    else void reply.header('x-keel-request-id', request.id);
    done();
  });
  // Before the intake, so that a page can read its refusals too.
  fastify.addHook('onRequest', allowOrigins(settings.KEEL_CORS_ORIGINS));
  fastify.addHook('onRequest', (request, reply, done) => done(intake.admit(request, reply)));
  // Whatever the content type says, since `curl -d` calls JSON a form. No route takes a cookie.
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser('*', async (request: FastifyRequest, payload: Readable) => {
    if (request.is404) return undefined;
    const body = await intake.readBody(request, payload);
    if (request.routeOptions.config.providerBody) return body;
    return body.length > 0 ? JsonDocument.parse(body).value : undefined;
  });
  return adapter;
}
