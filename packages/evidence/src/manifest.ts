import { canonicalHash } from './canonical.js';
import { ED25519_PREFIX, encodePublicKey } from './keys.js';
import type { Primitives, Signer } from './primitives.js';

export interface ManifestClaims {
  export_id: string;
  project_id: string;
  export_type: string;
  format: string;
  compressed: boolean;
  record_count: number;
  /** `sha256:` and the digest of the file as delivered. */
  content_hash: string;
  signed_at: string;
  keel_version: string;
  filters_hash: string;
}

/** Signs an export. `signature` covers the content hash alone; `statement_signature` covers every field. */
export function signManifest<Claims extends ManifestClaims>(
  primitives: Primitives,
  signer: Signer,
  claims: Claims,
) {
  const statement = {
    ...claims,
    signature: ED25519_PREFIX + signer.sign(claims.content_hash),
    public_key: encodePublicKey(signer.publicKey),
    key_id: signer.keyId,
  };
  const statementHash = `sha256:${canonicalHash(primitives, statement)}`;
  return { ...statement, statement_signature: ED25519_PREFIX + signer.sign(statementHash) };
}
