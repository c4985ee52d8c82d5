import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { isOutage } from '../database/outage.js';
import { ApiError, describeError, unavailable } from '../errors.js';
import { log } from '../log.js';
import { noSuchRoute } from './near-misses.js';

/** How long the rest of a body that was refused may take to arrive. */
const DISCARDING_MS = 10_000;

export type ErrorBody = (error: ApiError, request: FastifyRequest) => object;

declare module 'fastify' {
  interface FastifyContextConfig {
    errorBody?: ErrorBody;
  }
}

/** The status of a refusal by Nest or Fastify. */
function frameworkStatus(error: unknown): number {
  if (error instanceof HttpException) return error.getStatus();
  return error instanceof Error && 'statusCode' in error ? Number(error.statusCode) : 500;
}

/** What the caller is told about any error. An unexpected one is logged and hidden behind the request id. */
export function toApiError(error: unknown, request: FastifyRequest): ApiError {
  if (error instanceof ApiError) return error;
  if (isOutage(error)) return unavailable('The database cannot be reached. Try again shortly.');
  const status = frameworkStatus(error);
  if (status === 404) return new ApiError(404, 'not_found', noSuchRoute(request.method, request.url));
  if (status >= 400 && status < 500) return new ApiError(400, 'invalid_request', describeError(error));
  log.error({ err: error, request_id: request.id }, 'unexpected error');
  return new ApiError(
    500,
    'internal_error',
    `Something went wrong. The server's log has the details under ${request.id}.`,
  );
}

/** Closing at once would reset a client that is still sending, and it would never see the refusal. */
function discardBody({ raw }: FastifyRequest, reply: FastifyReply): void {
  reply.removeHeader('connection');
  raw.resume();
  setTimeout(() => raw.complete || raw.destroy(), DISCARDING_MS).unref();
}

export function sendError(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const failure = toApiError(error, request);
  if (!request.raw.complete && !reply.raw.headersSent) discardBody(request, reply);
  if (reply.raw.headersSent) reply.raw.destroy();
  else
    void reply
      .status(failure.status)
      .headers(failure.headers)
      .type('application/json')
      .send(request.routeOptions.config?.errorBody?.(failure, request) ?? failure.toJSON());
}

@Catch()
export class ErrorFilter implements ExceptionFilter {
  catch(error: unknown, host: ArgumentsHost): void {
    const http = host.switchToHttp();
    sendError(error, http.getRequest(), http.getResponse());
  }
}
