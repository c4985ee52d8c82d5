import { base64 } from '@scure/base';
import type { Primitives } from './primitives.js';

export const KEY_PURPOSES = ['export_signing', 'integrity_checkpoint', 'permit_binding_signing'] as const;
export type KeyPurpose = (typeof KEY_PURPOSES)[number];

export const ED25519_PREFIX = 'ed25519:';

/** A key's id, which the format derives differently for the key that signs permits and closures. */
export function deriveKeyId(primitives: Primitives, publicKey: Uint8Array, purpose: KeyPurpose): string {
  const digest = primitives.sha256(publicKey);
  return purpose === 'permit_binding_signing' ? digest.slice(0, 16) : `sha256:${digest.slice(0, 32)}`;
}

export function encodePublicKey(publicKey: Uint8Array): string {
  return ED25519_PREFIX + base64.encode(publicKey);
}

function decode(text: unknown, length: number): Uint8Array | undefined {
  if (typeof text !== 'string') return undefined;
  try {
    const bytes = base64.decode(text.startsWith(ED25519_PREFIX) ? text.slice(ED25519_PREFIX.length) : text);
    return bytes.length === length ? bytes : undefined;
  } catch {
    return undefined;
  }
}

export function decodePublicKey(text: unknown): Uint8Array | undefined {
  return decode(text, 32);
}

/** Whether `signature`, in base64 with or without its prefix, signs the text `message`. */
export function isSignedBy(
  primitives: Primitives,
  publicKey: Uint8Array,
  message: string,
  signature: unknown,
): boolean {
  const bytes = decode(signature, 64);
  return bytes !== undefined && primitives.verify(publicKey, message, bytes);
}
