import type { JsonObject } from '../../canonical.js';
import { show } from '../failure.js';
import { objectOrEmpty } from '../values.js';
import { entryFailure, payloadOf } from './entry.js';
import { disagreement } from './statements.js';

/** The fields of a record that change after its decision. */
const FIELDS = [
  'decision',
  'status',
  'accounting_disposition',
  'usage_verification_method',
  'usage_verification_status',
  'usage_verification_updated_at',

  'actual_input_tokens',
  'actual_output_tokens',
  'actual_total_tokens',
  'actual_cost_usd_micros',
] as const;

/** What became of a permit, in the order of `FIELDS`. Null where nothing is said. */
export type Outcome = unknown[];

const [DECISION, STATUS, DISPOSITION, VERIFICATION, CHARGE] = [0, 1, 2, 3, 6];

export function outcomeOf(permit: JsonObject): Outcome {
  return FIELDS.map((field) => permit[field] ?? null);
}

export const noOutcome = (): Outcome => outcomeOf({});
export const decisionIn = (outcome: Outcome): unknown => outcome[DECISION];

function decisionAfter(before: unknown, type: unknown, payload: JsonObject): unknown {
  if (type === 'permit.evaluated') return payload.decision ?? null;
  if (type === 'permit.challenge_approved') return 'allow';
  if (type === 'permit.challenge_rejected') return 'deny';
  return before === 'challenge' && (type === 'permit.expired' || type === 'permit.revoked') ? 'deny' : before;
}

/** Refuses an approval or a call that comes after its permit was withdrawn or had run out. */
export function assertStillOpen(outcome: Outcome, entry: JsonObject): void {
  const status = outcome[STATUS];
  if (status !== 'rejected' && status !== 'revoked' && status !== 'expired') return;
  if (entry.event_type === 'permit.challenge_approved')
    throw entryFailure(entry, 'STRICT_PERMIT_REPEATED', `approves a permit that was already ${status}`);
  if (entry.event_type === 'permit.claimed' || entry.event_type === 'execution.completed')
    throw entryFailure(entry, 'STRICT_CLOSURE_NOT_PERMITTED', `uses a permit that was already ${status}`);
}

/** Moves an outcome on by one of its permit's events, as this project's server writes them. */
export function advance(outcome: Outcome, entry: JsonObject): void {
  const payload = payloadOf(entry);
  const {
    status,
    accounting_disposition: disposition,
    input_tokens: input,
    output_tokens: output,
    cost_micros: cost,
  } = payload;
  outcome[DECISION] = decisionAfter(outcome[DECISION], entry.event_type, payload);
  if (status !== undefined) outcome[STATUS] = status;
  if (disposition !== undefined) outcome[DISPOSITION] = disposition;
  if (payload.verification_status !== undefined) {
    // A record gives this time to the millisecond.
    const time = show(entry.created_at).replace(/\d{3}Z$/, 'Z');
    outcome.splice(VERIFICATION, 3, payload.verification_method, payload.verification_status, time);
  }
  const charges = entry.event_type === 'execution.completed' || entry.event_type === 'usage.reported';
  if (charges && typeof input === 'number' && typeof output === 'number') {
    outcome.splice(CHARGE, 4, input, output, input + output, cost ?? null);
  }
}

/** A record repeats its decision as the first of its actions. */
export function checkActions(id: string, { decision, actions_json: actions }: JsonObject): void {
  const { type } = objectOrEmpty(Array.isArray(actions) ? actions[0] : undefined);
  if (type !== decision)
    throw disagreement(id, 'decision', [decision, 'its record'], [type, 'its actions_json']);
}

/**
 * Compares a record's outcome with the chain's, and tells whether the chain bears out all of it.
 *
 * @param whole whether the chain holds every event of the permit, so that its silence counts too
 */
export function compareOutcomes(id: string, stated: Outcome, chained: Outcome, whole: boolean): boolean {
  let shown = true;
  for (const [index, field] of FIELDS.entries()) {
    if (stated[index] === chained[index]) continue;
    // With only some events, the record may be newer than they are. A charge, though, is made once.
    if (whole || (index >= CHARGE && stated[index] !== null && chained[index] !== null)) {
      throw disagreement(id, field, [stated[index], 'its record'], [chained[index], 'the chain']);
    }
    if (stated[index] !== null && index !== DECISION) shown = false;
  }
  return shown;
}
