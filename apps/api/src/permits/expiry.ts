import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { SYSTEM_ACTOR } from '../identity/caller.js';
import type { LedgerTx } from '../ledger/batch.js';
import { Ledger } from '../ledger/ledger.js';
import { Background } from '../platform/background.js';
import { Database } from '../platform/database/database.js';
import { endHold } from './holds.js';
import { advance, isManaged, loadPermit, permitRows, type Permit, type StateRow } from './permit.js';
import { NEVER_SENT, Settlements, abandoned } from './settlements.js';

const SWEEP_PAUSE_MS = 1000;
const SWEEP_BATCH = 500;

/** Whether a call that was decided for later is known not to have begun. */
type WaitingCheck = (tx: LedgerTx, permit: Permit) => Promise<boolean>;

/** Ends the holds and reviews that nobody else has ended in time. */
@Injectable()
export class Expiry implements OnApplicationBootstrap {
  private readonly waitingChecks = new Map<string, WaitingCheck>();

  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
    private readonly background: Background,
    private readonly settlements: Settlements,
  ) {}

  /** For a surface whose calls wait after they are allowed: one that never began is not charged. */
  spareWaiting(surface: string, check: WaitingCheck): void {
    this.waitingChecks.set(surface, check);
  }

  onApplicationBootstrap(): void {
    this.background.every('expire permits', SWEEP_PAUSE_MS, async () => {
      while ((await this.sweep()) === SWEEP_BATCH);
    });
  }

  /** Gives the number of permits that it ended. */
  private async sweep(): Promise<number> {
    const due = { lte: new Date() };
    const overdue = await this.database.system.permitState.findMany({
      where: { OR: [{ hold_expires_at: due }, { review_expires_at: due }] },
      select: { project_id: true, permit_id: true },
      take: SWEEP_BATCH,
    });
    const ended = await Promise.all(
      overdue.map(({ project_id, permit_id: id }) =>
        this.ledger.submit(project_id, (tx) => this.expire(tx, id), {
          admitted: true,
          reads: permitRows(id),
        }),
      ),
    );
    return ended.filter(Boolean).length;
  }

  private async expire(tx: LedgerTx, id: string): Promise<boolean> {
    const permit = await loadPermit(tx, id);
    const { status, hold_expires_at, review_expires_at } = permit.state;
    const deadline = hold_expires_at ?? review_expires_at;
    if (!deadline || deadline > tx.now) return false;
    if (status === 'dispatched') {
      const waiting = await this.waitingChecks.get(permit.surface)?.(tx, permit);
      await this.settlements.settleWithin(tx, permit, waiting ? NEVER_SENT : abandoned(permit));
      return true;
    }
    const [outcome, changes]: [string, Partial<StateRow>] = review_expires_at
      ? ['review_timed_out', { decision: 'deny' }]
      : isManaged(permit)
        ? ['never_claimed', {}]
        : ['missing_usage_report', { accounting_disposition: 'missing_usage_report' }];
    const payload = { ...SYSTEM_ACTOR, ...(await endHold(tx, permit)) };
    const ended = { ...changes, status: 'expired', hold_expires_at: null, review_expires_at: null } as const;
    advance(tx, permit, { type: 'permit.expired', outcome, severity: 'warning', payload }, ended);
    return true;
  }
}
