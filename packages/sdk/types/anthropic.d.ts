// Published in place of the wrapper's own declarations. A subclass does not inherit a namespace, so only the
// official class itself keeps the types that are written `Anthropic.Something`.
import type { KeelOptions } from './wrapper.js';

export {
  Anthropic,
  Anthropic as default,
  APIConnectionError,
  APIConnectionTimeoutError,
  APIError,
  APIPromise,
  APIUserAbortError,
  AuthenticationError,
  BadRequestError,
  ConflictError,
  InternalServerError,
  NotFoundError,
  PermissionDeniedError,
  RateLimitError,
  UnprocessableEntityError,
  toFile,
  AnthropicError,
  type ClientOptions,
} from '@anthropic-ai/sdk';

declare module '@anthropic-ai/sdk/client' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- merged into the official interface
  interface ClientOptions extends KeelOptions {}
}
