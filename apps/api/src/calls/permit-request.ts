import type { PermitRequest } from '../permits/decisions.js';
import { asRecorded } from '../permits/permit-request.js';
import type { Attempt, Call } from './call.js';

/** How long a hold outlives its call's time limit, so that the sweeper does not race a live call. */
const SETTLING_SECONDS = 5;

/** @param waitSeconds how long the call may first spend queued */
export function permitRequestFor(
  { origin: { requestId, fingerprint, sessionId, idempotencyKey }, surface }: Call,
  attempt: Attempt,
  parentPermitId: string | null,
  waitSeconds = 0,
): PermitRequest {
  return {
    requestId,
    surface,
    fingerprint,
    sessionId,
    idempotencyKey: idempotencyKey && asRecorded(idempotencyKey),
    parentPermitId,
    routing: attempt.routing,
    facts: attempt.facts,
    demand: attempt.demand,
    holdSeconds: waitSeconds + attempt.seconds + SETTLING_SECONDS,
    bind: (verdict) => attempt.digest(verdict),
  };
}
