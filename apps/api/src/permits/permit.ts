import type { JsonObject, SignedPermit } from '#evidence';
import type { Amounts, DecisionInput, Verdict } from '#policy';
import type { Actor } from '../identity/caller.js';
import type { LedgerTx } from '../ledger/batch.js';
import type { LedgerEvent } from '../ledger/chain.js';
import type { Ledger } from '../ledger/ledger.js';
import type { RowRef, Table } from '../ledger/table.js';
import type {
  Permit as StoredPermit,
  PermitState as StoredState,
} from '../platform/database/generated/client.js';
import { plain, type Plain } from '../platform/database/rows.js';
import { notFound } from '../platform/errors.js';
import type { Failure } from './failures.js';

/** What a permit signs beside its decision: all that is needed to make it again, and the caller's labels. */
export interface SignedInput extends DecisionInput {
  schema_version: 1;
  session_id?: string;
  custom_metadata?: JsonObject;
}

export const PERMIT_STATUSES = [
  'evaluated',
  'awaiting_attestation',
  'attested',
  'rejected',
  'dispatched',
  'closed',
  'completed',
  'expired',
  'revoked',
] as const;

/** One reviewer's answer to a challenge. */
export interface Review extends Actor {
  attestation_type: 'approve' | 'reject';
  /** The reviewer's role at the time; null for a key. */
  role: string | null;
  attestor: string | null;
  rationale: string | null;
  evidence_url: string | null;
  attested_at: string;
}

export interface Verification {
  method: 'provider_receipt' | 'signed_callback' | 'caller_report' | 'manual_reconciliation';
  status: 'pending' | 'verified' | 'rejected' | 'reconciled';
  updated_at: string;
  /** What was offered as proof. A receipt is kept only as its hash, since it may quote the reply. */
  material: JsonObject;
}

export interface UsageReport {
  /** SHA-256 of the report with its idempotency key, which tells a repeat from a change. */
  fingerprint: string;
  details: JsonObject;
  verification: Verification;
}

/** How a call that Keel made went, beyond what its closure's status says. */
export interface CallResult {
  provider_status: number | null;
  duration_ms?: number;
  first_token_ms?: number;
  failure?: Failure;
}

export type PermitRow = Omit<Plain<StoredPermit>, 'verdict' | 'signed'> & {
  verdict: Verdict;
  signed: SignedPermit<SignedInput>;
};
export type StateRow = Omit<
  Plain<StoredState>,
  'decision' | 'status' | 'reviews' | 'usage_report' | 'call'
> & {
  call: CallResult | null;
  decision: Verdict['decision'];
  status: (typeof PERMIT_STATUSES)[number];
  reviews: Review[] | null;
  usage_report: UsageReport | null;
};

export const PERMITS: Table<PermitRow> = { name: 'permits', key: 'id', appendOnly: true };
export const PERMIT_STATES: Table<StateRow> = {
  name: 'permit_states',
  key: 'permit_id',
  isFinished: (state) => !state.hold_expires_at && !state.review_expires_at,
};

/** A signed decision, which never changes, and what has happened to it since. */
export interface Permit extends PermitRow {
  state: StateRow;
  /** The counters that it was just decided on, so that a batch of settlements can fetch theirs together. */
  counterRows?: RowRef[];
}

/** A permit that Prisma read with `include: { state: true }`. */
export function fromStored({ state, ...permit }: StoredPermit & { state: StoredState | null }): Permit {
  if (!state) throw new Error(`Permit ${permit.id} has no state`);
  return { ...(plain(permit) as unknown as PermitRow), state: plain(state) as unknown as StateRow };
}

/** Whether Keel makes the permit's call, rather than the caller. */
export const isManaged = ({ signed }: PermitRow) => signed.canonical_payload.final_request_hash !== null;

export const heldBy = (state: StateRow): Amounts => ({
  usd_micros: state.hold_micros,
  tokens: state.hold_tokens,
});

/** The rows that `loadPermit` reads. */
export const permitRows = (id: string): RowRef[] => [
  [PERMITS, id],
  [PERMIT_STATES, id],
];

export async function loadPermit(tx: LedgerTx, id: string): Promise<Permit> {
  const permit = await tx.get(PERMITS, id);
  const state = await tx.get(PERMIT_STATES, id);
  if (!permit || !state) throw notFound('permit');
  return { ...permit, state };
}

/** Runs a ledger command on a permit as it stands. */
export function withPermit<Result>(
  ledger: Ledger,
  projectId: string,
  id: string,
  command: (tx: LedgerTx, permit: Permit) => Result | Promise<Result>,
): Promise<Result> {
  return ledger.submit(projectId, async (tx) => command(tx, await loadPermit(tx, id)), {
    reads: permitRows(id),
  });
}

export type PermitEvent = Omit<LedgerEvent, 'resource'>;

/** A changed copy of a state. Spelled out, because every call makes one and a spread of this size is slow. */
function changed(state: StateRow, changes: Partial<StateRow>): StateRow {
  const copy: StateRow = {
    project_id: state.project_id,
    permit_id: state.permit_id,
    last_sequence_number: state.last_sequence_number,
    decision: state.decision,
    status: state.status,
    hold_micros: state.hold_micros,
    hold_tokens: state.hold_tokens,
    held_at: state.held_at,
    hold_expires_at: state.hold_expires_at,
    actual_input_tokens: state.actual_input_tokens,
    actual_output_tokens: state.actual_output_tokens,
    actual_cost_micros: state.actual_cost_micros,
    cost_is_estimate: state.cost_is_estimate,
    accounting_disposition: state.accounting_disposition,
    closure_status: state.closure_status,
    call: state.call,
    usage_reported_at: state.usage_reported_at,
    usage_report: state.usage_report,
    reviews: state.reviews,
    review_expires_at: state.review_expires_at,
  };
  return Object.assign(copy, changes);
}

/** Records what has happened to a permit: the event goes on the chain, and the changes into its state. */
export function record(
  tx: LedgerTx,
  { id, request_id }: PermitRow,
  before: StateRow,
  { type, outcome, severity, payload }: PermitEvent,
  changes: Partial<StateRow>,
) {
  const state = changed(before, changes);
  const { status, accounting_disposition } = state;
  const entry = tx.append({
    type,
    resource: { type: 'permit', id },
    outcome,
    severity,
    payload: { permit_id: id, request_id, status, accounting_disposition, ...payload },
  });
  state.last_sequence_number = entry.sequence_number;
  tx.put(PERMIT_STATES, state);
  return { state, entry };
}

/** `record`, which gives the permit as it then stands. */
export function advance(tx: LedgerTx, permit: Permit, event: PermitEvent, changes: Partial<StateRow> = {}) {
  const { state, entry } = record(tx, permit, permit.state, event, changes);
  return { permit: { ...permit, state }, entry };
}
