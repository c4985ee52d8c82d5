import type { Charge } from '../permits/settlements.js';
import type { Execution } from './governed-call.js';

const printable = (text: string) => text.replace(/[^ -~]+/g, encodeURIComponent);

/** What every reply says about its governance. A stream starts before its cost is known, and has none. */
export function governanceHeaders({ permit, routing }: Execution, charge?: Charge): Record<string, string> {
  const headers: Record<string, string> = {
    'x-keel-permit-id': permit.id,
    'x-keel-decision': permit.state.decision,
    'x-keel-provider': printable(permit.provider),
    'x-keel-model': printable(permit.model),
    'x-keel-routing-reason': routing.reason_code,
  };
  if (charge?.costMicros != null) headers['x-keel-cost-usd'] = (charge.costMicros / 1e6).toFixed(6);
  return headers;
}
