import { canonicalHash, type JsonObject } from './canonical.js';
import { ED25519_PREFIX, encodePublicKey, isSignedBy } from './keys.js';
import type { Primitives, Signer } from './primitives.js';

/** The text that `statement_signature` signs. Timestamp receipts arrive later, so they are left out. */
export function statementHash(primitives: Primitives, document: object): string {
  const { statement_signature, tsa, tsa_receipts, ...statement } = document as JsonObject;
  return `sha256:${canonicalHash(primitives, statement)}`;
}

/** Signs a manifest or a checkpoint: `signature` covers `hash` alone, `statement_signature` every field. */
export function signStatement<Claims extends object>(
  primitives: Primitives,
  signer: Signer,
  claims: Claims,
  hash: string,
) {
  const statement = {
    ...claims,
    signature: ED25519_PREFIX + signer.sign(hash),
    public_key: encodePublicKey(signer.publicKey),
    key_id: signer.keyId,
  };
  return {
    ...statement,
    statement_signature: ED25519_PREFIX + signer.sign(statementHash(primitives, statement)),
  };
}

export function isStatementSignedBy(
  primitives: Primitives,
  publicKey: Uint8Array,
  document: { statement_signature?: unknown },
): boolean {
  return isSignedBy(primitives, publicKey, statementHash(primitives, document), document.statement_signature);
}
