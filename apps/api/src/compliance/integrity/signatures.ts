import {
  canonicalHash,
  isSignedBy,
  isStatementSignedBy,
  type JsonObject,
  type KeyPurpose,
  type SignedPermit,
} from '#evidence';
import { nodePrimitives } from '#evidence/node';
import { isValidAt, type KeyWindow } from '../../platform/secrets/keyring.js';
import type { SignedCheckpoint } from '../checkpoints/checkpoint.js';
import { holds } from './findings.js';

/** Checks that this installation signed what its database holds. Revocation is for verifiers to judge. */
export class Signatures {
  constructor(private readonly keys: KeyWindow[]) {}

  coverPermit(signed: SignedPermit): boolean {
    return holds(() => {
      const { canonical_payload: claims, binding_canonical_hash: hash } = signed;
      const key = this.publicKey('permit_binding_signing', claims.issued_at);
      return (
        canonicalHash(nodePrimitives, signed.resource_attributes_json) ===
          claims.resource_attributes_canonical_hash &&
        canonicalHash(nodePrimitives, claims) === hash &&
        isSignedBy(nodePrimitives, key, hash, signed.binding_signature)
      );
    });
  }

  coverClosure(payload: JsonObject): boolean {
    return holds(() => {
      const { closure_canonical_hash, closure_signature_b64, ...signed } = payload;
      const key = this.publicKey('permit_binding_signing', String(signed.closure_signed_at));
      const hash = canonicalHash(nodePrimitives, signed);
      return hash === closure_canonical_hash && isSignedBy(nodePrimitives, key, hash, closure_signature_b64);
    });
  }

  coverCheckpoint(signed: SignedCheckpoint): boolean {
    return holds(() =>
      isStatementSignedBy(nodePrimitives, this.publicKey('integrity_checkpoint', signed.computed_at), signed),
    );
  }

  private publicKey(purpose: KeyPurpose, time: string): Uint8Array {
    const at = new Date(time);
    const key = this.keys.find((each) => each.purpose === purpose && isValidAt(each, at));
    if (!key) throw new Error(`No ${purpose} key was valid at ${time}`);
    return key.signer.publicKey;
  }
}
