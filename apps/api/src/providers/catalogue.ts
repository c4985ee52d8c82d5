import { openAiChat } from './openai-chat/protocol.js';
import type { Protocol } from './protocol.js';

export interface Provider {
  name: string;
  /** Spelt as the provider's official SDK takes it. */
  baseUrl: string;
  /** Where the first start looks for a key. */
  keyVariable: string;
  authenticate(key: string): Record<string, string>;
  chat: Protocol;
}

export const OPENAI: Provider = {
  name: 'openai',
  baseUrl: 'https://api.openai.com/v1',
  keyVariable: 'OPENAI_API_KEY',
  authenticate: (key) => ({ authorization: `Bearer ${key}` }),
  chat: openAiChat,
};

export const PROVIDERS: readonly Provider[] = [OPENAI];

export function findProvider(name: string): Provider | undefined {
  return PROVIDERS.find((provider) => provider.name === name);
}
