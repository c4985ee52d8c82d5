import type { Micros } from './demand.js';
import type { Unit, Window } from './meters.js';
import type { ApprovalRequirement } from './review.js';

export interface RuleSource {
  policy_id: string;
  policy_version: number;
  rule_index: number;
}

export interface Constraints {
  schema_version: 1;
  max_output_tokens?: number;
  /** The ids of what must be redacted before the call is sent. */
  redact?: string[];
}

/** Something that a rule has to say about a request. */
export interface Finding {
  code: string;
  message: string;
  source: RuleSource | null;
}

/** Text to be masked: matches of an RE2 `pattern`, or without one, of the firewall detector `id`. */
export interface Redaction {
  id: string;
  pattern?: string;
}

/** A limit that applied to a request. `spent` and `held` are from before it; `remaining` is after its hold. */
export interface LimitState {
  unit: Unit;
  window: Window | 'request';
  per: string;
  cap: number;
  spent: number;
  held: number;
  remaining: number;
  /** When everything now counted has left the window, in milliseconds since the epoch. */
  resets_at: number | null;
}

/** What a rule in preview would have done. */
export interface Preview extends Finding {
  would: 'deny' | 'throttle' | 'challenge' | 'downgrade' | 'warn' | 'constrain' | 'match';
}

/** The reason of a throttle that would be an allow but for the holds of calls under way. */
export const HELD_BY_OTHERS = 'budget.held_by_other_calls';

/** The reason of a denial by a rule that came into force after the call's arguments were read. */
export const ARGUMENTS_NOT_JUDGED = 'policy.arguments_not_judged';

export interface Verdict {
  decision: 'allow' | 'deny' | 'challenge';
  reason_code: string;
  message: string;
  /** The rule that decided; null when none did. */
  source: RuleSource | null;
  constraints: Constraints | null;
  /** The worst case under the constraints; null for a model with no price. */
  estimated_cost_micros: Micros | null;
  /** The estimated input and all the output that the constraints allow. */
  estimated_tokens: number;
  /** Makes a denial a throttle: the same request fits after this long, unless others take the room. */
  retry_after_seconds?: number;
  /** On a denial: the cheaper target to ask for instead. */
  downgrade?: { provider: string; model: string };
  /** On a challenge. With no requirements, any one reviewer may approve. */
  review?: { timeout_seconds: number; requirements: ApprovalRequirement[] };
  redactions?: Redaction[];
  warnings?: Finding[];
  previews?: Preview[];
  limits?: LimitState[];
}

export type Outcome = Verdict['decision'] | 'throttle';

/** A decision, with throttles told apart from other denials. */
export function outcomeOf(verdict: Verdict): Outcome {
  return verdict.retry_after_seconds === undefined ? verdict.decision : 'throttle';
}
