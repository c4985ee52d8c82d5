import type { z } from 'zod';
import { formatTime } from '#evidence';
import {
  CALENDAR_WINDOWS,
  ENVELOPE_METER,
  OVERRIDES_ID,
  outcomeOf,
  totals,
  type DecisionInput,
  type LimitState,
  type Verdict,
} from '#policy';
import { toTotals } from '../budgets/envelopes.js';
import { isoTime } from '../policies/limits.js';
import { actionsOf, standingOf, toAuditRecord, type Standing } from './audit-record.js';
import { toCallRecord } from './call-record.js';
import { isManaged, type Permit, type StateRow } from './permit.js';
import type { PermitRecord, VerdictFields, budgetsSchema, throttleSchema } from './reply.schemas.js';

/** Of the limits that fit a description, the one with the least room left. */
function tightest({ limits = [] }: Verdict, fits: (limit: LimitState) => boolean): LimitState | undefined {
  let least: LimitState | undefined;
  for (const limit of limits)
    if (fits(limit) && limit.remaining < (least?.remaining ?? Infinity)) least = limit;
  return least;
}

const SPEND_SO_FAR: Record<string, string> = {
  daily: 'day_to_date_spend_usd_micros',
  monthly: 'month_to_date_spend_usd_micros',
};

/** A verdict's money caps, in both of the layouts that clients read. */
export function budgetsOf(verdict: Verdict): z.infer<typeof budgetsSchema> | null {
  const members = ['request', ...CALENDAR_WINDOWS].flatMap((window): [string, unknown][] => {
    const limit = tightest(verdict, (each) => each.unit === 'usd_micros' && each.window === window);
    if (!limit) return [];
    const { cap, remaining } = limit;
    const current_spend = limit.spent + limit.held;
    const soFar = SPEND_SO_FAR[window];
    return Object.entries({
      [window]: { current_spend, cap, remaining },
      [`${window}_cost_usd_micros_cap`]: cap,
      [`remaining_${window}_cost_usd_micros`]: remaining,
      ...(soFar && { [soFar]: current_spend }),
    });
  });
  if (members.length === 0) return null;
  const head = {
    schema_version: 1,
    currency_unit: 'usd_micros',
    estimated_cost_usd_micros: verdict.estimated_cost_micros,
  };
  return { ...head, ...Object.fromEntries(members) } as z.infer<typeof budgetsSchema>;
}

const RATE_HEADERS = ['requests', 'tokens'].map((unit) => ({
  unit,
  limit: `x-ratelimit-limit-${unit}`,
  remaining: `x-ratelimit-remaining-${unit}`,
  reset: `x-ratelimit-reset-${unit}`,
}));

/** Reply headers that tell a caller how near its limits it is, and what a verdict warned of. */
export function limitHeaders(verdict: Verdict): Record<string, string> {
  const headers: Record<string, string> = {};
  if (verdict.retry_after_seconds !== undefined) headers['retry-after'] = String(verdict.retry_after_seconds);
  if (verdict.warnings)
    headers['x-keel-warning'] = [...new Set(verdict.warnings.map(({ code }) => code))].join(', ');
  const cap = verdict.constraints?.max_output_tokens;
  if (cap !== undefined) headers['x-keel-max-output-tokens'] = String(cap);
  if (!verdict.limits) return headers;

  const budget = tightest(verdict, ({ unit, window }) => unit === 'usd_micros' && window !== 'request');
  if (budget) headers['x-keel-budget-remaining-usd'] = (budget.remaining / 1e6).toFixed(6);
  for (const { unit, limit, remaining, reset } of RATE_HEADERS) {
    const rate = tightest(verdict, (each) => each.unit === unit);
    if (!rate) continue;
    headers[limit] = String(rate.cap);
    headers[remaining] = String(rate.remaining);
    headers[reset] = `${Math.max(0, Math.ceil(((rate.resets_at ?? 0) - Date.now()) / 1000))}s`;
  }
  return headers;
}

const outcomeDetail = ({ retry_after_seconds, downgrade }: Verdict) => ({ retry_after_seconds, downgrade });

/** What a governed route adds to its usual body when it answers a throttle with 429. */
export function throttleFields({
  id,
  verdict,
}: Pick<Permit, 'id' | 'verdict'>): z.infer<typeof throttleSchema> {
  const { reason_code, message } = verdict;
  return {
    permit: {
      permit_id: id,
      decision: 'throttled',
      reason_code,
      message,
      outcome_detail: outcomeDetail(verdict),
    },
    error: { code: 'budget.rate_limit_throttled', message },
  };
}

