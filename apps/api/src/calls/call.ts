// What a kind of call supplies. The path in calls.ts knows a model, a tool or any other upstream only through these.
import type { Demand, Facts, Verdict } from '#policy';
import type { ProjectConfig } from '../ledger/config.js';
import type { Permit } from '../permits/permit.js';
import type { Ending } from '../permits/settlements.js';
import type { Capturable } from './capture/capturable.js';
import type { Copy } from './capture/room.js';
import type { CallOrigin } from './origin.js';
import type { Reply, ReplySink } from './reply.js';
import type { RequestCopy } from './requests-under-review.js';
import type { Watch } from './watches.js';

export interface Inspectable {
  /** It has no effect, since it is repeated if the configuration changes. It throws a 4xx for a call that cannot be made. */
  inspect(config: ProjectConfig): Promise<Attempt>;
}

/** Something that an agent wants done. */
export interface Call extends Inspectable {
  origin: CallOrigin;
  /** The route family that it came through. */
  surface: string;
  /** The reply comes in pieces, so a caller that leaves means the call to stop. */
  streams: boolean;
  /** Present if a challenged call waits for its review. It is told, again and again, that it still does. */
  whileReviewed?: (permit: Permit) => void;
  /** The attempt that a permit was given for, perhaps in another process. */
  recall(config: ProjectConfig, permit: Permit): Promise<Attempt>;
}

/** What takes the place of an attempt, under a child permit. */
export interface Successor extends Inspectable {
  delayMs?: number;
}

/** One try at a call, which gets one permit. */
export interface Attempt {
  /** The configuration that it was inspected under. */
  readonly config: ProjectConfig;
  readonly facts: Facts;
  /** Its worst case. */
  readonly demand: Demand;
  /** How its upstream was chosen, for the permit to sign. */
  readonly routing: object | null;
  /** How long its upstream may take. */
  readonly seconds: number;
  /** SHA-256 of the exact bytes that it sends under a verdict. */
  digest(verdict: Verdict): string;
  /** Those bytes, for a reviewer. */
  copy(verdict: Verdict): RequestCopy;
  /** Words a permit that does not allow it. */
  refusal(permit: Permit): Reply;
  /** Sends it, relays what streams, and meters it. Never throws. */
  dispatch(permit: Permit, line: Line): Promise<Outcome>;
  capturable(): Capturable;

  // A kind may leave out the rest.

  /** The same attempt, answered from a cache. Asked only if the caller wants that. */
  fromCache?(): Promise<CachedAttempt | undefined>;
  /** The lowest worst case that `count` could find, if it could find a lower one. */
  leastDemand?(): Demand | undefined;
  /** A closer worst case, which takes time. `verdict` is what the attempt gets if its size is no obstacle. */
  count?(verdict: Verdict): Promise<Demand | undefined>;
  /** The cheaper attempt that a verdict names, if that can be made. */
  downgrade?(target: NonNullable<Verdict['downgrade']>): Promise<Successor | undefined>;
}

export interface CachedAttempt {
  attempt: Attempt;
  /** Whether the cached reply is one that the call could have had under this verdict. */
  answersUnder(verdict: Verdict): boolean;
}

/** An attempt with its signed decision, whatever that is. */
export interface Decided {
  attempt: Attempt;
  permit: Permit;
}

/** What the path lends an attempt while it is dispatched. */
export interface Line {
  sink: ReplySink;
  watch: Watch;
  /** Present if the call is captured. Gives the copy to which the upstream's reply is to be added. */
  copyReply?: (headers: Record<string, string>) => Copy;
}

/** How an attempt ended. Its reply waits until that has been recorded. */
export interface Outcome {
  ending: Ending;
  /** Whether the upstream worked; undefined if the attempt says nothing of that, as when its caller or its key is at fault. */
  healthy: boolean | undefined;
  /** Present if another attempt could work, and the caller has been sent nothing. */
  fallback?: () => Promise<Successor | undefined>;
  /** Words the end of the reply. Not called for an attempt that another replaces. */
  conclude(): { clientDigest: string | null; deliver(): void | Promise<void> };
}
