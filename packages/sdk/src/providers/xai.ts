import { OpenAIShaped, type OpenAIShapedOptions } from './openai-shaped.js';

/** xAI's models through `openai`'s client, with every call governed by Keel. */
export class Grok extends OpenAIShaped {
  constructor(options: OpenAIShapedOptions = {}) {
    super('xai', options);
  }
}

export default Grok;
