import { canonicalHash } from './canonical.js';
import type { Primitives, Signer } from './primitives.js';

export const CLOSURE_STATUSES = [
  'closed',
  'client_disconnected',
  'provider_error',
  'timeout',
  'dispatch_error',
  'provider_digest_missing',
  'client_digest_missing',
  'missing_closure',
] as const;
export type ClosureStatus = (typeof CLOSURE_STATUSES)[number];

/** Fixed by the format, whoever the issuer is. */
export const DIGEST_SEMANTICS = {
  dispatch_request_digest_semantics: 'approved_request_body_bytes_at_dispatch_time',
  provider_response_digest_semantics: 'provider_bytes_received_by_keel',
  client_response_digest_semantics: 'response_bytes_handed_to_asgi_not_tcp_receipt',
} as const;

/** What happened to one dispatched call. Digests are bare hex. */
export interface ClosureFacts {
  permit_id: string;
  execution_id: string;
  correlation_id: string;
  provider: string | null;
  model: string | null;
  closure_status: ClosureStatus;
  status_code: number | null;
  provider_response_id: string | null;
  dispatch_request_digest_v1: string | null;
  provider_response_digest_v1: string | null;
  client_response_digest_v1: string | null;
  request_created_at: string;
  started_at: string | null;
  completed_at: string | null;
  provider_response_received_at: string | null;
  client_response_delivered_at: string | null;
  closure_signed_at: string;
}

/** The payload of a `permit.closed` entry. */
export function signClosure(primitives: Primitives, signer: Signer, facts: ClosureFacts) {
  // Spelled out, because on every call a spread of this size costs as much as hashing it.
  const signed = {
    binding_version: 'closure_v2',
    binding_key_id: signer.keyId,
    permit_id: facts.permit_id,
    execution_id: facts.execution_id,
    correlation_id: facts.correlation_id,
    provider: facts.provider,
    model: facts.model,
    closure_status: facts.closure_status,
    status_code: facts.status_code,
    provider_response_id: facts.provider_response_id,
    dispatch_request_digest_v1: facts.dispatch_request_digest_v1,
    dispatch_request_digest_semantics: DIGEST_SEMANTICS.dispatch_request_digest_semantics,
    provider_response_digest_v1: facts.provider_response_digest_v1,
    provider_response_digest_semantics: DIGEST_SEMANTICS.provider_response_digest_semantics,
    client_response_digest_v1: facts.client_response_digest_v1,
    client_response_digest_semantics: DIGEST_SEMANTICS.client_response_digest_semantics,
    request_created_at: facts.request_created_at,
    started_at: facts.started_at,
    completed_at: facts.completed_at,
    provider_response_received_at: facts.provider_response_received_at,
    client_response_delivered_at: facts.client_response_delivered_at,
    closure_signed_at: facts.closure_signed_at,
  };
  // Version 2 names an older canonical form, which equals RFC 8785 on integers and ASCII keys.
  const hash = canonicalHash(primitives, signed);
  return Object.assign(signed, { closure_canonical_hash: hash, closure_signature_b64: signer.sign(hash) });
}
