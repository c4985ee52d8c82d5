import { current, totals } from './counters.js';
import { formatDollars } from './demand.js';
import type { Rule } from './document.js';
import type { Counter, DecisionInput, EnvelopeTerms } from './facts.js';
import {
  ENVELOPE_METER,
  bucketExpiry,
  bucketStart,
  isDerivedMeter,
  isSliding,
  meter,
  type Meter,
  type Unit,
} from './meters.js';
import type { LimitState } from './verdict.js';

/** Every rule about money, tokens or rates comes down to this: a cap on a counter, and what happens past it. */
export interface Limit {
  unit: Unit;
  /** Null for a cap on each request alone. */
  meter: Meter | null;
  /** For a spike guard, the multiple of an average day. */
  cap: number;
  effect: 'deny' | 'throttle' | 'warn' | 'downgrade';
  code: string;
  /** Finishes "This request would exceed the …". */
  name: string;
  /** Only what has been counted so far is compared with the cap, not the request itself. */
  ignoresRequest?: boolean;
}

/** `percent` of an amount, rounded down, and exact to four decimal places of the percentage. */
const share = (micros: number, percent: number) =>
  Number((BigInt(micros) * BigInt(Math.round(percent * 10_000))) / 1_000_000n);

function money(counted: Meter | null, cap: number, name: string, code: string): Limit {
  return { unit: 'usd_micros', meter: counted, cap, effect: 'deny', code, name };
}

function rate(
  rule: Rule & { params: { window_seconds: number } },
  unit: Unit,
  cap: number,
  per?: string,
): Limit {
  const effect = rule.action.startsWith('throttle') ? 'throttle' : 'deny';
  const kind = unit === 'tokens' ? 'token' : 'rate';
  const { window_seconds: seconds } = rule.params;
  return {
    unit,
    meter: meter(unit, `${seconds}s`, per),
    cap,
    effect,
    code: `budget.${kind}_limit_${effect === 'deny' ? 'exceeded' : 'throttled'}`,
    name: `${seconds}-second limit`,
  };
}

export function limitOf(rule: Rule): Limit | undefined {
  switch (rule.action) {
    case 'deny_if_cost_exceeds': {
      const { window, cap_micros, per } = rule.params;
      const counted = window === 'request' ? null : meter('usd_micros', window, per);
      return money(counted, cap_micros, `${window} cap`, `budget.${window}_cap_exceeded`);
    }
    case 'deny_if_projected_monthly_ratio_exceeds': {
      const { ratio_pct, monthly_cap_micros, projection, per } = rule.params;
      const [counted, cap] = [meter('usd_micros', 'monthly', per), share(monthly_cap_micros, ratio_pct)];
      const limit = money(
        counted,
        cap,
        `${ratio_pct}% monthly threshold`,
        'budget.monthly_threshold_exceeded',
      );
      return { ...limit, ignoresRequest: projection === 'current' };
    }
    case 'deny_if_spike_detected': {
      const { multiplier, baseline_days, per } = rule.params;
      const name = `daily spike guard (${multiplier} times the ${baseline_days}-day mean)`;
      return money(
        meter('usd_micros', `${baseline_days}d`, per),
        multiplier,
        name,
        'budget.daily_spike_detected',
      );
    }
    case 'warn_if_cost_exceeds':
    case 'downgrade_if_cost_exceeds': {
      const { window, cap_micros, ratio_pct, per } = rule.params;
      const warns = rule.action === 'warn_if_cost_exceeds';
      const [counted, cap] = [meter('usd_micros', window, per), share(cap_micros, ratio_pct)];
      const code = warns ? 'budget.threshold_warning' : 'budget.model_downgraded';
      const limit = money(counted, cap, `${ratio_pct}% ${window} threshold`, code);
      // A worst case is often far above the real cost, so these soft limits wait until the money is committed.
      return { ...limit, effect: warns ? 'warn' : 'downgrade', ignoresRequest: true };
    }
    case 'deny_if_rate_exceeds':
    case 'throttle_if_rate_exceeds':
      return rate(rule, 'requests', rule.params.max_requests, rule.params.per);
    case 'deny_if_tokens_exceed':
    case 'throttle_if_tokens_exceed':
      return rate(rule, 'tokens', rule.params.max_tokens, rule.params.per);
    case 'deny_if_loop_detected':
      return {
        ...rate(rule, 'repeats', rule.params.max_repeats, rule.params.per ?? 'subject'),
        code: 'policy.loop_detected',
      };
    default:
      return undefined;
  }
}

