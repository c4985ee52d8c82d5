import { OpenAIShaped, type OpenAIShapedOptions } from './openai-shaped.js';

/** Meta's models through `openai`'s client, with every call governed by Keel. */
export class Llama extends OpenAIShaped {
  constructor(options: OpenAIShapedOptions = {}) {
    super('meta', options);
  }
}

export default Llama;
