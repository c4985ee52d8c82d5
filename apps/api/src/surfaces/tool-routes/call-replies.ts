import type { Reply } from '../../calls/reply.js';
import { standingOf } from '../../permits/audit-record.js';
import { limitHeaders } from '../../permits/permit-reply.js';
import type { Permit } from '../../permits/permit.js';
import { writeJson } from '../../tools/long-integers.js';
import type { ToolPresenter } from '../../tools/presenter.js';
import { refusalOf } from '../refusal.js';
import { toDecisionRecord, type Target } from './decision-record.js';
import type { ToolCallReply } from './tool-routes.schemas.js';

/** A 5xx frees its idempotency key, and a repeat would run the tool again. This status is kept and replayed. */
const FINAL_FAILURE = 424;

type Ending = Partial<Omit<ToolCallReply, 'permit'>> & { permit?: Partial<ToolCallReply['permit']> };

function headersOf({ id, request_id, state, verdict }: Permit, costMicros = 0): Reply['headers'] {
  return {
    'content-type': 'application/json; charset=utf-8',
    'x-keel-request-id': request_id,
    'x-keel-permit-id': id,
    'x-keel-decision': state.decision,
    'x-keel-cost-usd': (costMicros / 1e6).toFixed(6),
    // An approved call's verdict dates from before its review, and says nothing of the limits now.
    ...(verdict.decision !== 'challenge' && limitHeaders(verdict)),
  };
}

function replyOf(target: Target, permit: Permit, status: number, ending: Ending): Reply {
  const { id, signed, state } = permit;
  const record = { id, kind: 'permit' as const };
  const { decision, reason_code, message } = standingOf(permit);
  const body: ToolCallReply = {
    decision: toDecisionRecord(target, {
      record,
      requestId: permit.request_id,
      facts: signed.resource_attributes_json.facts,
      verdict: { ...permit.verdict, decision, reason_code, message },
      traceHash: signed.binding_canonical_hash,
      at: permit.created_at,
    }),
    record,
    permit_id: id,
    permit_ref: id,
    permit_lifecycle_required: state.decision === 'challenge',
    dispatch_attempted: state.decision === 'allow',
    upstream_called: false,
    execution_performed: false,
    cost_usd_micros: 0,
    ...ending,
    permit: { ...ending.permit, id, present: true },
  };
  const headers = headersOf(permit, ending.cost_usd_micros);
  // A client that retried by itself could run the tool twice.
  if (body.upstream_called ? status !== 200 : status === 403) headers['x-should-retry'] = 'false';
  return { status, headers, body: Buffer.from(writeJson(body)) };
}

/** @param idempotent the call has an idempotency key */
export const callReplies = (target: Target, idempotent: boolean): ToolPresenter => ({
  refused(permit) {
    const { error, beside } = refusalOf(permit, 'permit_denied');
    const { status, code, message, details } = error;
    return replyOf(target, permit, status, {
      error: { code, message, details },
      status: permit.state.status,
      ...beside,
    });
  },
  answered(permit, answer, cost_usd_micros) {
    const reached = { upstream_called: true, cost_usd_micros };
    if ('result' in answer)
      return replyOf(target, permit, 200, { result: answer.result, execution_performed: true, ...reached });
    const message = `The MCP server ${target.server} answered with an error: ${answer.error.message}`;
    const error = { code: 'upstream_error', message, details: { upstream_error: answer.error } };
    return replyOf(target, permit, FINAL_FAILURE, { error, ...reached });
  },
  failed: (permit, { status, code, message, mayHaveRun }, cost_usd_micros) =>
    replyOf(target, permit, idempotent && mayHaveRun && status >= 500 ? FINAL_FAILURE : status, {
      error: { code, message },
      upstream_called: mayHaveRun,
      execution_performed: code === 'prompt_firewall_blocked',
      cost_usd_micros,
    }),
});
