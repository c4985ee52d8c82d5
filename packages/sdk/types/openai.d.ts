// Published in place of the wrapper's own declarations. A subclass does not inherit a namespace, so only the
// official class itself keeps the types that are written `OpenAI.Something`.
import type { KeelOptions } from './wrapper.js';

export {
  OpenAI,
  OpenAI as default,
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
  OpenAIError,
  type ClientOptions,
} from 'openai';

declare module 'openai/client' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- merged into the official interface
  interface ClientOptions extends KeelOptions {}
}
