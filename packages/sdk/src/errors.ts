import { asObject, asText, type JsonObject } from './api.js';

// `instanceof` goes by these marks, so it holds across the ESM and CommonJS copies of this package, and for an
// official SDK's error that a wrapper has adopted.
const KEEL_ERROR = Symbol.for('keel-sdk.KeelError');
const THROTTLED_ERROR = Symbol.for('keel-sdk.ThrottledError');

function mark(error: object, ...marks: symbol[]): void {
  for (const each of marks) Object.defineProperty(error, each, { value: true });
}

function isInstance(value: unknown, asked: object, base: { prototype: object }, marked: symbol): boolean {
  if (asked === base) return marked in asObject(value);
  return Function.prototype[Symbol.hasInstance].call(asked, value);
}

export interface KeelErrorExtras {
  field?: string;
  details?: JsonObject;
  permitId?: string;
  reasonCode?: string;
  requestId?: string;
  cause?: unknown;
}

/** Keel refused a request, or could not be reached. Branch on `code`. */
export class KeelError extends Error {
  override readonly name: string = 'KeelError';
  /** The input at fault. */
  readonly field?: string;
  readonly details?: JsonObject;
  /** The permit that records the refusal, if it got as far as a decision. */
  readonly permitId?: string;
  /** Why that permit was refused, such as `budget.daily_cap_exceeded`. */
  readonly reasonCode?: string;
  readonly requestId?: string;

  constructor(
    /** The HTTP status, or 0 if there was no answer. */
    readonly status: number,
    readonly code: string,
    message: string,
    { cause, ...extras }: KeelErrorExtras = {},
  ) {
    super(message, cause === undefined ? undefined : { cause });
    Object.assign(this, extras);
    mark(this, KEEL_ERROR);
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return isInstance(value, this, KeelError, KEEL_ERROR);
  }
}

/** A rate limit held the request back, and the retries are used up. */
export class ThrottledError extends KeelError {
  override readonly name = 'ThrottledError';

  constructor(
    code: string,
    message: string,
    readonly retryAfterSeconds: number,
    extras: KeelErrorExtras = {},
  ) {
    super(429, code, message, extras);
    mark(this, THROTTLED_ERROR);
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return isInstance(value, this, ThrottledError, THROTTLED_ERROR);
  }
}

/** The wait that a reply asks for, given in seconds or as a date. */
export function retryAfterMs(headers: Headers): number | undefined {
  const text = headers.get('retry-after')?.trim() ?? '';
  const wait = /^\d+(\.\d+)?$/.test(text) ? Number(text) * 1000 : Date.parse(text) - Date.now();
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}

/** The error that a failed reply stands for. Its body may be in Keel's shape, a provider's, or neither. */
export function errorOf(status: number, headers: Headers, body: unknown): KeelError {
  const error = asObject(asObject(body).error);
  // In Google's shape, `code` is the status, and Keel's code and details have other places.
  const details = (Array.isArray(error.details) ? asObject(error.details[0]).metadata : error.details) as
    JsonObject | undefined;
  const permit = asObject(asObject(body).permit);
  const extras = {
    field: asText(error.field),
    details,
    permitId: headers.get('x-keel-permit-id') ?? asText(permit.permit_id),
    reasonCode: asText(details?.reason_code) ?? asText(permit.reason_code),
    requestId: headers.get('x-keel-request-id') ?? undefined,
  };
  const code = asText(error.code) ?? asText(error.reason ?? error.type ?? error.status) ?? `http_${status}`;
  const message = asText(error.message) ?? `The server answered ${status}, and not in Keel's shape.`;
  return status === 429
    ? new ThrottledError(code, message, Math.ceil((retryAfterMs(headers) ?? 0) / 1000), extras)
    : new KeelError(status, code, message, extras);
}

/** Makes another library's error a `KeelError` as well, so that code which catches either keeps working. */
export function adopt<Foreign extends Error>(foreign: Foreign, error: KeelError): Foreign {
  mark(foreign, KEEL_ERROR, ...(error instanceof ThrottledError ? [THROTTLED_ERROR] : []));
  return Object.assign(foreign, error, { message: error.message });
}
