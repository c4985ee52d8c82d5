import { asFailure, type VerificationFailure } from '../failure.js';
import type { Runtime, SignatureCheck } from '../runtime.js';

export type Stage =
  'reference' | 'structure' | 'permits' | 'order' | 'links' | 'closures' | 'strict' | 'replay';

const BATCH_SIGNATURES = 256;
const BATCHES_UNDER_WAY = 8;

interface Place {
  rank: number;
  turn: number;
}

/** Who made a signature, kept small because thousands wait at once. */
export type Forgery = (subject: string) => VerificationFailure;

/**
 * Keeps the failure that checking stage after stage would have met first. One pass interleaves the stages and
 * signatures come back late, but the code that a file gets must depend on neither.
 */
export class Findings {
  private first: (Place & { failure: VerificationFailure }) | undefined;
  private turns = 0;
  private checks: SignatureCheck[] = [];
  private owners: (Place & { subject: string; forgery: Forgery })[] = [];
  private readonly underWay: Promise<void>[] = [];

  /** @param stages those to run, in order of precedence */
  constructor(
    private readonly runtime: Runtime,
    private readonly stages: Stage[],
  ) {}

  get failure(): VerificationFailure | undefined {
    return this.first?.failure;
  }

  /** Whether `stage` is to run, and neither it nor an earlier one has failed. */
  isClean(stage: Stage): boolean {
    const rank = this.stages.indexOf(stage);
    return rank >= 0 && rank < (this.first?.rank ?? Infinity);
  }

  /** The present place in the file, for a check that must wait for something further on. */
  takeTurn(): number {
    return ++this.turns;
  }

  attempt<Result>(stage: Stage, check: () => Result): Result | undefined {
    try {
      return this.isClean(stage) ? check() : undefined;
    } catch (error) {
      this.report(stage, error);
      return undefined;
    }
  }

  report(stage: Stage, error: unknown, turn = this.takeTurn()): void {
    const rank = this.stages.indexOf(stage);
    if (rank >= 0) this.keep({ rank, turn }, error);
  }

  expectSigned(stage: Stage, check: SignatureCheck, subject: string, forgery: Forgery): void {
    this.owners.push({ rank: this.stages.indexOf(stage), turn: this.takeTurn(), subject, forgery });
    if (this.checks.push(check) >= BATCH_SIGNATURES) this.send();
  }

  /** Waits while reading is too far ahead of the signatures. */
  async keepPace(): Promise<void> {
    while (this.underWay.length > BATCHES_UNDER_WAY) await this.underWay.shift();
  }

  async settle(): Promise<void> {
    if (this.checks.length > 0) this.send();
    await Promise.all(this.underWay.splice(0));
  }

  private keep(place: Place, error: unknown): void {
    const { first } = this;
    if (!first || (place.rank - first.rank || place.turn - first.turn) < 0) {
      this.first = { rank: place.rank, turn: place.turn, failure: asFailure(error) };
    }
  }

  private send(): void {
    const { checks, owners } = this;
    this.checks = [];
    this.owners = [];
    const run = async () => {
      // A later forgery in the batch may belong to an earlier stage, so the search goes on past each.
      for (let from = 0; from < checks.length; from++) {
        const index = await this.runtime.findForgery(checks.slice(from));
        const owner = index < 0 ? undefined : owners[(from += index)];
        if (!owner) return;
        this.keep(owner, owner.forgery(owner.subject));
      }
    };
    this.underWay.push(run().catch((error: unknown) => this.keep({ rank: -1, turn: 0 }, error)));
  }
}
