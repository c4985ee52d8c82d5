import type { Fault } from '../../providers/blame.js';
import type { BreakerSettings } from './virtual-model.js';

/** A trial may never report, if policy denies it or its caller leaves. So trials are spaced, and not awaited. */
const TRIAL_INTERVAL_MS = 1000;
/** A limit can be raised or a key replaced, so a longer wait is checked by a call this often. */
const LONGEST_REST_MS = 60_000;

/** Keeps calls from a target that keeps failing, and lets a few through later to see whether it has recovered. */
export class Breaker {
  /** Its last failure was its key's. */
  keyRefused = false;
  private failures = 0;
  private nextTrialAt = 0;
  private restsUntil = 0;

  constructor(
    private readonly settings: BreakerSettings,
    private readonly now: () => number = () => performance.now(),
  ) {}

  get isOpen(): boolean {
    return this.failures >= this.settings.failures;
  }

  /** How much is left of a wait that the provider asked for. */
  get restMs(): number {
    return this.restsUntil && Math.max(0, Math.ceil(this.restsUntil - this.now()));
  }

  /** Whether a call may go ahead. While the breaker is open, a yes makes that call a trial. */
  admits(): boolean {
    if (!this.isOpen) return true;
    if (this.now() < this.nextTrialAt) return false;
    this.nextTrialAt = this.now() + TRIAL_INTERVAL_MS;
    return true;
  }

  report(fault: Fault | undefined): void {
    if (fault?.blame === 'caller') return;
    this.failures = fault ? this.failures + 1 : 0;
    this.keyRefused = fault?.blame === 'key';
    if (fault?.retryAfterMs)
      this.restsUntil = Math.max(this.restsUntil, this.now() + Math.min(fault.retryAfterMs, LONGEST_REST_MS));
    if (this.isOpen) this.nextTrialAt = this.now() + this.settings.cooldown_seconds * 1000;
  }
}
