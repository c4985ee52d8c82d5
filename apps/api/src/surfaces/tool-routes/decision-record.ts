import { outcomeOf, type Facts, type Verdict } from '#policy';
import { ACTIONS, type ToolRequest } from '../../tools/request.js';
import type { DecisionRecord } from './tool-routes.schemas.js';

/** The tool that a REST call names. */
export interface Target extends ToolRequest {
  /** Null if the project has no such server. */
  serverId: string | null;
}

export interface Judged {
  record: DecisionRecord['record'];
  requestId: string;
  facts: Facts;
  verdict: Verdict;
  traceHash: string;
  at: Date;
}

export function toDecisionRecord(target: Target, judged: Judged): DecisionRecord {
  const { record, facts, verdict } = judged;
  const { definition_digest, arguments_digest } = facts.attrs;
  const outcome = outcomeOf(verdict);
  return {
    id: record.id,
    governance_record_id: record.id,
    record,
    permit_ids: record.kind === 'permit' ? [record.id] : [],
    project_id: facts.project_id,
    request_id: judged.requestId,
    mcp_server_id: target.serverId,
    server_slug: target.server,
    tool_name: target.name,
    tool_schema_hash: typeof definition_digest === 'string' ? definition_digest : null,
    tool_arguments_hash: String(arguments_digest),
    normalized_tool_arguments_hash_version: 'sha256-rfc8785',
    requested_action: ACTIONS['tools/call'],
    decision: outcome === 'challenge' ? 'review' : outcome,
    reason_code: verdict.reason_code,
    message: verdict.message,
    matched_policy_ids_json: verdict.source ? [verdict.source.policy_id] : [],
    estimated_cost_usd_micros: verdict.estimated_cost_micros,
    retry_after_seconds: verdict.retry_after_seconds ?? null,
    decision_trace_hash: judged.traceHash,
    created_at: judged.at.toISOString(),
  };
}
