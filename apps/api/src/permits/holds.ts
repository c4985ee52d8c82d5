import type { JsonObject } from '#evidence';
import {
  NOTHING,
  RULES_VERSION,
  holdOf,
  holding,
  isHeld,
  metersFor,
  settling,
  type Amounts,
  type DecisionInput,
  type Demand,
  type Facts,
  type Posting,
  type Verdict,
} from '#policy';
import { accountsOf, liveCounters, post, readBalances, type Balance } from '../budgets/counters.js';
import { envelopeTerms } from '../budgets/envelopes.js';
import { keyById, limitsOf } from '../identity/key.js';
import type { LedgerTx } from '../ledger/batch.js';
import { rulesInForce, type RulesInForce } from '../policies/rules-in-force.js';
import { heldBy, type Permit, type StateRow } from './permit.js';

/** Everything that deciding a request reads from its project. It is current until a counter is moved. */
export interface Situation {
  rules: RulesInForce;
  balances: Balance[];
  input: DecisionInput;
}

export async function readSituation(tx: LedgerTx, facts: Facts, demand: Demand): Promise<Situation> {
  const rules = await tx.config.get(rulesInForce);
  const balances = await readBalances(tx, accountsOf(metersFor(rules.meters, facts), facts));
  const input: DecisionInput = { rules_version: RULES_VERSION, time: tx.now.getTime(), facts, demand };
  const counters = liveCounters(balances, input.time);
  if (counters) input.counters = counters;
  const envelope = facts.budget_envelope_id && (await tx.config.get(envelopeTerms, facts.budget_envelope_id));
  if (envelope) input.envelope = envelope;
  const limits = limitsOf(await tx.config.get(keyById, facts.key_id));
  if (limits) input.key_limits = limits;
  return { rules, balances, input };
}

/** Takes an allow's hold on every counter. Gives the changes to its state, and its event's `posting`. */
export function takeHold(tx: LedgerTx, { balances }: Situation, verdict: Verdict, seconds: number) {
  const hold = holdOf(verdict);
  const changes = {
    hold_micros: hold.usd_micros,
    hold_tokens: hold.tokens,
    held_at: tx.now,
    hold_expires_at: new Date(tx.now.getTime() + seconds * 1000),
  } satisfies Partial<StateRow>;
  return { changes, posted: post(tx, balances, holding(tx.now.getTime(), hold)) };
}

type Holder = Pick<Permit, 'signed' | 'state'>;

/**
 * Charges what a permit used, and gives back its hold if that is still open. It moves the meters in force
 * now, not those that it was decided under, because a newer one was started with this hold in it.
 * The caller clears `hold_expires_at`, and puts the result in its event.
 */
export async function endHold(
  tx: LedgerTx,
  { signed, state }: Holder,
  used: Amounts = NOTHING,
): Promise<{ posting?: Posting }> {
  if (!state.held_at) return {};
  const { facts } = signed.resource_attributes_json;
  const meters = metersFor((await tx.config.get(rulesInForce)).meters, facts).filter(({ unit }) =>
    isHeld(unit),
  );
  const hold = state.hold_expires_at ? heldBy(state) : NOTHING;
  const balances = await readBalances(tx, accountsOf(meters, facts));
  return post(tx, balances, settling(state.held_at.getTime(), hold, used));
}

/** What a call used. */
export interface Charge {
  inputTokens: number;
  outputTokens: number;
  /** Null for a model with no price, which is not the same as free. */
  costMicros: number | null;
  /** The provider never reported usage. */
  estimated: boolean;
  /** The cost is the provider's own figure. */
  stated?: boolean;
}

/** Ends a hold with its one charge. Gives the changes to the permit's state, and its event's payload. */
export async function settleHold(tx: LedgerTx, permit: Holder, charge: Charge) {
  const { inputTokens, outputTokens, costMicros, estimated } = charge;
  const overrun = (costMicros ?? 0) - permit.state.hold_micros;
  const { posting } = await endHold(tx, permit, {
    usd_micros: costMicros ?? 0,
    tokens: inputTokens + outputTokens,
  });
  const payload: JsonObject = {
    input_tokens: inputTokens,
    output_tokens: outputTokens,
    cost_micros: costMicros,
    cost_is_estimate: estimated,
  };
  if (charge.stated) payload.cost_is_stated = true;
  // The real cost is always charged, even where that takes a counter past its cap.
  if (overrun > 0) payload.overrun_micros = overrun;
  if (posting) payload.posting = posting;
  const changes: Partial<StateRow> = {
    hold_expires_at: null,
    actual_input_tokens: inputTokens,
    actual_output_tokens: outputTokens,
    actual_cost_micros: costMicros,
    cost_is_estimate: estimated,
    usage_reported_at: tx.now,
  };
  return { payload, changes };
}
