import {
  ARGUMENTS_NOT_JUDGED,
  evaluate,
  holdOf,
  holding,
  metersFor,
  move,
  scopeOf,
  settling,
  type Amounts,
  type CompiledPolicy,
  type Counter,
  type DecisionInput,
  type Facts,
  type KeyLimits,
  type Movement,
  type Verdict,
} from '#policy';

/** What became of a recorded permit that took a hold. */
export interface Fate {
  /** Undefined while its hold is still open. */
  ending?: { time: number; used: Amounts };
}

interface Settlement {
  time: number;
  facts: Facts;
  movement: Movement;
}

/** Decides recorded requests again under other rules, in order, with counters of its own. */
export class Simulation {
  /** Latest first, so that the next one due is at the end. */
  private readonly settlements: Settlement[] = [];

  /** @param counters by meter id and then by scope, as they stood before the first request */
  constructor(
    private readonly policy: CompiledPolicy,
    private readonly counters: Map<string, Map<string, Counter>>,
    private readonly keyLimits: ReadonlyMap<string, KeyLimits | null>,
  ) {}

  /** @param fate undefined for a request that never ran, which is assumed to use its worst case */
  decide(recorded: DecisionInput, fate: Fate | undefined): Verdict {
    const { time, facts } = recorded;
    this.settleUntil(time);
    const counters = Object.fromEntries(
      metersFor(this.policy.meters, facts)
        .filter(({ id }) => this.counters.has(id))
        .map((meter) => [meter.id, this.counters.get(meter.id)?.get(scopeOf(meter, facts)) ?? []]),
    );
    // Envelopes and derived keys are no part of a draft, so their counters are read as they really stood.
    const input = { ...recorded, counters: { ...recorded.counters, ...counters } };
    if (this.keyLimits.has(facts.key_id)) input.key_limits = this.keyLimits.get(facts.key_id) ?? undefined;
    const verdict = evaluate(this.policy, input);
    // A reviewer is assumed to approve what did run, and nothing else.
    const ran =
      verdict.decision === 'challenge' && fate
        ? evaluate(this.policy, { ...input, approved: true })
        : verdict;
    // A call that cannot be judged is taken to have gone as it did.
    const ranUnjudged = fate && ran.reason_code === ARGUMENTS_NOT_JUDGED;
    if (ran.decision !== 'allow' && !ranUnjudged) return verdict;

    const hold = holdOf({ ...ran, decision: 'allow' });
    this.post(facts, holding(time, hold), time);
    if (fate?.ending)
      this.schedule({ time: fate.ending.time, facts, movement: settling(time, hold, fate.ending.used) });
    return verdict;
  }

  private schedule(settlement: Settlement): void {
    const after = this.settlements.findLastIndex(({ time }) => time > settlement.time);
    this.settlements.splice(after + 1, 0, settlement);
  }

  private settleUntil(now: number): void {
    for (let next = this.settlements.at(-1); next && next.time <= now; next = this.settlements.at(-1)) {
      this.settlements.pop();
      this.post(next.facts, next.movement, now);
    }
  }

  private post(facts: Facts, movement: Movement, now: number): void {
    for (const meter of metersFor(this.policy.meters, facts)) {
      const byScope = this.counters.get(meter.id);
      const scope = scopeOf(meter, facts);
      byScope?.set(scope, move(meter, byScope.get(scope) ?? [], movement, now));
    }
  }
}
