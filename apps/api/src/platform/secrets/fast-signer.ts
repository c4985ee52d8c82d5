import { createRequire } from 'node:module';
import type { KeyPurpose, Signer } from '#evidence';
import { createSigner } from '#evidence/node';
import { log } from '../log.js';

const SIGNATURE_BYTES = 64;

interface Sodium {
  crypto_sign_detached(signature: Buffer, message: Buffer, secretKey: Buffer): void;
}

/** Undefined on a system for which the package has no build. */
function loadSodium(): Sodium | undefined {
  try {
    return createRequire(import.meta.url)('sodium-native') as Sodium;
  } catch (err) {
    log.debug({ err }, 'libsodium did not load, so Node will sign');
    return undefined;
  }
}

export const sodium = loadSodium();

/** Gives the signatures that `createSigner` does, through libsodium, which takes about half the time. */
export function createFastSigner(seed: Uint8Array, purpose: KeyPurpose): Signer {
  const signer = createSigner(seed, purpose);
  if (!sodium) return signer;
  // Not from the pool of buffers, whose memory others share.
  const secretKey = Buffer.alloc(seed.length + signer.publicKey.length);
  secretKey.set(seed);
  secretKey.set(signer.publicKey, seed.length);
  const signature = Buffer.alloc(SIGNATURE_BYTES);
  return {
    ...signer,
    sign(message) {
      sodium.crypto_sign_detached(signature, Buffer.from(message), secretKey);
      return signature.toString('base64');
    },
  };
}
