import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GENESIS_HASH, canonicalJson, committedEventId, portablePrimitives, recordHash } from './index.js';
import { createSigner, nodePrimitives } from './node.js';

const both = [portablePrimitives, nodePrimitives];

test('the portable and native primitives agree on hashes, signatures and altered signatures', () => {
  const seeds = fc.uint8Array({ minLength: 32, maxLength: 32 });
  fc.assert(
    fc.property(seeds, fc.string({ unit: 'grapheme' }), fc.nat(511), (seed, message, bit) => {
      const signer = createSigner(seed, 'export_signing');
      const signature = Buffer.from(signer.sign(message), 'base64');
      expect(portablePrimitives.sha256(message)).toBe(nodePrimitives.sha256(message));
      expect(both.map((each) => each.verify(signer.publicKey, message, signature))).toEqual([true, true]);
      signature[bit >> 3] ^= 1 << (bit & 7);
      expect(both.map((each) => each.verify(signer.publicKey, message, signature))).toEqual([false, false]);
    }),
    { seed: 1, numRuns: 50 },
  );
});

test('both refuse the identity key, under which one signature fits every message', () => {
  const identity = Uint8Array.of(1, ...new Uint8Array(31));
  const signature = Uint8Array.of(...identity, ...new Uint8Array(32));
  expect(both.map((each) => each.verify(identity, 'anything', signature))).toEqual([false, false]);
});

test('a first chain entry hashes to the value that the format gives', () => {
  const entry = {
    event_id: committedEventId(
      portablePrimitives,
      '000001',
      canonicalJson({ version: 1, policy_id: 'pol_1' }),
    ),
    event_type: 'policy.created',
    resource_type: 'policy',
    resource_id: 'pol_1',
    outcome: 'success',
    severity: 'info',
    created_at: '2026-05-01T12:00:00.125Z',
    prev_hash: GENESIS_HASH,
    sequence_number: 1,
  };
  expect(GENESIS_HASH).toBe(portablePrimitives.sha256('keel-audit-chain-genesis-v1'));
  expect(recordHash(portablePrimitives, entry)).toBe(
    '3f75e9eb83a78d6c66a034f55bee96ee55b0315ce4054ea8fe06795defb403b3',
  );
});
