import { expect, test } from 'vitest';
import { compileCondition, conditionSchema } from './conditions.js';
import { policyDocumentSchema } from './document.js';
import { checkOf } from './checks.js';
import { modelMatcher } from './model-names.js';

const matches = (entry, target) => {
  const [provider, ...model] = target.split('/');
  return modelMatcher([entry])(provider, model.join('/'));
};

test.each([
  ['gpt-4o', 'openai/gpt-4o'],
  ['gpt-4o', 'openai/gpt-4o-2024-08-06'],
  ['gpt-4o', 'azure/GPT-4o'],
  ['gpt-4o', 'openrouter/openai/gpt-4o-2024-11-20:nitro'],
  [' GPT-4o ', 'openai/gpt-4o'],
  ['openai/gpt-4o', 'openai/gpt-4o-2024-08-06'],
  ['openai/gpt-4o', 'openrouter/openai/gpt-4o'],
  ['openrouter/openai/gpt-4o', 'openrouter/openai/gpt-4o'],
  ['openai/*', 'openai/o3'],
  ['gpt-4*', 'openai/gpt-4.1-mini'],
  ['gpt-4', 'openai/gpt-4-0613'],
  ['*', 'local/library/anything:7b'],
  ['models/gemini-2.0-flash', 'google/gemini-2.0-flash-001'],
  ['gemini/gemini-2.5-pro', 'google/gemini-2.5-pro'],
  ['google/models/gemini-2.5-*', 'google/gemini-2.5-pro'],
  ['gemini-2.5-flash-preview', 'google/models/gemini-2.5-flash-preview-05-20'],
  ['x-ai/grok-4', 'xai/grok-4-0709'],
  ['claude-haiku-4-5', 'anthropic/claude-haiku-4-5-20251001'],
  ['claude-haiku-4-5', 'bedrock/us.anthropic.claude-haiku-4-5-20251001-v1:0'],
  ['claude-haiku-4-5', 'openrouter/anthropic/claude-haiku-4.5'],
  ['claude-haiku-4-5', 'vertex/claude-haiku-4-5@20251001'],
  ['claude-opus-4-6', 'bedrock/global.anthropic.claude-opus-4-6-v1'],
  ['claude-*', 'bedrock/arn:aws:bedrock:eu-west-1:1:inference-profile/eu.anthropic.claude-opus-5'],
  ['bedrock/claude-opus-5', 'bedrock/eu.anthropic.claude-opus-5'],
  ['claude-3-5-haiku-latest', 'anthropic/claude-3-5-haiku-20241022'],
  ['claude-sonnet-4-0', 'anthropic/claude-sonnet-4-20250514'],
  ['claude-sonnet-4', 'anthropic/claude-sonnet-4-0'],
  ['llama3.2', 'ollama/llama3.2:latest'],
  ['command-r', 'openrouter/cohere/command-r-08-2024'],
])('%s matches %s', (entry, target) => {
  expect(matches(entry, target)).toBe(true);
});

test.each([
  ['gpt-4o', 'openai/gpt-4o-mini'],
  ['gpt-4o', 'openai/gpt-4o-mini-2024-07-18'],
  ['gpt-4o', 'openai/chatgpt-4o-latest'],
  ['gpt-4o', 'openai/ft:gpt-4o:acme::abc'],
  ['gpt-4o', 'proxy/o1-pro,openai/gpt-4o'],
  ['gpt-4', 'openai/gpt-4.1'],
  ['gpt-4', 'openai/gpt-4-1106-preview'],
  ['gpt-4o-2024-08-06', 'openai/gpt-4o'],
  ['gpt-4o-2024-08-06', 'openai/gpt-4o-2024-05-13'],
  ['azure/gpt-4o', 'openai/gpt-4o'],
  ['openai/*', 'azure/gpt-4o'],
  ['anthropic/claude-opus-5', 'bedrock/anthropic.claude-opus-5'],
  ['eu.anthropic.claude-opus-5', 'bedrock/us.anthropic.claude-opus-5'],
  ['claude-opus-4', 'anthropic/claude-opus-4-5'],
  ['claude-opus-4', 'anthropic/claude-opus-4-1-20250805'],
  ['gemini*', 'google/gemma-3'],
  ['deepseek', 'deepseek/deepseek-v3'],
  ['llama3', 'ollama/llama3:70b'],
])('%s does not match %s', (entry, target) => {
  expect(matches(entry, target)).toBe(false);
});

test('matches_model takes one name or a list, and reads the provider', () => {
  const holds = (value, provider, model) =>
    compileCondition(conditionSchema.parse({ field: 'model', op: 'matches_model', value }))({
      provider,
      model,
    });
  expect(holds('openai/gpt-4o', 'openai', 'gpt-4o-2024-08-06')).toBe(true);
  expect(holds('openai/gpt-4o', 'azure', 'gpt-4o')).toBe(false);
  expect(holds(['o3', 'claude-*'], 'anthropic', 'claude-opus-5')).toBe(true);
  expect(holds('*', 'openai', undefined)).toBe(false);
  for (const value of [undefined, 4, '', [], ['o3', 4]])
    expect(conditionSchema.safeParse({ field: 'model', op: 'matches_model', value }).success).toBe(false);
});

test('a list of allowed models takes in snapshots only when it says so', () => {
  const refusal = (params, facts) => {
    const written = { if: { all: [] }, action: 'deny_if_model_not_in', params };
    const [rule] = policyDocumentSchema.parse({ rules: [written] }).rules;
    return checkOf(rule)({ facts: { provider: 'openai', model: 'gpt-4o-2024-08-06', ...facts } })?.message;
  };
  const loose = { allowed: ['openai/gpt-4o'], with_snapshots: true };
  expect(refusal({ allowed: ['gpt-4o'] })).toContain('"gpt-4o-2024-08-06" is not allowed');
  expect(refusal(loose)).toBeUndefined();
  expect(refusal(loose, { fallback_models: ['o3'] })).toContain('"o3" is not allowed');
});
