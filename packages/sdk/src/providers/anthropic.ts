import { Anthropic as Official, type APIPromise, type ClientOptions } from '@anthropic-ai/sdk';
import { withPermitId } from '../permit-id.js';
import { Wrapper, explained, type KeelOptions } from './wrapper.js';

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
  AnthropicError,
} from '@anthropic-ai/sdk';

/** `@anthropic-ai/sdk`'s client, with every call governed by Keel. Its published types are in types/anthropic.d.ts. */
export class Anthropic extends Official {
  readonly #wrapper: Wrapper;

  constructor(options: ClientOptions & KeelOptions = {}) {
    const wrapper = new Wrapper(options, 'anthropic');
    super({ ...options, baseURL: wrapper.baseUrl, apiKey: wrapper.apiKey, authToken: null });
    this.#wrapper = wrapper;
  }

  override request<Reply>(...call: Parameters<Official['request']>): APIPromise<Reply> {
    return super
      .request<Reply>(...call)
      ._thenUnwrap((reply, { response }) => withPermitId(reply, response.headers));
  }

  protected override prepareRequest(...[request, context]: Parameters<Official['prepareRequest']>) {
    this.#wrapper.prepare(request, context.options);
    return super.prepareRequest(request, context);
  }

  protected override makeStatusError(...failure: Parameters<Official['makeStatusError']>) {
    const [status, body, , headers] = failure;
    return explained(super.makeStatusError(...failure), status, headers, body);
  }
}

export default Anthropic;
