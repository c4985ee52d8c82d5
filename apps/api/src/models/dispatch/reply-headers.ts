import type { Verdict } from '#policy';
import { limitHeaders } from '../../permits/permit-reply.js';
import type { Permit } from '../../permits/permit.js';
import type { Charge } from '../../permits/settlements.js';
import type { Execution } from '../model-call.js';

const printable = (text: string) => text.replace(/[^ -~]+/g, encodeURIComponent);

/** A verdict's limits, with the call's hold swapped for what it used. */
function afterCharge({ verdict, state }: Permit, charge: Charge | undefined): Verdict {
  // An approved call's verdict dates from before its review, and says nothing of the limits now.
  if (verdict.decision !== 'allow') return { ...verdict, limits: undefined };
  if (!verdict.limits || !charge) return verdict;
  const returned: Record<string, number> = {
    usd_micros: state.hold_micros - (charge.costMicros ?? 0),
    tokens: state.hold_tokens - charge.inputTokens - charge.outputTokens,
  };
  const limits = verdict.limits.map((limit) => ({
    ...limit,
    remaining: Math.max(0, limit.remaining + (returned[limit.unit] ?? 0)),
  }));
  return { ...verdict, limits };
}

/** What every reply says about its governance. A stream starts before its cost is known, and has none. */
export function governanceHeaders(
  { permit, routing, cache, attempt }: Execution,
  charge?: Charge,
): Record<string, string> {
  const { decision } = permit.state;
  const headers: Record<string, string> = {
    // A replay, or the run of an approved call, belongs to the request that began it.
    'x-keel-request-id': permit.request_id,
    'x-keel-permit-id': permit.id,
    'x-keel-decision': decision,
    'x-keel-provider': printable(permit.provider),
    'x-keel-model': printable(permit.model),
    'x-keel-routing-reason': routing.reason_code,
    'x-keel-firewall-result': permit.signed.resource_attributes_json.facts.firewall?.rule_id ?? 'pass',
    ...limitHeaders(afterCharge(permit, charge)),
  };
  const assumed = permit.signed.resource_attributes_json.demand.assumed_price;
  if (assumed && permit.verdict.estimated_cost_micros !== null)
    headers['x-keel-price-assumed'] = printable(assumed.from);
  if (charge?.costMicros != null) headers['x-keel-cost-usd'] = (charge.costMicros / 1e6).toFixed(6);
  if (attempt.unusedHints?.length) headers['x-keel-unused-hints'] = printable(attempt.unusedHints.join(', '));
  if (decision === 'allow' && cache) headers['x-keel-cache'] = cache;
  if (decision !== 'allow' && permit.verdict.retry_after_seconds === undefined)
    headers['x-should-retry'] = 'false';
  return headers;
}
