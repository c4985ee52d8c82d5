import { OpenAIShaped, type OpenAIShapedOptions } from './openai-shaped.js';

// Not `export *`, which would hand out the Azure and Bedrock clients, ungoverned.
export {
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
} from 'openai';

/** `openai`'s client, with every call governed by Keel. Its published types are in types/openai.d.ts. */
export class OpenAI extends OpenAIShaped {
  constructor(options: OpenAIShapedOptions = {}) {
    super('openai', options);
  }
}

export default OpenAI;
