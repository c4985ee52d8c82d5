import { createPrivateKey, createPublicKey, hash, sign, verify, type KeyObject } from 'node:crypto';
import * as ed25519 from '@noble/ed25519';
import { deriveKeyId, type KeyPurpose } from './keys.js';
import type { Primitives, Signer } from './primitives.js';

const PKCS8_ED25519_PREFIX = Buffer.from('302e020100300506032b657004220420', 'hex');

const importedKeys = new WeakMap<Uint8Array, KeyObject | null>();

/** Null for a key that strict verification refuses. OpenSSL accepts small-order keys, which sign anything. */
function importKey(raw: Uint8Array): KeyObject | null {
  try {
    if (ed25519.Point.fromBytes(raw, false).isSmallOrder()) return null;
    const x = Buffer.from(raw).toString('base64url');
    return createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x } });
  } catch {
    return null;
  }
}

/** About ten times faster than the portable primitives, with the same results. */
export const nodePrimitives: Primitives = {
  sha256: (data) => hash('sha256', data, 'hex'),
  verify(publicKey, message, signature) {
    if (!importedKeys.has(publicKey)) importedKeys.set(publicKey, importKey(publicKey));
    const key = importedKeys.get(publicKey);
    return key != null && verify(null, Buffer.from(message), key, signature);
  },
};

/** A signer from the 32-byte seed of an Ed25519 key. */
export function createSigner(seed: Uint8Array, purpose: KeyPurpose): Signer {
  const der = Buffer.concat([PKCS8_ED25519_PREFIX, seed]);
  const key = createPrivateKey({ key: der, format: 'der', type: 'pkcs8' });
  const publicKey = createPublicKey(key).export({ format: 'der', type: 'spki' }).subarray(-32);
  return {
    publicKey,
    keyId: deriveKeyId(nodePrimitives, publicKey, purpose),
    sign: (message) => sign(null, Buffer.from(message), key).toString('base64'),
  };
}
