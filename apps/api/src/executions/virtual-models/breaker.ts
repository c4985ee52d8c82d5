import type { BreakerSettings } from './virtual-model.js';

/** A trial may never report, if policy denies it or its caller leaves. So trials are spaced, and not awaited. */
const TRIAL_INTERVAL_MS = 1000;

/** Keeps calls from a target that keeps failing, and lets a few through later to see whether it has recovered. */
export class Breaker {
  private failures = 0;
  private nextTrialAt = 0;

  constructor(
    private readonly settings: BreakerSettings,
    private readonly now: () => number = () => performance.now(),
  ) {}

  get isOpen(): boolean {
    return this.failures >= this.settings.failures;
  }

  /** Whether a call may go ahead. While the breaker is open, a yes makes that call a trial. */
  admits(): boolean {
    if (!this.isOpen) return true;
    if (this.now() < this.nextTrialAt) return false;
    this.nextTrialAt = this.now() + TRIAL_INTERVAL_MS;
    return true;
  }

  report(healthy: boolean): void {
    this.failures = healthy ? 0 : this.failures + 1;
    if (this.isOpen) this.nextTrialAt = this.now() + this.settings.cooldown_seconds * 1000;
  }
}
