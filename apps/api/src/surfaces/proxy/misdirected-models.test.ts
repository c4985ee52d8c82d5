import 'reflect-metadata';
import { expect, test } from 'vitest';
import { namesAProvider } from './misdirected-models.js';

test.each([
  ['anthropic/claude-haiku-4-5', null, true],
  ['openai/gpt-4o-mini', null, true],
  ['gemini/gemini-2.5-flash', null, true],
  ['groq/llama-3.3-70b', null, true],
  ['claude-haiku-4-5', null, true],
  ['computer-use-preview', null, false],
  ['anthropic/claude-haiku-4-5', 'https://openrouter.ai/api/v1', false],
  ['claude-haiku-4-5', 'https://gateway.test/v1', false],
])("%s, for openai at %s, is another provider's name: %s", (model, base_url, expected) => {
  const openai = { provider: 'openai', base_url };
  expect(namesAProvider(model, openai, [openai])).toBe(expected);
});
