import { expect, test } from 'vitest';
import { PRESETS } from '../../../budgets/catalogue/presets.js';
import { PROVIDERS } from '../catalogue.js';
import { likelyMistakeIn, mistakeIn } from './base-urls.js';

test.each([
  ['openai', 'https://api.openai.com', 'https://api.openai.com/v1'],
  ['openai', 'https://api.openai.com/chat/completions', 'https://api.openai.com/v1'],
  ['openai-compatible', 'https://api.groq.com', 'https://api.groq.com/openai/v1'],
  ['openrouter', 'https://openrouter.ai/api', 'https://openrouter.ai/api/v1'],
  ['openai-compatible', 'http://localhost:11434', 'http://localhost:11434/v1'],
  ['openai-compatible', 'http://localhost:11434/api/chat', 'http://localhost:11434/v1'],
  ['openai-compatible', 'https://gpu.test/v1/v1', 'https://gpu.test/v1'],
  ['openai-compatible', 'https://gpu.test/a/v1/chat/completions', 'https://gpu.test/a/v1'],
  ['anthropic', 'https://api.anthropic.com/v1', 'https://api.anthropic.com'],
  ['anthropic', 'https://gateway.test/anthropic/v1/messages', 'https://gateway.test/anthropic'],
  ['google', 'https://gateway.test/v1beta', 'https://gateway.test'],
  ['azure', 'https://x.test/openai/deployments/gpt-4o/chat/completions', 'https://x.test'],
])('for %s, %s should be %s', (kind, given, right) => {
  expect(mistakeIn(kind, given)).toMatchObject({ base_url: right, message: expect.stringContaining(right) });
  expect(mistakeIn(kind, right)).toBeUndefined();
});

test.each([
  ...PROVIDERS.map(({ name, baseUrl }) => [name, baseUrl]),
  ...Object.entries(PRESETS).map(([name, { baseUrl }]) => [name, baseUrl]),
  ['deepseek', 'https://api.deepseek.com/beta'],
  ['anthropic', 'https://openrouter.ai/api'],
  ['anthropic', 'http://localhost:11434'],
  ['anthropic', 'https://gateway.test/v1/account/anthropic'],
  ['azure', 'https://x.test/openai/v1'],
  ['openai-compatible', 'https://x.test/models'],
  ['openai-compatible', 'http://responses/v1'],
])('for %s, %s is left alone', (kind, given) => {
  expect(likelyMistakeIn(kind, given)).toBeUndefined();
});
