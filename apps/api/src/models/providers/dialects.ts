import type { ApiError } from '../../platform/errors.js';

/** An error of Keel's own, on its way to a provider's official client. */
export interface WireError {
  status: number;
  code: string;
  message: string;
  field?: string;
  details?: Record<string, unknown>;
}

export function toWireError({ status, code, message, extras }: ApiError): WireError {
  return { status, code, message, field: extras.field, details: extras.details };
}

/** How a family of APIs words an error. */
export type Dialect = (error: WireError) => object;

const ERROR_TYPES: Record<number, string> = {
  401: 'authentication_error',
  403: 'permission_error',
  404: 'not_found_error',
  413: 'request_too_large',
  429: 'rate_limit_error',
};

const GOOGLE_STATUSES: Record<number, string> = {
  401: 'UNAUTHENTICATED',
  403: 'PERMISSION_DENIED',
  404: 'NOT_FOUND',
  409: 'ABORTED',
  429: 'RESOURCE_EXHAUSTED',
  500: 'INTERNAL',
  502: 'UNAVAILABLE',
  503: 'UNAVAILABLE',
  504: 'DEADLINE_EXCEEDED',
};

const errorType = (status: number, serverError: string) =>
  ERROR_TYPES[status] ?? (status < 500 ? 'invalid_request_error' : serverError);

export const openAiDialect: Dialect = ({ status, code, message, field, details }) => ({
  error: { code, type: errorType(status, 'server_error'), message, param: field ?? null, field, details },
});

export const anthropicDialect: Dialect = ({ status, code, message, field, details }) => ({
  type: 'error',
  error: { code, type: errorType(status, 'api_error'), message, field, details },
});

/** Google's clients need `code` to be the HTTP status, so Keel's code is given as `reason`. */
export const googleDialect: Dialect = ({ status, code, message, field, details }) => ({
  error: {
    code: status,
    status: GOOGLE_STATUSES[status] ?? 'INVALID_ARGUMENT',
    reason: code,
    message,
    field,
    details: [
      {
        '@type': 'type.googleapis.com/google.rpc.ErrorInfo',
        domain: 'keel',
        reason: code,
        metadata: details,
      },
    ],
  },
});
