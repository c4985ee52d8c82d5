import { OpenAI, type APIPromise, type ClientOptions } from 'openai';
import { withPermitId } from '../permit-id.js';
import { Wrapper, explained, type KeelOptions } from './wrapper.js';

export type OpenAIShapedOptions = ClientOptions & KeelOptions;

/** OpenAI's official client, pointed at one of the proxy's providers that speak its protocol. */
export class OpenAIShaped extends OpenAI {
  readonly #wrapper: Wrapper;

  constructor(provider: 'openai' | 'xai' | 'meta', options: OpenAIShapedOptions) {
    const wrapper = new Wrapper(options, `${provider}/v1`);
    super({ ...options, baseURL: wrapper.baseUrl, apiKey: wrapper.apiKey, adminAPIKey: null });
    this.#wrapper = wrapper;
  }

  override request<Reply>(...call: Parameters<OpenAI['request']>): APIPromise<Reply> {
    return super
      .request<Reply>(...call)
      ._thenUnwrap((reply, { response }) => withPermitId(reply, response.headers));
  }

  protected override prepareRequest(...[request, context]: Parameters<OpenAI['prepareRequest']>) {
    this.#wrapper.prepare(request, context.options);
    return super.prepareRequest(request, context);
  }

  protected override makeStatusError(...failure: Parameters<OpenAI['makeStatusError']>) {
    const [status, body, , headers] = failure;
    return explained(super.makeStatusError(...failure), status, headers, body);
  }
}
