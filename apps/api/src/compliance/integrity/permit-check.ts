import { isDeepStrictEqual } from 'node:util';
import { formatTime, type JsonObject } from '#evidence';
import type { EntryRow } from '../../ledger/chain.js';
import type { PermitRow, StateRow } from '../../permits/permit.js';
import type { StoredPermit } from '../stored-rows.js';
import { holds, type Findings } from './findings.js';
import type { Signatures } from './signatures.js';

/** What a permit's events say of it, for its state to agree with. */
interface History {
  state: StateRow;
  allowed: boolean;
  closure_status: string | null;
  /** The payload of its latest event but the closure. Each repeats the status that it left. */
  latest: JsonObject;
  /** The payload of the one event that charged it. */
  charge: JsonObject | undefined;
}

interface Scope {
  /** Every event of every permit is among the entries, from its decision on. */
  whole: boolean;
  /** The policy snapshots that are stored intact, if those are to be checked. */
  snapshots?: ReadonlySet<string>;
}

/** The columns that lists and filters read are copies, and must say what was signed and chained. */
function repeatsWhatWasSigned({ signed, verdict, ...row }: PermitRow, entry: EntryRow): boolean {
  const claims = signed.canonical_payload;
  const { facts } = signed.resource_attributes_json;
  const pairs = [
    [signed.binding_canonical_hash, entry.payload_json.binding_canonical_hash],
    [row.request_id, entry.payload_json.request_id],
    [row.id, claims.permit_id],
    [row.parent_permit_id, claims.parent_permit_id],
    [formatTime(row.created_at), claims.issued_at],
    [row.key_id, facts.key_id],
    [row.subject_type, facts.subject.type],
    [row.subject_id, claims.subject_id],
    [row.action_name, claims.action_name],
    [row.provider, claims.provider],
    [row.model, claims.model],
    [row.policy_id, claims.policy_id],
    [verdict.decision, claims.decision],
    [verdict.reason_code, claims.reason],
    [verdict.constraints, claims.constraints],
  ];
  return pairs.every(([copy, original]) => isDeepStrictEqual(copy, original));
}

function agrees({ state, allowed, closure_status, latest, charge }: History): boolean {
  return (
    (state.decision === 'allow') === allowed &&
    state.status === latest.status &&
    state.accounting_disposition === (latest.accounting_disposition ?? null) &&
    state.closure_status === closure_status &&
    state.actual_cost_micros === (charge?.cost_micros ?? null) &&
    state.actual_input_tokens === (charge?.input_tokens ?? null) &&
    state.actual_output_tokens === (charge?.output_tokens ?? null) &&
    state.cost_is_estimate === (charge?.cost_is_estimate ?? false)
  );
}

/** Holds permit rows to the chain. It remembers a permit only from its decision to its last event. */
export class PermitCheck {
  private expected = new Map<number, StoredPermit>();
  private readonly open = new Map<string, History>();

  constructor(
    private readonly signatures: Signatures,
    private readonly findings: Findings,
    private readonly scope: Scope,
  ) {}

  /** Takes the permits that claim to have been decided among the next entries. */
  expect(permits: StoredPermit[], entries: EntryRow[]): void {
    const decisions = entries.filter((entry) => entry.event_type === 'permit.evaluated');
    const decided = new Map(decisions.map((entry) => [entry.sequence_number, entry.resource_id]));
    this.expected = new Map();
    for (const permit of permits) {
      const { id, sequence_number: at } = permit;
      if (decided.get(at) === id) this.expected.set(at, permit);
      else this.findings.add('permit_unrecorded', at, `Entry ${at} does not record permit ${id}.`, id);
    }
  }

  /** Gives the permit that `entry` records, if it is a decision. */
  follow(entry: EntryRow): PermitRow | undefined {
    if (entry.resource_type !== 'permit') return undefined;
    const { event_type: type, resource_id: id, sequence_number: at, payload_json: payload } = entry;
    const permit = type === 'permit.evaluated' ? this.decided(entry) : undefined;
    if (type === 'permit.closed' && !this.signatures.coverClosure(payload))
      this.findings.add('closure_invalid', at, `The closure of permit ${id} is not as it was signed.`, id);

    const history = this.open.get(id);
    if (!history) {
      if (this.scope.whole && type !== 'permit.evaluated') this.disagree(id, at);
      return permit;
    }
    if (type === 'permit.challenge_approved') history.allowed = true;
    if (type === 'execution.completed' || type === 'usage.reported') history.charge = payload;
    if (type === 'permit.closed') history.closure_status = entry.outcome;
    else history.latest = payload;
    if (at === history.state.last_sequence_number) {
      this.open.delete(id);
      if (!holds(() => agrees(history))) this.disagree(id, at);
    }
    return permit;
  }

  /** A permit that is still open must have its last event after the run, and on the chain. */
  finish({ last, head }: { last: number; head: number }): void {
    for (const [id, { state }] of this.open) {
      const at = state.last_sequence_number;
      if (at <= last || at > head) this.disagree(id, at);
    }
  }

  private decided(entry: EntryRow): PermitRow | undefined {
    const { resource_id: id, sequence_number: at } = entry;
    const permit = this.expected.get(at);
    if (!permit?.state) {
      this.findings.add('permit_missing', at, `Permit ${id} is on the chain, but not in the database.`, id);
      return permit;
    }
    this.findings.checked.permits_checked++;
    if (!this.signatures.coverPermit(permit.signed) || !holds(() => repeatsWhatWasSigned(permit, entry))) {
      this.findings.add('permit_altered', at, `Permit ${id} is not as it was signed and chained.`, id);
    } else if (this.scope.snapshots?.has(permit.signed.canonical_payload.policy_snapshot_hash) === false) {
      this.findings.add('snapshot_missing', at, `The rules behind permit ${id} are missing or altered.`, id);
    }
    const allowed = entry.outcome === 'allow';
    this.open.set(id, {
      state: permit.state,
      allowed,
      closure_status: null,
      latest: entry.payload_json,
      charge: undefined,
    });
    return permit;
  }

  private disagree(id: string, at: number): void {
    this.findings.add(
      'permit_state_altered',
      at,
      `The state of permit ${id} is not what its events give.`,
      id,
    );
  }
}
