import type { Verdict } from '#policy';
import { isManaged, type Permit } from './permit.js';

export type Standing = Pick<Verdict, 'decision' | 'reason_code' | 'message'>;

/** A permit's decision as it now stands: the signed one, or what came of its review. */
export function standingOf({ verdict, state }: Permit): Standing {
  const { decision, status } = state;
  if (decision === verdict.decision) return verdict;
  if (decision === 'allow')
    return { decision, reason_code: 'policy.review_approved', message: 'A reviewer approved this request.' };
  if (status === 'expired')
    return {
      decision,
      reason_code: 'policy.review_expired',
      message: 'Nobody reviewed this request in time.',
    };
  return {
    decision,
    reason_code: 'policy.review_rejected',
    message: `This request was ${status} in review.`,
  };
}

/** What a caller should do about a decision. */
export function actionsOf(
  { decision, message }: Standing,
  managed: boolean,
): { type: string; message: string }[] {
  const decided = { type: decision, message };
  if (decision === 'challenge')
    return [decided, { type: 'review', message: 'Poll the permit until it is reviewed.' }];
  if (decision === 'deny' || managed) return [decided];
  return [decided, { type: 'report_usage', message: 'Report usage once the call has ended.' }];
}

export function totalTokens({ actual_input_tokens: input, actual_output_tokens: output }: Permit['state']) {
  return input === null ? null : input + (output ?? 0);
}

/** A permit as auditors read it, in exports and over HTTP. */
export function toAuditRecord(permit: Permit) {
  const { state, verdict } = permit;
  const claims = permit.signed.canonical_payload;
  const { attrs } = permit.signed.resource_attributes_json.facts;
  const verification = state.usage_report?.verification;
  return {
    id: permit.id,
    project_id: permit.project_id,
    parent_permit_id: permit.parent_permit_id,
    delegation_depth: permit.delegation_depth,
    decision: state.decision,
    reason: verdict.reason_code,
    status: state.status,
    actions_json: actionsOf(standingOf(permit), isManaged(permit)),
    constraints_json: verdict.constraints,
    subject_type: permit.subject_type,
    subject_id: permit.subject_id,
    action_name: permit.action_name,
    resource_provider: permit.provider,
    resource_model: permit.model,
    resource_operation: attrs.operation,
    resource_modality: typeof attrs.modality === 'string' ? attrs.modality : null,
    estimated_input_tokens: attrs.estimated_input_tokens,
    estimated_output_tokens: attrs.estimated_output_tokens,
    max_output_tokens_requested:
      typeof attrs.max_output_tokens_requested === 'number' ? attrs.max_output_tokens_requested : null,
    actual_input_tokens: state.actual_input_tokens,
    actual_output_tokens: state.actual_output_tokens,
    actual_total_tokens: totalTokens(state),
    actual_cost_usd_micros: state.actual_cost_micros,
    accounting_disposition: state.accounting_disposition,
    usage_verification_method: verification?.method ?? null,
    usage_verification_status: verification?.status ?? null,
    usage_verification_updated_at: verification?.updated_at ?? null,
    request_fingerprint: claims.request_fingerprint,
    binding_request_hash: claims.final_request_hash,
    idempotency_key: permit.idempotency_key,
    policy_id: claims.policy_id,
    policy_version: claims.policy_version,
    routing: claims.routing as Record<string, unknown> | null,
    created_at: claims.issued_at,
    expires_at: claims.expires_at,
  };
}
