import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createSigner } from '#evidence/node';
import { createFastSigner, sodium } from './fast-signer.js';

test("libsodium gives the same keys and signatures as Node's own signer", () => {
  expect(sodium).toBeDefined();
  const seeds = fc.uint8Array({ minLength: 32, maxLength: 32 });
  fc.assert(
    fc.property(seeds, fc.array(fc.string({ unit: 'grapheme' })), (seed, messages) => {
      const [fast, plain] = [createFastSigner, createSigner].map((create) => create(seed, 'export_signing'));
      expect(fast.keyId).toBe(plain.keyId);
      expect(messages.map(fast.sign)).toEqual(messages.map(plain.sign));
    }),
    { seed: 3, numRuns: 50 },
  );
});
