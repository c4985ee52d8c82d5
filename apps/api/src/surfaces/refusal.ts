import type { WireError } from '../models/providers/dialects.js';
import { throttleFields } from '../permits/permit-reply.js';
import type { Permit } from '../permits/permit.js';
import { linkTo } from '../platform/public-url.js';

/** Denials that have an error code of their own, by their reason. */
const CODES: Record<string, string> = {
  'firewall.blocked': 'prompt_firewall_blocked',
  'budget.pricing_unavailable': 'pricing_not_configured',
};

export interface Refusal {
  error: WireError;
  /** Members that the reply's body has beside its error. */
  beside: Partial<Pick<ReturnType<typeof throttleFields>, 'permit'>>;
}

/**
 * What a caller is told of a denial, a throttle or a challenge.
 *
 * @param deniedCode the surface's code for a denial that has none of its own
 */
export function refusalOf(permit: Permit, deniedCode: string): Refusal {
  const { decision, reason_code, message, retry_after_seconds } = permit.verdict;
  const details = { permit_id: permit.id, decision, reason_code };
  if (retry_after_seconds !== undefined) {
    const { error, ...beside } = throttleFields(permit);
    return { error: { status: 429, ...error, details }, beside };
  }
  const error = { status: 403, code: CODES[reason_code] ?? deniedCode, message, details };
  if (decision !== 'challenge') return { error, beside: {} };
  const poll_url = linkTo(`/v1/permits/${permit.id}`);
  const next = `Poll ${poll_url}, and once it is allowed send the same request with X-Keel-Approved-Permit-Id: ${permit.id}.`;
  return {
    error: { ...error, message: `${message} ${next}`, details: { ...details, poll_url } },
    beside: {},
  };
}
