import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import type { Permit } from '../permits/permit.js';
import { Settlements } from '../permits/settlements.js';
import { Shutdown } from '../platform/shutdown.js';
import { Admission } from './admission.js';
import { publishAttempt } from './attempt-channel.js';
import type { Attempt, Call, Decided, Outcome } from './call.js';
import { CallTaps, type CallTap } from './capture/call-taps.js';
import { CollectingSink } from './collecting-sink.js';
import type { ReplySink } from './reply.js';
import { ReviewWaits } from './review-waits.js';
import { WaitingRoom } from './waiting-room.js';
import { Watches } from './watches.js';

/** The one path of every call that Keel makes, of whatever kind: inspect, decide, dispatch, settle. */
@Injectable()
export class Calls {
  constructor(
    private readonly admission: Admission,
    private readonly reviews: ReviewWaits,
    private readonly watches: Watches,
    private readonly settlements: Settlements,
    private readonly waitingRoom: WaitingRoom,
    private readonly shutdown: Shutdown,
    private readonly taps: CallTaps,
  ) {}

  async run(call: Call, sink: ReplySink): Promise<void> {
    const { gone } = sink;
    const decided = await (call.whileReviewed
      ? this.reviews.admit(call, gone)
      : this.admission.admit(call, { gone }));
    if (decided) await this.begin(call, decided, sink);
  }

  /**
   * Makes a call that `Admission.admit` allowed earlier. The caller sees to it that this happens once,
   * and while the hold is open. If it throws before the permit is settled, nothing was sent.
   */
  async resume(call: Call, permit: Permit, sink: ReplySink): Promise<void> {
    await this.begin(call, await this.admission.recall(call, permit), sink);
  }

  /** Makes an attempt of Keel's own that serves another call, if it is allowed at once. It is not captured. */
  async runAside(call: Call, attempt: Attempt): Promise<void> {
    const permit = await this.admission.admitAside(call, attempt);
    if (permit) await this.carryOut(call, { attempt, permit }, new CollectingSink());
  }

  private begin(call: Call, decided: Decided, sink: ReplySink): Promise<void> {
    const tap = this.taps.open(call, decided, sink);
    if (!tap) return this.carryOut(call, decided, sink);
    return this.carryOut(call, decided, tap, tap).finally(() => tap.close());
  }

  private async carryOut(call: Call, decided: Decided, sink: ReplySink, tap?: CallTap): Promise<void> {
    const { attempt, permit } = decided;
    tap?.attempt(decided);
    if (permit.state.decision !== 'allow') return sink.send(attempt.refusal(permit));

    const outcome = await this.watches.over(call.origin.key, attempt.seconds, (watch) =>
      attempt.dispatch(permit, { sink, watch, copyReply: tap?.copyReply }),
    );
    tap?.ended(outcome.ending);
    let next, concluded;
    try {
      if (outcome.fallback && !sink.gone.stopped && !this.shutdown.overdue) next = await outcome.fallback();
      if (!next) concluded = outcome.conclude();
    } finally {
      outcome.ending.clientDigest = concluded?.clientDigest ?? null;
      await this.settle(permit, outcome);
    }
    if (!next) return concluded?.deliver();

    if (next.delayMs) await sleep(next.delayMs);
    const child = await this.admission.admitChild(call, permit, next, { gone: sink.gone });
    return this.carryOut(call, child, sink, tap);
  }

  /** Never throws. */
  private async settle(permit: Permit, { ending, healthy }: Outcome): Promise<void> {
    await this.settlements.settleEventually(permit, ending);
    this.waitingRoom.wake(permit.project_id);
    publishAttempt({ permit, ending, healthy });
  }
}
