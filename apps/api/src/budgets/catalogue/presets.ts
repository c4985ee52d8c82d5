/** A service that speaks one of OpenAI's protocols at a known address. */
export interface Preset {
  baseUrl: string;
  /** What it speaks at that address, if not chat. */
  protocols?: 'openai.responses'[];
  /** It reports a stream's usage unasked, and may refuse the field that asks. */
  reportsUsageUnasked?: true;
  /** The free GET that tests a key, where `/models` answers anyone. */
  testPath?: string;
}

export const PRESETS: Record<string, Preset> = {
  deepseek: { baseUrl: 'https://api.deepseek.com' },
  groq: { baseUrl: 'https://api.groq.com/openai/v1' },
  mistral: { baseUrl: 'https://api.mistral.ai/v1', reportsUsageUnasked: true },
  openrouter: { baseUrl: 'https://openrouter.ai/api/v1', testPath: '/key' },
  perplexity: { baseUrl: 'https://api.perplexity.ai/v1', protocols: ['openai.responses'] },
  together: { baseUrl: 'https://api.together.xyz/v1' },
  qwen: { baseUrl: 'https://dashscope-intl.aliyuncs.com/compatible-mode/v1' },
  kimi: { baseUrl: 'https://api.moonshot.ai/v1' },
  glm: { baseUrl: 'https://api.z.ai/api/paas/v4' },
};