export function envelopeLimit({ total_micros }: EnvelopeTerms): Limit {
  return money(ENVELOPE_METER, total_micros, "envelope's budget", 'budget.envelope_exhausted');
}

export const isEnforced = ({ effect }: Limit) => effect === 'deny' || effect === 'throttle';

/** A limit against one counter at one time. */
export class Reading {
  /** Infinite for a spike guard with no spending to compare with. */
  readonly cap: number;
  readonly spent: number;
  readonly held: number;
  private readonly counted: Counter;

  constructor(
    readonly limit: Limit,
    counter: Counter,
    private readonly now: number,
  ) {
    this.cap = limit.cap;
    this.counted = limit.meter ? current(limit.meter, counter, now) : [];
    if (limit.meter?.window.endsWith('d')) {
      const today = bucketStart('daily', now);
      const before = totals(this.counted.filter(([latest]) => latest < today));
      const baseline = before.spent + before.held;
      this.cap = baseline > 0 ? Math.floor((limit.cap * baseline) / parseInt(limit.meter.window)) : Infinity;
      this.counted = this.counted.filter(([latest]) => latest >= today);
    }
    ({ spent: this.spent, held: this.held } = totals(this.counted));
  }

  static of(limit: Limit, { counters, time }: DecisionInput): Reading {
    return new Reading(limit, (limit.meter && counters?.[limit.meter.id]) ?? [], time);
  }

  /** Negative after an overrun, or when the cap has been lowered. */
  get room(): number {
    return this.cap - this.spent - this.held;
  }

  /** The room if every open hold came back whole. */
  get unspent(): number {
    return this.cap - this.spent;
  }

  /** As in "the daily cap of $5.00 for this key". */
  get title(): string {
    const { meter: counted, name } = this.limit;
    const per = counted && isDerivedMeter(counted) ? 'derived key' : counted?.per;
    const whose = per && per !== 'project' && counted !== ENVELOPE_METER ? ` for this ${per}` : '';
    return `the ${name} of ${this.amount(this.cap)}${whose}`;
  }

  /** When all that is counted now has left the window, if it ever does. */
  get resetsAt(): number | null {
    return this.resetTime(false);
  }

  amount(value: number): string {
    const { unit } = this.limit;
    if (unit === 'usd_micros') return formatDollars(value);
    return `${value} ${unit === 'repeats' ? 'near-identical requests' : unit}`;
  }

  admits(need: number, space: 'room' | 'unspent' = 'room'): boolean {
    return (this.limit.ignoresRequest ? 0 : need) <= this[space];
  }

  /** Whole seconds until enough has left a sliding window for `need`. Undefined if that never happens. */
  secondsUntilRoom(need: number): number | undefined {
    let { room } = this;
    for (const [latest, spent, held] of this.counted) {
      room += spent + held;
      if (room >= need && this.limit.meter)
        return Math.ceil((bucketExpiry(this.limit.meter.window, latest) - this.now) / 1000);
    }
    return undefined;
  }

  /** The state to report once `taken` more has been held. */
  state(taken: number): LimitState {
    const { unit, meter: counted } = this.limit;
    const { cap, spent, held } = this;
    const remaining = Math.max(0, this.room - taken);
    const [window, per] = [counted?.window ?? 'request', counted?.per ?? 'project'] as const;
    return { unit, window, per, cap, spent, held, remaining, resets_at: this.resetTime(taken > 0) };
  }

  /** Why a request that needs this much is past the limit. */
  explain(need: number): string {
    const { unit, ignoresRequest } = this.limit;
    const { title } = this;
    if (ignoresRequest) return `Spending has passed ${title}.`;
    if (unit === 'requests' || unit === 'repeats') return `This request would exceed ${title}.`;
    const needs = `This request may use ${this.amount(need)}`;
    if (need > this.cap)
      return `${needs}, which is more than ${title}. Ask for fewer output tokens, or send less input.`;
    return `${needs}, and ${this.amount(Math.max(0, this.room))} is left of ${title}.`;
  }

  private resetTime(chargedNow: boolean): number | null {
    const window = this.limit.meter?.window;
    if (!window || window === 'total') return null;
    if (!isSliding(window)) return bucketStart(window, this.now, 1);
    const latest = chargedNow ? this.now : this.counted.at(-1)?.[0];
    return latest === undefined ? this.now : bucketExpiry(window, latest);
  }
}
