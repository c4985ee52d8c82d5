import { hash } from 'node:crypto';
import type { ModelFacts } from '../../../budgets/prices.js';
import type { Turn } from '../neutral.js';

const NINE_CHARACTERS = /^[a-zA-Z\d]{9}$/;

/**
 * Gives the calls of one conversation, in order, ids that a provider accepts. An id depends only on the calls before
 * it, so it is the same in every turn. Nothing needs mapping back: a reply holds only new ids.
 */
export class CallIds {
  private readonly short: boolean;
  /** How many calls have had each id. Some servers number the calls of every reply from zero. */
  private readonly uses = new Map<string, number>();
  private readonly unanswered = new Map<string, { ids: string[]; answered: number }>();

  constructor(
    private readonly accepted: RegExp,
    { takes }: ModelFacts,
    private readonly mayRepeat = false,
  ) {
    this.short = takes.long_call_ids === false;
  }

  ofCall(id: string): string {
    const repeats = this.mayRepeat ? 0 : (this.uses.get(id) ?? 0);
    this.uses.set(id, repeats + 1);
    const fitted = this.fitted(id, repeats);
    const calls = this.unanswered.get(id) ?? { ids: [], answered: 0 };
    calls.ids.push(fitted);
    this.unanswered.set(id, calls);
    return fitted;
  }

  ofResult(id: string): string {
    const calls = this.unanswered.get(id);
    return calls?.ids[calls.answered++] ?? this.fitted(id, 0);
  }

  private fitted(id: string, repeats: number): string {
    if (repeats === 0 && (this.short ? NINE_CHARACTERS : this.accepted).test(id)) return id;
    const digest = hash('sha256', repeats > 0 ? `${id}\n${repeats}` : id);
    return this.short ? digest.slice(0, 9) : `call_${digest.slice(0, 24)}`;
  }
}

export function fitCallIds(turns: Turn[], ids: CallIds): void {
  for (const { parts } of turns) {
    for (const part of parts) {
      if (part.type === 'tool_call') part.id = ids.ofCall(part.id);
      else if (part.type === 'tool_result') part.callId = ids.ofResult(part.callId);
    }
  }
}
