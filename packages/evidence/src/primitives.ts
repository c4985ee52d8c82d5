import * as ed25519 from '@noble/ed25519';
import { sha256, sha512 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';

/** The cryptography that evidence needs. `#evidence/node` holds a faster one for bulk work. */
export interface Primitives {
  /** SHA-256 as lower-case hex. Text is hashed as UTF-8. */
  sha256(data: string | Uint8Array): string;
  /** Whether `signature` is the Ed25519 signature of the text `message`. Never throws. */
  verify(publicKey: Uint8Array, message: string, signature: Uint8Array): boolean;
}

/** An Ed25519 private key in use. */
export interface Signer {
  readonly publicKey: Uint8Array;
  readonly keyId: string;
  /** The signature of the text `message`, in base64. */
  sign(message: string): string;
}

ed25519.hashes.sha512 = sha512;

export const portablePrimitives: Primitives = {
  sha256: (data) => bytesToHex(sha256(typeof data === 'string' ? utf8ToBytes(data) : data)),
  verify(publicKey, message, signature) {
    try {
      return ed25519.verify(signature, utf8ToBytes(message), publicKey, { zip215: false });
    } catch {
      return false;
    }
  },
};
