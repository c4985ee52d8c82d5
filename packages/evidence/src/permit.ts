import { canonicalJson } from './canonical.js';
import { ED25519_PREFIX } from './keys.js';
import type { Primitives, Signer } from './primitives.js';

const SIGNED_SUBJECT_TYPES = new Set(['agent', 'user', 'service_principal', 'system']);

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

/** Gives the permit, and its JSON, most of which had to be written in order to hash it. */
export function signPermit<Attributes extends object>(
  primitives: Primitives,
  signer: Signer,
  claims: PermitClaims,
  attributes: Attributes,
): { permit: SignedPermit<Attributes>; json: string } {
  const attributesJson = canonicalJson(attributes);
  // Spelled out, because on every call a spread of this size costs as much as hashing it.
  const payload = {
    binding_version: 'v7' as const,
    binding_key_id: signer.keyId,
    permit_id: claims.permit_id,
    project_id: claims.project_id,
    parent_permit_id: claims.parent_permit_id,
    decision: claims.decision,
    reason: claims.reason,
    provider: claims.provider,
    model: claims.model,
    operation: claims.operation,
    action_name: claims.action_name,
    // The format allows four subject types. The caller's own word stays in the attributes.
    subject_type: SIGNED_SUBJECT_TYPES.has(claims.subject_type) ? claims.subject_type : 'service_principal',
    subject_id: claims.subject_id,
    request_fingerprint: claims.request_fingerprint,
    final_request_hash: claims.final_request_hash,
    constraints: claims.constraints,
    routing: claims.routing,
    policy_id: claims.policy_id,
    policy_version: claims.policy_version,
    policy_snapshot_hash: claims.policy_snapshot_hash,
    issued_at: claims.issued_at,
    expires_at: claims.expires_at,
    resource_attributes_canonical_hash: primitives.sha256(attributesJson),
    // Version 7 must carry these, for features that this issuer does not have.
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
  };
  const payloadJson = canonicalJson(payload);
  const hash = primitives.sha256(payloadJson);
  const signature = ED25519_PREFIX + signer.sign(hash);
  return {
    permit: {
      artifact_type: 'permit_decision_binding',
      artifact_version: 'permit.decision.v1',
      canonical_payload: payload,
      resource_attributes_json: attributes,
      binding_canonical_hash: hash,
      binding_signature: signature,
      binding_issued_at: claims.issued_at,
    },
    json:
      '{"artifact_type":"permit_decision_binding","artifact_version":"permit.decision.v1",' +
      `"canonical_payload":${payloadJson},"resource_attributes_json":${attributesJson},` +
      `"binding_canonical_hash":"${hash}","binding_signature":"${signature}",` +
      `"binding_issued_at":${canonicalJson(claims.issued_at)}}`,
  };
}
