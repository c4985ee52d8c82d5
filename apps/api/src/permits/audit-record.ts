import type { Permit } from './permit.js';

/** What a caller should do about a decision. */
export function actionsOf({ verdict, signed }: Permit): { type: string; message: string }[] {
  const decided = { type: verdict.decision, message: verdict.message };
  const callerMakesTheCall =
    verdict.decision === 'allow' && signed.canonical_payload.final_request_hash === null;
  return callerMakesTheCall
    ? [decided, { type: 'report_usage', message: 'Report usage once the call has ended.' }]
    : [decided];
}

/** A permit as auditors read it, in exports and over HTTP. */
export function toAuditRecord(permit: Permit) {
  const { state, verdict } = permit;
  const claims = permit.signed.canonical_payload;
  const { attrs } = permit.signed.resource_attributes_json.facts;
  return {
    id: permit.id,
    project_id: permit.project_id,
    parent_permit_id: permit.parent_permit_id,
    delegation_depth: permit.delegation_depth,
    decision: verdict.decision,
    reason: verdict.reason_code,
    status: state.status,
    actions_json: actionsOf(permit),
    constraints_json: verdict.constraints,
    subject_type: permit.subject_type,
    subject_id: permit.subject_id,
    action_name: permit.action_name,
    resource_provider: permit.provider,
    resource_model: permit.model,
    resource_operation: attrs.operation,
    estimated_input_tokens: attrs.estimated_input_tokens,
    estimated_output_tokens: attrs.estimated_output_tokens,
    actual_input_tokens: state.actual_input_tokens,
    actual_output_tokens: state.actual_output_tokens,
    actual_total_tokens:
      state.actual_input_tokens === null
        ? null
        : state.actual_input_tokens + (state.actual_output_tokens ?? 0),
    actual_cost_usd_micros: state.actual_cost_micros,
    accounting_disposition: state.accounting_disposition,
    request_fingerprint: claims.request_fingerprint,
    binding_request_hash: claims.final_request_hash,
    idempotency_key: permit.idempotency_key,
    policy_id: claims.policy_id,
    policy_version: claims.policy_version,
    routing: claims.routing,
    created_at: claims.issued_at,
    expires_at: claims.expires_at,
  };
}
