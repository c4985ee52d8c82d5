import type { Presenter } from '../executions/governed-call.js';
import type { Permit } from '../permits/permit.js';
import type { Charge } from '../permits/settlements.js';
import { jsonReply } from './http-sink.js';

interface Result {
  status: 'completed' | 'denied' | 'failed';
  statusCode: number;
  charge?: Charge;
  text?: string;
  error?: {
    code: string;
    message: string;
    stage: 'permit' | 'dispatch';
    status_code?: number;
    details?: object;
  };
}

function envelope(permit: Permit, { status, statusCode, charge, text, error }: Result) {
  const { provider, model, verdict, created_at } = permit;
  const completedAt = new Date();
  const [input_tokens, output_tokens] = [charge?.inputTokens ?? 0, charge?.outputTokens ?? 0];
  return jsonReply(statusCode, {
    id: `exec_${permit.request_id}`,
    object: 'execution',
    created_at,
    status,
    status_code: statusCode,
    output: text === undefined ? null : { content: [{ type: 'text', role: 'assistant', text }] },
    output_assets: [],
    routing: {
      requested_provider: provider,
      requested_model: model,
      selected_provider: provider,
      selected_model: model,
      reason_code: 'explicit_request',
      fallback_occurred: false,
    },
    governance: {
      permit_id: permit.id,
      decision: verdict.decision,
      reason: verdict.decision === 'allow' ? 'ok' : verdict.reason_code,
      actions: verdict.decision === 'allow' ? [] : [{ type: verdict.decision, message: verdict.message }],
      constraints: verdict.constraints,
      budgets: null,
    },
    usage: {
      input_tokens,
      output_tokens,
      total_tokens: input_tokens + output_tokens,
      cost_usd_micros: charge ? charge.costMicros : 0,
      estimated_final: charge?.estimated ?? false,
    },
    timing: {
      started_at: created_at,
      completed_at: completedAt,
      duration_ms: Math.max(0, completedAt.getTime() - created_at.getTime()),
    },
    error: error ?? null,
    resolved: { provider, model, alias: null },
  });
}

/** Words every result as the execution envelope. */
export const envelopeReplies: Presenter = {
  refused(permit) {
    const { message, reason_code } = permit.verdict;
    return envelope(permit, {
      status: 'denied',
      statusCode: 403,
      error: { code: 'denied', message, stage: 'permit', details: { reason_code } },
    });
  },
  answered(permit, charge, answer, text) {
    if (answer.status < 300) return envelope(permit, { status: 'completed', statusCode: 200, charge, text });
    const error = {
      code: 'upstream_error',
      message: `The provider answered ${answer.status}.`,
      stage: 'dispatch',
      status_code: answer.status,
    } as const;
    return envelope(permit, { status: 'failed', statusCode: 502, charge, error });
  },
  failed: (permit, charge, { code, message }) =>
    envelope(permit, {
      status: 'failed',
      statusCode: 502,
      charge,
      error: { code, message, stage: 'dispatch' },
    }),
};
