/** How the users of LiteLLM, OpenRouter and Vercel's gateway spell a provider before the slash of a model's name. */
const SPELLINGS = {
  openai: ['text-completion-openai'],
  google: ['gemini'],
  xai: ['x-ai', 'spacexai'],
  meta: ['meta_llama', 'meta-llama'],
  azure: ['azure_text'],
  bedrock: ['bedrock_converse', 'amazon-bedrock'],
  mistral: ['mistralai'],
  together: ['together_ai', 'togetherai'],
  qwen: ['dashscope', 'alibaba'],
  kimi: ['moonshot', 'moonshotai'],
  glm: ['zai', 'z-ai'],
};

/** From each of those spellings to Keel's name for the provider. */
export const OTHER_PREFIXES: ReadonlyMap<string, string> = new Map(
  Object.entries(SPELLINGS).flatMap(([name, prefixes]) => prefixes.map((prefix) => [prefix, name] as const)),
);
