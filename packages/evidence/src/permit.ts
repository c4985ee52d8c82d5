import { canonicalHash } from './canonical.js';
import { ED25519_PREFIX } from './keys.js';
import type { Primitives, Signer } from './primitives.js';

const SIGNED_SUBJECT_TYPES = new Set(['agent', 'user', 'service_principal', 'system']);

/** Keys that a version 7 permit must carry, for features that this issuer does not have. */
const UNUSED_FIELDS = {
  is_dry_run: false,
  binding_session_id: null,
  binding_session_event_hash: null,
  binding_project_anchor_hash: null,
  permit_chain_role: 'session_root',
  inherits_from: null,
  authority_delta: null,
  spend_scope_hash: null,
  delegation_policy_hash: null,
  authority_chain_digest: null,
  quota_reservation_id: null,
  account_id: null,
  org_id: null,
} as const;

/** What a permit's signature vouches for. */
export interface PermitClaims {
  permit_id: string;
  project_id: string;
  parent_permit_id: string | null;
  decision: 'allow' | 'deny' | 'challenge';
  reason: string;
  provider: string | null;
  model: string | null;
  operation: string | null;
  action_name: string;
  subject_type: string;
  subject_id: string;
  request_fingerprint: string;
  /** SHA-256 of the exact bytes that go to the provider; null when Keel does not make the call. */
  final_request_hash: string | null;
  constraints: object | null;
  routing: object | null;
  policy_id: string;
  policy_version: string;
  policy_snapshot_hash: string;
  issued_at: string;
  expires_at: string | null;
}

export interface SignedPermit<Attributes extends object = object> {
  artifact_type: 'permit_decision_binding';
  artifact_version: 'permit.decision.v1';
  canonical_payload: PermitClaims & {
    binding_version: 'v7';
    binding_key_id: string;
    resource_attributes_canonical_hash: string;
  };
  /** Everything that the decision read, signed through its hash in the payload. */
  resource_attributes_json: Attributes;
  binding_canonical_hash: string;
  binding_signature: string;
  binding_issued_at: string;
}

export function signPermit<Attributes extends object>(
  primitives: Primitives,
  signer: Signer,
  claims: PermitClaims,
  attributes: Attributes,
): SignedPermit<Attributes> {
  const payload = {
    binding_version: 'v7' as const,
    ...claims,
    ...UNUSED_FIELDS,
    // The format allows four subject types. The caller's own word stays in the attributes.
    subject_type: SIGNED_SUBJECT_TYPES.has(claims.subject_type) ? claims.subject_type : 'service_principal',
    binding_key_id: signer.keyId,
    resource_attributes_canonical_hash: canonicalHash(primitives, attributes),
  };
  const hash = canonicalHash(primitives, payload);
  return {
    artifact_type: 'permit_decision_binding',
    artifact_version: 'permit.decision.v1',
    canonical_payload: payload,
    resource_attributes_json: attributes,
    binding_canonical_hash: hash,
    binding_signature: ED25519_PREFIX + signer.sign(hash),
    binding_issued_at: claims.issued_at,
  };
}
