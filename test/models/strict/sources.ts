export const github = (path) => `https://github.com/${path}`;

export const litellm = (path) => `LiteLLM 1.114.2, ${path}`;

export const pydanticAi = (path) => `pydantic-ai as of 2026-08-22, ${path}`;

export const aiSdk = (provider, path) => `@ai-sdk/${provider}, ${path}`;

export const claudeReference = (page) =>
  github(`anthropics/skills/blob/main/skills/claude-api/shared/${page}`);

export const OPENAI_SDK = 'The types of openai 6.49.0, and their comments';
export const ANTHROPIC_SDK = 'The types of @anthropic-ai/sdk 1.23.0, and their comments';
export const GOOGLE_SDK = 'The types of @google/genai 2.32.0, and their comments';
export const BEDROCK_MODEL = 'The service model of bedrock-runtime in botocore 1.45.8';
export const MODEL_TABLE = litellm('model_prices_and_context_window_backup.json');

export const UNCONFIRMED = 'Unconfirmed: general knowledge of the provider, not checked against a source';
