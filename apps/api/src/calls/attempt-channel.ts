import { channel } from 'node:diagnostics_channel';
import type { Permit } from '../permits/permit.js';
import type { Ending } from '../permits/settlements.js';

/** An attempt at a call that Keel makes, once it has been refused or settled. */
export interface FinishedAttempt {
  permit: Permit;
  /** Null if the permit did not allow the call. */
  ending: Ending | null;
  /** Whether the provider worked; undefined if the attempt says nothing of that, as when its caller or its key is at fault. */
  healthy: boolean | undefined;
}

/** Where metrics and traces listen. Its messages are `FinishedAttempt`s, published as each one ends. */
export const attemptChannel = channel('keel:attempt');

export function publishAttempt(attempt: FinishedAttempt): void {
  if (attemptChannel.hasSubscribers) attemptChannel.publish(attempt);
}
