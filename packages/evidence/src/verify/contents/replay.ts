import type { JsonObject } from '../../canonical.js';
import type { ChainEntry } from '../../chain.js';
import type { SignedPermit } from '../../permit.js';
import type { Primitives } from '../../primitives.js';
import { claim, counted, type Claim } from '../claims.js';
import { objectOrEmpty } from '../values.js';
import { VerificationFailure, printable } from '../failure.js';
import { entryFailure, payloadOf } from './entry.js';

/** The policy engine's `Replay` class. It is passed in because it builds on this package. */
export type ReplayEngine = new (
  primitives: Primitives,
  snapshots: Record<string, unknown>,
) => {
  recompute(permit: SignedPermit): object;
  follow(entry: ChainEntry, decision?: object): void;
  readonly summary: {
    decisions_replayed: number;
    decisions_not_replayed: number;
    counters_checked: number;
    counters_assumed: number;
  };
};

const MISSING = 'STRICT_REPLAY_EVIDENCE_MISSING';

function translated<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const { code, message } = objectOrEmpty(error);
    if (typeof code !== 'string' || typeof message !== 'string') throw error;
    throw new VerificationFailure(code, printable(message.slice(0, 1000)));
  }
}

/** Makes every decision again. One that cannot be is a failure, or leaving a permit out would hide it. */
export class DecisionReplay {
  private engine: InstanceType<ReplayEngine> | undefined;
  private entries = 0;
  /** Decisions that were made again before their entries came. */
  private readonly early = new Map<unknown, string>();

  constructor(
    private readonly primitives: Primitives,
    private readonly Engine: ReplayEngine,
    private readonly header: JsonObject,
  ) {}

  permit(permit: JsonObject): void {
    const decision = translated(() => this.start().recompute(permit as unknown as SignedPermit));
    this.early.set(objectOrEmpty(permit.canonical_payload).permit_id, JSON.stringify(decision));
  }

  entry(entry: JsonObject): void {
    const engine = this.start();
    let decision: object | undefined;
    if (entry.event_type === 'permit.evaluated') {
      const id = payloadOf(entry).permit_id;
      const text = this.early.get(id);
      if (text === undefined) throw entryFailure(entry, MISSING, 'comes without its signed permit');
      this.early.delete(id);
      decision = JSON.parse(text) as object;
    }
    this.entries++;
    translated(() => engine.follow(entry as unknown as ChainEntry, decision));
  }

  finish(): void {
    this.start();
  }

  claims(): Claim[] {
    const {
      decisions_replayed: chained,
      decisions_not_replayed: approvals,
      counters_checked: checked,
      counters_assumed: assumed,
    } = this.start().summary;
    const outside = this.early.size;
    const again = `${counted(chained + outside, 'decision')} made again with the same result`;
    const replayed =
      outside === 0
        ? `${again}.`
        : `${again}. For ${outside}, the chain here does not show which policy was in force.`;
    // A decision without its permit is a failure, so these are approvals of challenges from before the run.
    const skipped =
      approvals > 0
        ? ` ${counted(approvals, 'approval')} of an earlier challenge had to be taken as recorded.`
        : '';
    const counters =
      assumed === 0
        ? `${counted(checked, 'reading')} of a limit followed from earlier holds and settlements.`
        : `${counted(checked, 'reading')} followed. ${counted(assumed, 'opening balance')} had to be taken as recorded.`;
    return [
      claim('permit.replay.v1', chained > 0, replayed + skipped),
      this.entries > 0
        ? claim('permit.counters.v1', assumed === 0, counters)
        : claim('permit.counters.v1', false, 'The file holds no chain entries.'),
    ];
  }

  private start(): InstanceType<ReplayEngine> {
    const snapshots = this.header.policy_snapshots;
    if (snapshots == null) throw new VerificationFailure(MISSING, 'The export holds no policy_snapshots.');
    return (this.engine ??= new this.Engine(this.primitives, objectOrEmpty(snapshots)));
  }
}
