import fc from 'fast-check';
import { expect, test } from 'vitest';
import { newProviderKey } from './stored-providers.js';

const read = (raw_key) => newProviderKey.safeParse({ raw_key });

test.each([
  ' KEY\r\n',
  '\ufeffKEY\u200b',
  '\u00a0KEY',
  '"KEY"',
  "'KEY'",
  '`KEY`',
  '“KEY”',
  '"KEY",',
  'OPENAI_API_KEY=KEY',
  'OPENAI_API_KEY = "KEY"',
  '"OPENAI_API_KEY=KEY"',
  'HF_TOKEN=KEY # for the bot',
  "export OPENAI_API_KEY='KEY';",
  'set OPENAI_API_KEY=KEY',
  '$env:OPENAI_API_KEY="KEY"',
  'api_key: KEY',
  '"apiKey": "KEY",',
  'x-api-key: KEY',
  'Bearer KEY',
  '"Authorization: Bearer KEY"',
])('%j is read as the key that it holds', (pasted) => {
  for (const key of ['sk-proj-Ab_1', 'ABSKQmVk+/9=='])
    expect(read(pasted.replace(/(?<!_)KEY/, key)).data.raw_key).toBe(key);
});

test('a key that was typed alone is kept as it is', () => {
  const keys = fc.oneof(
    fc.base64String({ minLength: 4 }),
    fc.stringMatching(/^[A-Z\d_]{1,40}={0,2}$/),
    fc.stringMatching(/^[\w.:|-]{1,60}$/),
  );
  fc.assert(
    fc.property(keys, (key) => void expect(read(key).data.raw_key).toBe(key)),
    { seed: 3, numRuns: 500 },
  );
});

test.each(['two words', 'A_KEY=one\nB_KEY=two', ' '.repeat(500_000) + 'a b', `A${' '.repeat(500_000)}b`])(
  'what holds no one key is refused: %#',
  (pasted) => expect(read(pasted).error.issues[0].message).toContain('expected a key'),
);
