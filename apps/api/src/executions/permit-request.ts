import type { PermitRequest } from '../permits/decisions.js';
import { asRecorded } from '../permits/permit-request.js';
import type { GovernedCall } from './governed-call.js';
import type { Prepared } from './preparation.js';

/** How long a hold outlives its call's time limit, so that the sweeper does not race a live call. */
const SETTLING_SECONDS = 5;

/** @param seconds how long the call may take, with any time that it first spends queued */
export function permitRequestFor(
  { requestId, surface, fingerprint, sessionId, idempotencyKey }: GovernedCall,
  { inspection, routing }: Prepared,
  parentPermitId: string | null,
  seconds: number,
): PermitRequest {
  return {
    requestId,
    surface,
    fingerprint,
    sessionId,
    idempotencyKey: idempotencyKey && asRecorded(idempotencyKey),
    parentPermitId,
    routing,
    facts: inspection.facts,
    demand: inspection.costing.demand,
    holdSeconds: seconds + SETTLING_SECONDS,
    bind: (verdict) => inspection.body(verdict).digest,
  };
}