function reservationStatus(state: StateRow | undefined) {
  if (!state?.held_at) return 'not_reserved';
  if (state.hold_expires_at) return 'reserved';
  return state.usage_reported_at ? 'settled' : 'released';
}

function reservationOf(
  input: DecisionInput,
  verdict: Verdict,
  state?: StateRow,
): VerdictFields['budget_envelope'] {
  const envelope_id = input.facts.budget_envelope_id;
  if (!envelope_id || !input.envelope) return null;
  const { spent, held } = totals(input.counters?.[ENVELOPE_METER.id] ?? []);
  const hold = state?.hold_micros ?? 0;
  const cost = state?.actual_cost_micros ?? null;
  return {
    envelope_id,
    reservation_status: reservationStatus(state),
    estimated_cost_usd_micros: verdict.estimated_cost_micros,
    correction_usd_micros: cost === null ? null : cost - hold,
    ...toTotals(input.envelope.total_micros, { spent, held: held + hold }),
  };
}

/** A verdict as the API words it. `permit` is absent for a dry run. */
export function verdictFields(input: DecisionInput, verdict: Verdict, permit?: Permit): VerdictFields {
  const standing: Standing = permit ? standingOf(permit) : verdict;
  const { decision, reason_code: code, message } = standing;
  const { source, estimated_cost_micros: cost } = verdict;
  const outcome = decision === verdict.decision ? outcomeOf(verdict) : decision;
  const [category = '', kind = ''] = code.split('.');
  return {
    decision,
    display_decision: outcome,
    reason: verdict.reason_code,
    reason_code: code,
    message,
    display_reason: message,
    reason_detail: { category, kind, outcome, outcome_detail: outcomeDetail(verdict) },
    outcome_detail: outcomeDetail(verdict),
    decision_source: !source ? 'built_in' : source.policy_id === OVERRIDES_ID ? OVERRIDES_ID : 'policy',
    decision_details: { decision, code, deny_code: decision === 'deny' ? code : null, reason: message },
    metadata: {
      policy_id: source?.policy_id ?? 'default',
      policy_version: String(source?.policy_version ?? 0),
      evaluated_at: formatTime(new Date(input.time)),
    },
    rule: source,
    actions: actionsOf(standing, permit !== undefined && isManaged(permit)),
    constraints: verdict.constraints,
    budgets: budgetsOf(verdict),
    limits: (verdict.limits ?? []).map((limit) => ({ ...limit, resets_at: isoTime(limit.resets_at) })),
    warnings: verdict.warnings ?? [],
    previews: verdict.previews ?? [],
    estimated_cost_usd: cost === null ? null : cost / 1e6,
    projected_cost: cost === null ? null : { amount_micros: cost, currency: 'USD' },
    budget_envelope: reservationOf(input, verdict, permit?.state),
  };
}

/** As the rollups read it: a label that is not text counts under its JSON. */
const teamOf = (label: unknown) =>
  label == null || label === '' ? null : typeof label === 'string' ? label : JSON.stringify(label);

/** A permit as every permit route returns it. */
export function toPermitRecord(permit: Permit): PermitRecord {
  const { state, verdict, signed } = permit;
  const { facts } = signed.resource_attributes_json;
  const record = toAuditRecord(permit);
  const fields = verdictFields(signed.resource_attributes_json, verdict, permit);
  return {
    ...record,
    ...fields,
    permit_id: permit.id,
    request_id: permit.request_id,
    session_id: signed.resource_attributes_json.session_id ?? null,
    surface: permit.surface,
    key_id: permit.key_id,
    key_is_derived: facts.derived_keys !== undefined,
    team: teamOf(facts.context?.team),
    budgets_json: fields.budgets,
    hold_usd_micros: state.hold_micros,
    closure_status: state.closure_status,
    call: toCallRecord(permit),
    issued_at: record.created_at,
    expires_at: state.hold_expires_at ? formatTime(state.hold_expires_at) : record.expires_at,
    review: state.reviews && { requirements: verdict.review?.requirements ?? [], reviews: state.reviews },
    permit_decision: { ...signed },
  };
}
