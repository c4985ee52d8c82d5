import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import { assertKeyInForce, lineOf, rootOf } from '../identity/key.js';
import { Ledger } from '../ledger/ledger.js';
import { withPermit, type Permit } from '../permits/permit.js';
import { Database } from '../platform/database/database.js';
import { isRefusal } from '../platform/errors.js';
import { SETTINGS, type Settings } from '../platform/settings.js';
import { Shutdown } from '../platform/shutdown.js';
import type { StopSignal } from '../platform/stop.js';
import { Admission } from './admission.js';
import type { Call, Decided } from './call.js';
import type { CallOrigin } from './origin.js';

/** A review can end on any replica, so a waiting call asks this often. */
const POLL_MS = 250;
const POLLS_PER_REMINDER = 4;
/** Past this many on one replica, a call is told at once to come back later. */
const MAX_WAITING = 1024;

const awaitsReview = ({ state }: Permit) => state.status === 'awaiting_attestation';

/**
 * Admits the call of a client that knows nothing of approval. It waits while it is reviewed, and a repeat of it
 * takes up the same review, so that it is reviewed once and made once.
 */
@Injectable()
export class ReviewWaits {
  private waiting = 0;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly ledger: Ledger,
    private readonly admission: Admission,
    private readonly shutdown: Shutdown,
  ) {}

  /** Undefined if its caller left during a review, whose approval is then kept for a repeat. */
  async admit(call: Call, gone: StopSignal): Promise<Decided | undefined> {
    const { attempt, permit } = await this.admission.admitIfAllowed(call);
    if (permit) return { attempt, permit };
    // Whatever the verdict: an approved call holds money and has been counted, which can stop its own repeat.
    const earlier = await this.openReview(call.origin);
    return this.seeThrough(
      call,
      earlier ? { attempt, permit: earlier } : await this.admission.admit(call, { gone }),
      gone,
    );
  }

  private async seeThrough(call: Call, decided: Decided, gone: StopSignal): Promise<Decided | undefined> {
    if (decided.permit.verdict.decision !== 'challenge') return decided;
    const permit = await this.wait(call, decided.permit, gone);
    if (gone.stopped) return undefined;
    if (permit.state.decision !== 'allow') return { attempt: decided.attempt, permit };
    try {
      return await this.admission.admit({ ...call, origin: { ...call.origin, approvedPermitId: permit.id } });
    } catch (error) {
      if (!isRefusal(error) || error.code === 'approval_used') throw error;
      // The approval has lapsed, or no longer covers the call. A new decision says why, and is on record.
      return this.seeThrough(call, await this.admission.admit(call, { gone }), gone);
    }
  }

  /** The permit as it stands when its review ends, or the call can wait no longer. */
  private async wait(call: Call, challenged: Permit, gone: StopSignal): Promise<Permit> {
    const deadline = performance.now() + this.settings.KEEL_APPROVAL_WAIT_SECONDS * 1000;
    const mayWait = () => performance.now() < deadline && !gone.stopped && !this.shutdown.begun;
    if (this.waiting >= MAX_WAITING) return challenged;
    let permit = challenged;
    this.waiting++;
    try {
      for (let polls = 0; awaitsReview(permit) && mayWait(); polls++) {
        if (polls % POLLS_PER_REMINDER === 0) call.whileReviewed?.(permit);
        await sleep(POLL_MS);
        permit = await this.current(call.origin, permit.id);
      }
      return permit;
    } finally {
      this.waiting--;
    }
  }

  private current({ key }: CallOrigin, id: string): Promise<Permit> {
    return withPermit(this.ledger, key.project_id, id, async (tx, permit) => {
      await assertKeyInForce(tx, lineOf(key));
      return permit;
    });
  }

  /** The newest permit for this very request that awaits review, or is approved and unused. */
  private async openReview(origin: CallOrigin): Promise<Permit | undefined> {
    const { key, fingerprint } = origin;
    // Materialized, or the planner may walk back through every permit for the sake of the order.
    const [found] = await this.database.tenant(
      key.project_id,
      (db) => db.$queryRaw<{ id: string }[]>`
        WITH open AS MATERIALIZED (
          SELECT p.id, p.sequence_number, p.signed FROM permit_states s
          JOIN permits p ON p.project_id = s.project_id AND p.id = s.permit_id
          WHERE s.project_id = ${key.project_id}::uuid AND p.key_id = ${rootOf(key)}::uuid
            AND (s.review_expires_at IS NOT NULL OR (s.hold_expires_at IS NOT NULL AND s.status = 'attested')))
        SELECT id FROM open WHERE signed #>> '{canonical_payload,request_fingerprint}' = ${fingerprint}
        ORDER BY sequence_number DESC LIMIT 1`,
    );
    return found && this.current(origin, found.id);
  }
}
