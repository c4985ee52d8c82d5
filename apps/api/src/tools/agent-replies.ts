// What an agent's MCP client is told. A model reads these words, so each says what became of the call and what to do next.
import type { JsonObject } from '#evidence';
import type { Permit } from '../permits/permit.js';
import { linkTo } from '../platform/public-url.js';
import type { ToolRequest } from './request.js';
import type { Answer } from './upstreams/upstream.js';

const INVALID_PARAMS = -32_602;
/** Outside the range that JSON-RPC and MCP keep for themselves. */
const NOT_MADE = -31_000;
const META_KEY = 'keel/permit';

export interface Why {
  reason_code: string;
  permit_id?: string;
  decision?: string;
  retry_after_seconds?: number;
}

/** A request that names nothing, or is malformed, is the client's fault and not the model's. */
export const invalidParams = (message: string, data?: Why): Answer => ({
  error: { code: INVALID_PARAMS, message, data },
});

/** For a tool it is a result, since clients keep a protocol error from the model. Prompts and resources have no such form. */
export function notMade({ method }: ToolRequest, words: string, why: Why): Answer {
  const text = `${words} [${why.reason_code}]`;
  if (method !== 'tools/call') return { error: { code: NOT_MADE, message: text, data: why } };
  return {
    result: {
      content: [{ type: 'text', text }],
      isError: true,
      _meta: { [META_KEY]: why },
    },
  };
}

/** A model that took a mask for the real text could write it back over that. */
export function withMaskNotice(result: JsonObject): JsonObject {
  if (!Array.isArray(result.content)) return result;
  const text =
    'Keel masked part of this result as [REDACTED]. The original is unchanged, so do not write the mask back.';
  return { ...result, content: [...(result.content as unknown[]), { type: 'text', text }] };
}

export function waitingFor({ id, project_id }: Permit): string {
  return `Waiting for a person to approve this call in Keel's console (${linkTo(`/console/approvals?project=${project_id}&permit=${id}`)}).`;
}

function wordsFor(permit: Permit): [reason: string, text: string] {
  const { reason_code, message, retry_after_seconds: seconds, decision } = permit.verdict;
  const { status, reviews } = permit.state;
  if (seconds !== undefined)
    return [
      reason_code,
      `Keel held this call back, and it did not run. ${message} Try again in ${seconds} seconds.`,
    ];
  if (decision !== 'challenge') return [reason_code, `Keel denied this call, and it did not run. ${message}`];
  if (status === 'awaiting_attestation')
    return [
      reason_code,
      `This call has not run yet. ${waitingFor(permit)} Tell the user. Once it is approved, make the same call with the same arguments, and it will run.`,
    ];
  if (status === 'expired')
    return ['review.timed_out', 'Nobody approved this call in time, and it did not run.'];
  const rationale = reviews?.at(-1)?.rationale;
  return [
    'review.rejected',
    `A reviewer rejected this call, and it did not run.${rationale ? ` They wrote: ${rationale}` : ''}`,
  ];
}

/** A denial, a throttle, or a review that has not ended in an approval. */
export function refusal(request: ToolRequest, permit: Permit): Answer {
  const [reason_code, text] = wordsFor(permit);
  const { retry_after_seconds, message } = permit.verdict;
  const why = { reason_code, permit_id: permit.id, decision: permit.state.decision, retry_after_seconds };
  if (permit.signed.resource_attributes_json.facts.withheld === 'unknown') return invalidParams(message, why);
  return notMade(request, text, why);
}
