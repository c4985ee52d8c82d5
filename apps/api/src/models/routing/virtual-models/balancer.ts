import type { Fault } from '../../providers/blame.js';
import type { Target } from '../routing.js';
import { Breaker } from './breaker.js';
import type { VirtualModelDefinition, VirtualTarget } from './virtual-model.js';

const MAX_DELAY_MS = 10_000;
/** The most that one call waits, in all, because providers asked it to. */
const MAX_WAIT_MS = 10_000;

interface Member extends VirtualTarget {
  breaker: Breaker;
  /** How much it is owed of the first attempts. */
  credit: number;
}

/** One process's view of a virtual model: whose turn it is, and which targets are failing. */
export class Balancer {
  readonly members: readonly Member[];

  constructor(
    private readonly definition: VirtualModelDefinition,
    now?: () => number,
  ) {
    this.members = definition.targets.map((target) => ({
      ...target,
      breaker: new Breaker(definition.breaker, now),
      credit: 0,
    }));
  }

  /** The attempts to make for a request of this size, in order. There are none if no target takes that size. */
  plan(inputTokens: number): Target[] {
    const { max_attempts, retry_delay_ms } = this.definition;
    const order = this.order(
      this.members.filter(
        ({ min_input_tokens = 0, max_input_tokens = Infinity }) =>
          min_input_tokens <= inputTokens && inputTokens <= max_input_tokens,
      ),
    );
    // Those that were asked to wait go last, the soonest first.
    order.sort((a, b) => a.breaker.restMs - b.breaker.restMs);
    // With nowhere else to go, a key's refusal tells the caller more than a 503 would, and costs nothing.
    const isLastResort = order.every(({ breaker }) => breaker.isOpen);
    const admits = (breaker: Breaker) => (isLastResort && breaker.keyRefused) || breaker.admits();
    let waited = 0;
    // A target that is passed over uses up no attempt, so the list is longer than the limit.
    let made = 0;
    // One that was let through, and never reported or had its key refused, will do no better in a later round.
    const spent = new Set<Breaker>();
    return Array.from({ length: max_attempts }, (_, round) => round).flatMap((round) =>
      order.map(({ provider, model, edits, breaker }) => ({
        provider,
        model,
        edits,
        // Spread out, so that calls which failed together do not come back together.
        delayMs:
          round && Math.min(MAX_DELAY_MS, retry_delay_ms * 2 ** (round - 1)) * (0.5 + Math.random() / 2),
        skip() {
          const { restMs } = breaker;
          if (made >= max_attempts || spent.has(breaker)) return true;
          if (waited + restMs > MAX_WAIT_MS || !admits(breaker)) return true;
          spent.add(breaker);
          waited += restMs;
          this.delayMs += restMs;
          return false;
        },
        restMs: () => breaker.restMs,
        report(fault: Fault | undefined) {
          made++;
          if (fault?.blame !== 'key') spent.delete(breaker);
          breaker.report(fault);
        },
      })),
    );
  }

  /**
   * Smooth weighted round robin: exact shares with no runs, and no randomness. An open target earns no
   * credit, so its share is spread over all the others. It stands first, where its trials will reach it.
   */
  private order(eligible: Member[]): Member[] {
    const { strategy } = this.definition;
    if (strategy === 'priority') return eligible;
    const weightOf = (member: Member) => (strategy === 'weighted' ? member.weight : 1);
    const sharing = eligible.filter((member) => weightOf(member) > 0);
    const working = sharing.filter(({ breaker }) => !breaker.isOpen && !breaker.restMs);
    for (const member of working) member.credit += weightOf(member);
    const [chosen] = working.sort((a, b) => b.credit - a.credit);
    if (chosen) chosen.credit -= working.reduce((sum, member) => sum + weightOf(member), 0);
    return [...new Set([...sharing.filter(({ breaker }) => breaker.isOpen), ...working, ...eligible])];
  }
}
