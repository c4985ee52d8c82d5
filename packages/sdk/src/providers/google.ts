import { GoogleGenAI as Official, type GoogleGenAIOptions } from '@google/genai';
import { Wrapper, explained, type KeelOptions } from './wrapper.js';

export * from '@google/genai';
export { GenerativeModel, GoogleGenerativeAI } from './generative-model.js';

type ApiClient = Official['apiClient'];
type ApiRequest = Parameters<ApiClient['request']>[0];

/** Gives each request a `fetch` of its own, because the official error keeps neither the headers nor the parsed body. */
function governed<Reply>(
  wrapper: Wrapper,
  options: GoogleGenAIOptions,
  send: (request: ApiRequest) => Promise<Reply>,
) {
  return async (request: ApiRequest): Promise<Reply> => {
    const plainFetch = request.httpOptions?.fetch ?? options.httpOptions?.fetch ?? fetch;
    let failed: Response | undefined;
    const governedFetch: typeof fetch = async (url, init = {}) => {
      wrapper.prepare(init, request);
      failed = undefined;
      const response = await plainFetch(url, init);
      if (!response.ok) failed = response.clone();
      return response;
    };
    try {
      return await send({
        ...request,
        httpOptions: { ...request.httpOptions, baseUrl: wrapper.baseUrl, fetch: governedFetch },
      });
    } catch (error) {
      if (!failed || !(error instanceof Error)) throw error;
      throw explained(error, failed.status, failed.headers, await failed.json().catch(() => undefined));
    }
  };
}

/** `@google/genai`'s client, with every call governed by Keel. */
export class GoogleGenAI extends Official {
  constructor(options: GoogleGenAIOptions & KeelOptions = {}) {
    const wrapper = new Wrapper(options, 'google');
    // Only the Gemini API is proxied, whatever the environment says about Vertex AI.
    super({
      ...options,
      vertexai: false,
      apiKey: wrapper.apiKey,
      httpOptions: { ...options.httpOptions, baseUrl: wrapper.baseUrl },
    });
    const api = this.apiClient;
    api.request = governed(wrapper, options, api.request.bind(api));
    api.requestStream = governed(wrapper, options, api.requestStream.bind(api));
  }
}
