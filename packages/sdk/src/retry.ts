import { retryAfterMs } from './errors.js';

export interface RetryConfig {
  maxRetries: number;
  initialDelayMs: number;
  backoffMultiplier: number;
  maxDelayMs: number;
  /** A `Retry-After` longer than this is not waited for: the error is thrown at once. */
  maxRetryAfterMs: number;
  retryableStatusCodes: readonly number[];
}

export const DEFAULT_RETRY_CONFIG: Readonly<RetryConfig> = Object.freeze({
  maxRetries: 3,
  initialDelayMs: 500,
  backoffMultiplier: 2,
  maxDelayMs: 30_000,
  maxRetryAfterMs: 60_000,
  retryableStatusCodes: [408, 429, 500, 502, 503, 504],
});

/** Statuses which say that the request had no effect. */
const NOT_ACTED_ON = [408, 429, 503];

export interface FailedAttempt {
  retriesMade: number;
  /** Whether sending the request twice does no more than sending it once. */
  repeatable: boolean;
  /** Undefined if the connection failed. */
  response: Pick<Response, 'status' | 'headers'> | undefined;
}

/** The milliseconds to wait before another attempt, or undefined if there is to be none. */
export function retryDelay(
  config: RetryConfig,
  { retriesMade, repeatable, response }: FailedAttempt,
): number | undefined {
  if (retriesMade >= config.maxRetries) return undefined;
  if (!repeatable && !(response && NOT_ACTED_ON.includes(response.status))) return undefined;
  if (response) {
    if (!config.retryableStatusCodes.includes(response.status)) return undefined;
    if (response.headers.get('x-should-retry') === 'false') return undefined;
    const asked = retryAfterMs(response.headers);
    if (asked !== undefined) return asked <= config.maxRetryAfterMs ? asked : undefined;
  }
  const backoff = Math.min(
    config.maxDelayMs,
    config.initialDelayMs * config.backoffMultiplier ** retriesMade,
  );
  // Up to a quarter less, so that clients which failed together do not return together.
  return backoff * (1 - Math.random() / 4);
}

export function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = () => {
      clearTimeout(timer);
      reject(signal?.reason as Error);
    };
    const timer = setTimeout(() => {
      signal?.removeEventListener('abort', abort);
      resolve();
    }, milliseconds);
    signal?.addEventListener('abort', abort, { once: true });
  });
}
