import { expect, test } from 'vitest';
import { KINDS } from './kinds.js';

async function addressesOf(kind, settings = {}) {
  const { protocols, url, testUrl } = await KINDS.get(kind).reach({ raw_key: 'k', ...settings });
  return [...protocols.map((protocol) => url({ protocol, model: 'm', stream: false })), testUrl];
}

test('Perplexity is reached by Responses, since it has ended chat completions', async () => {
  expect(await addressesOf('perplexity')).toEqual([
    'https://api.perplexity.ai/v1/responses',
    'https://api.perplexity.ai/v1/embeddings',
    'https://api.perplexity.ai/v1/models',
  ]);
});

test.each([
  [{}, 'https://gateway.test/chat/completions'],
  [{ protocols: ['openai.responses'] }, 'https://gateway.test/responses'],
])('a preset at another address, with %j, is reached at %s', async (settings, expected) => {
  const [first] = await addressesOf('perplexity', { base_url: 'https://gateway.test', ...settings });
  expect(first).toBe(expected);
});
