import { Inject, Injectable } from '@nestjs/common';
import { HELD_BY_OTHERS, LOWEST_SHARED_CAP, evaluate, outcomeOf, type Outcome, type Verdict } from '#policy';
import type { PermitRequest } from '../permits/decisions.js';
import type { Situation } from '../permits/holds.js';
import type { Permit } from '../permits/permit.js';
import { SETTINGS, type Settings } from '../platform/settings.js';
import { Shutdown } from '../platform/shutdown.js';
import type { StopSignal } from '../platform/stop.js';
import type { Attempt } from './call.js';
import { WaitingRoom, type Place } from './waiting-room.js';

const RANKS: Record<Outcome, number> = { deny: 0, throttle: 1, challenge: 2, allow: 3 };
/** A count takes a round trip, which a cap that it would raise by less than this is not worth. */
const WORTHWHILE_GAIN = 1.25;

// Either withdraws a verdict before it is signed, so only the last decision on an attempt is recorded.
class WorthWaiting extends Error {}
class WorthCounting extends Error {
  constructor(readonly unhindered: Verdict) {
    super();
  }
}

/** How long a call may wait: for the set time from `since`, on the clock of `performance`, or until its caller is `gone`. */
export interface Patience {
  since: number;
  gone: StopSignal | undefined;
}

/** The cap that a limit left a call, if that is short enough to cut an ordinary answer. */
function shortCap({ constraints, warnings }: Verdict): number | undefined {
  const cap = constraints?.max_output_tokens ?? Infinity;
  return cap < LOWEST_SHARED_CAP && warnings ? cap : undefined;
}

/** Throws if the call would fare better with the smallest prompt that a count could find. */
function considerCounting(verdict: Verdict, { rules, input }: Situation, attempt: Attempt): void {
  const cap = shortCap(verdict);
  const least = (verdict.decision !== 'allow' || cap !== undefined) && attempt.leastDemand?.();
  if (!least) return;
  const atBest = { ...input, demand: { ...least, shared_by: input.demand.shared_by } };
  const best = evaluate(rules, atBest);
  const gain = RANKS[outcomeOf(best)] - RANKS[outcomeOf(verdict)];
  const longer = (best.constraints?.max_output_tokens ?? Infinity) >= (cap ?? NaN) * WORTHWHILE_GAIN;
  if (gain < 0 || (gain === 0 && !longer)) return;
  // A call that a rate limit will stop in any case is not worth counting, and its count would use the same limit.
  if (outcomeOf(best) === 'throttle' && best.reason_code !== HELD_BY_OTHERS) return;
  throw new WorthCounting(evaluate(rules, { ...atBest, counters: undefined }));
}

/** Gets a call into its budget where that can be done: by counting its prompt, or by waiting for other calls to end. */
@Injectable()
export class Fitting {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly waitingRoom: WaitingRoom,
    private readonly shutdown: Shutdown,
  ) {}

  /** @param commit decides a request, and records the decision unless `inspectVerdict` throws */
  async decide(
    attempt: Attempt,
    request: PermitRequest,
    commit: (request: PermitRequest) => Promise<Permit>,
    { since, gone }: Patience,
  ): Promise<Permit> {
    const { projectId } = attempt.config;
    const deadline = since + this.settings.KEEL_BUDGET_WAIT_SECONDS * 1000;
    let { demand } = request;
    let counted = false;
    let place: Place | undefined;
    const isWanted = () => !gone?.stopped && !this.shutdown.begun;
    const mayWait = () => performance.now() < deadline && (place ?? !this.waitingRoom.isFull(projectId));
    const inspectVerdict = (verdict: Verdict, situation: Situation) => {
      if (!counted && isWanted()) considerCounting(verdict, situation, attempt);
      if (verdict.reason_code === HELD_BY_OTHERS && isWanted() && mayWait()) throw new WorthWaiting();
    };
    try {
      for (;;) {
        const shared_by = this.waitingRoom.sharedBy(projectId);
        try {
          return await commit({
            ...request,
            demand: shared_by > 1 ? { ...demand, shared_by } : demand,
            inspectVerdict,
          });
        } catch (error) {
          if (error instanceof WorthWaiting) {
            await (place ??= this.waitingRoom.enter(projectId)).turn();
          } else if (error instanceof WorthCounting) {
            counted = true;
            demand = (await attempt.count?.(error.unhindered)) ?? demand;
          } else {
            throw error;
          }
        }
      }
    } finally {
      place?.leave();
    }
  }
}
