import type { Primitives, Signer } from './primitives.js';
import { signStatement } from './statement.js';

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

/**
 * Manifest fields that ask Keel's public verifier to check a bundle's top-level `permit_decision`. They
 * also stop it from walking a chain, so only a one-permit bundle carries them.
 */
export const PERMIT_DECISION_CLAIMS = {
  claim_set: {
    version: 'verifier-claims.v0',
    registry: {
      id: 'keel.verifier_claim_registry.v0',
      path: 'claim_registry/v0.json',
      hash: 'sha256:1ce5c3d46e81c989a7a32e1deb1f9c4c216891302699b4050e2f7edff50d7c15',
    },
    claims: [
      { name: 'export.integrity.v1', required: true },
      { name: 'permit.decision.v1', required: true },
    ],
  },
  semantics_pins: {
    version: 'keel-semantics-pins.v0',
    mode: 'pinned',
    artifacts: [
      {
        id: 'keel.export_manifest.integrity.v1',
        path: 'semantics/export_manifest/integrity_v1.json',
        hash: 'sha256:d1d67dca7eb9a662d26463c3dec841f47f8791df2fafb21e911dd26a83dabb76',
      },
      {
        id: 'keel.permit.decision.v1',
        path: 'semantics/permit/decision_v1.json',
        hash: 'sha256:6c990d806ce3a72837464b5d20a3eb20caa9ad74e3ac147ee98ec37bdd10cbbb',
      },
    ],
  },
} as const;

/** Signs an export. `signature` covers the content hash alone; `statement_signature` covers every field. */
export function signManifest<Claims extends ManifestClaims>(
  primitives: Primitives,
  signer: Signer,
  claims: Claims,
) {
  return signStatement(primitives, signer, claims, claims.content_hash);
}
