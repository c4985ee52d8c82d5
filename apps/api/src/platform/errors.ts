/** The server cannot start, or a command cannot run. The message is one line and names the fix. */
export class StartupError extends Error {
  override readonly name = 'StartupError';
}

interface ApiErrorExtras {
  field?: string;
  details?: Record<string, unknown>;
  retryAfterSeconds?: number;
  /** For `WWW-Authenticate`. */
  challenge?: string;
  cause?: unknown;
}

/** A failure that the caller is told about, in the documented shape. */
export class ApiError extends Error {
  override readonly name = 'ApiError';

  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly extras: ApiErrorExtras = {},
  ) {
    super(message, { cause: extras.cause });
  }

  /** Official clients retry a 409 or a 429 by themselves unless they are told that it is useless. */
  get headers(): Record<string, string> {
    const { retryAfterSeconds, challenge } = this.extras;
    if (challenge) return { 'www-authenticate': challenge };
    if (retryAfterSeconds !== undefined) return { 'retry-after': String(retryAfterSeconds) };
    return this.status < 500 ? { 'x-should-retry': 'false' } : {};
  }

  toJSON() {
    const { field, details } = this.extras;
    return { error: { code: this.code, message: this.message, field, details } };
  }
}

export function invalidRequest(field: string, problem: string): ApiError {
  return new ApiError(400, 'invalid_request', `${field}: ${problem}`, { field });
}

export function unauthorized(message: string): ApiError {
  return new ApiError(401, 'unauthorized', message);
}

export function forbidden(message: string): ApiError {
  return new ApiError(403, 'forbidden', message);
}

/** Also the answer for what belongs to another project, so that ids cannot be probed. */
export function notFound(what: string): ApiError {
  return new ApiError(404, 'not_found', `No such ${what}.`);
}

export function conflict(message: string): ApiError {
  return new ApiError(409, 'conflict', message);
}

export function unavailable(message: string, cause?: unknown, retryAfterSeconds = 1): ApiError {
  return new ApiError(503, 'service_unavailable', message, { retryAfterSeconds, cause });
}

export const isUnavailable = (error: unknown) => error instanceof ApiError && error.status === 503;

/** The `code` of a system, database or library error. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** An error's message on one line. */
export function describeError(error: unknown): string {
  const message = error instanceof Error ? error.message || errorCode(error) : undefined;
  return (message ?? String(error)).trim().replace(/\s+/g, ' ');
}

/** The request is at fault, or may not be made. */
export const isRefusal = (error: unknown): error is ApiError =>
  error instanceof ApiError && error.status < 500;
