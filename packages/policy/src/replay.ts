import {
  NOTHING,
  holding,
  isHeld,
  scopeDigest,
  settling,
  type Amounts,
  type Hasher,
  type Movement,
  type Posting,
} from './counters.js';
import { approvedDemand, evaluate, holdOf } from './evaluate.js';
import type { Counters, DecisionInput, EnvelopeTerms } from './facts.js';
import { ENVELOPE_METER, metersFor, scopeOf } from './meters.js';
import { BoundedMap, CounterFollower } from './replay-counters.js';
import { ReplayMismatch, expectSame } from './replay-mismatch.js';
import {
  EMPTY_SNAPSHOT,
  compileSnapshot,
  snapshotHash,
  type CompiledPolicy,
  type PolicySnapshot,
} from './snapshot.js';
import type { Constraints, Verdict } from './verdict.js';

/** Holds, challenges and envelopes that are remembered at once. Past this the oldest go unchecked. */
const MAX_REMEMBERED = 100_000;
const MAX_COMPILED = 64;

/** The parts of a signed permit that replay reads. */
interface SignedDecision {
  canonical_payload: { permit_id: string; policy_snapshot_hash: string; issued_at: string };
  resource_attributes_json: object;
}

/** The parts of a chain entry that replay reads. */
interface Entry {
  sequence_number: number;
  event_type: string;
  resource_id?: string | null;
  created_at: string;
  payload_json: object;
}

/** What following the chain needs to know about a decision that has been made again. It is small, and JSON. */
export interface Recomputed {
  permit_id: string;
  snapshot_hash: string;
  time: number;
  /** What its chain event must say. */
  event: { decision: Verdict['decision']; reason_code: string; rule_index: number | null };
  hold: Amounts;
  /** The counters that it read, and the digests of their scopes, by meter id. Absent if there were none. */
  counters?: Counters;
  scopes?: Record<string, string>;
  envelope?: { id: string; terms: EnvelopeTerms | null };
  /** Only on a challenge, which an approval decides again. */
  challenged?: { input: DecisionInput; constraints: Constraints | null };
}

/** The members of event payloads that replay reads. Each is compared with a computed value or only looked up. */
interface Payload {
  decision?: string;
  policy_snapshot_hash?: string;
  posting?: Posting;
  counters?: Counters;
  envelope?: EnvelopeTerms;
  cost_micros?: number | null;
  input_tokens?: number;
  output_tokens?: number;
}

interface OpenHold {
  at: number;
  hold: Amounts;
  scopes: Record<string, string>;
}

const ENDS_A_HOLD = new Set(['execution.completed', 'usage.reported', 'permit.expired', 'permit.revoked']);

/**
 * Checks a project's decisions against its rules and its chain, in bounded memory. Signatures and chain
 * hashes are the caller's to check. The run of entries may begin anywhere: what was in force or counted
 * before it is taken from the first decision that reads it, and held to from then on.
 *
 * @example
 * const replay = new Replay(primitives, bundle.policy_snapshots);
 * for (const entry of bundle.chain_entries) {
 *   const signed = entry.event_type === 'permit.evaluated' && permits.get(entry.resource_id);
 *   replay.follow(entry, signed ? replay.recompute(signed) : undefined);
 * }
 */
export class Replay {
  private readonly compiled = new BoundedMap<CompiledPolicy>(MAX_COMPILED);
  private readonly counters = new CounterFollower(MAX_REMEMBERED);
  private readonly holds = new BoundedMap<OpenHold>(MAX_REMEMBERED);
  private readonly challenges = new BoundedMap<NonNullable<Recomputed['challenged']>>(MAX_REMEMBERED);
  private readonly envelopes = new BoundedMap<EnvelopeTerms>(MAX_REMEMBERED);
  private readonly counts = { decisions_replayed: 0, decisions_not_replayed: 0 };
  private inForce: string | undefined;
  /** A hold taken after this time was taken inside the run. */
  private begins: number | undefined;

  constructor(
    private readonly hasher: Hasher,
    private readonly snapshots: Readonly<Record<string, unknown>>,
  ) {}

  /** `decisions_not_replayed` had no record; `counters_assumed` were first read with no history to check. */
  get summary() {
    return { ...this.counts, ...this.counters.counts };
  }

  /** Makes a permit's decision again from what it signed. Keeps no state, so permits may come in any order. */
  recompute(permit: SignedDecision): Recomputed {
    return guarded(`permit ${permit.canonical_payload.permit_id}`, () => {
      const claims = permit.canonical_payload;
      const input = permit.resource_attributes_json as DecisionInput;
      const { facts } = input;
      const { verdict, recomputed } = this.decide(claims.permit_id, claims.policy_snapshot_hash, input);
      const expected = {
        decision: verdict.decision,
        reason: verdict.reason_code,
        constraints: verdict.constraints,
        policy_id: verdict.source?.policy_id ?? 'default',
        policy_version: String(verdict.source?.policy_version ?? 0),
        project_id: facts.project_id,
        provider: facts.provider,
        model: facts.model,
        subject_id: facts.subject.id,
        action_name: facts.action.name,
      };
      expectSame('DECISION', claims, expected);
      const read = { time: input.time, approved: input.approved ?? false };
      expectSame('DECISION', read, { time: Date.parse(claims.issued_at), approved: false });
      return recomputed;
    });
  }

  /**
   * Takes in the chain's next entry.
   *
   * @param decision for a `permit.evaluated` entry, what `recompute` gave for its permit, if that is at hand
   */
  follow(entry: Entry, decision?: Recomputed): void {
    guarded(`entry ${entry.sequence_number} (${entry.event_type})`, () => {
      const payload: Payload = entry.payload_json;
      const time = Date.parse(entry.created_at);
      if (this.begins === undefined) this.begin(entry, time);
      const id = entry.resource_id ?? '';
      if (entry.event_type === 'permit.evaluated') this.decided(id, payload, time, decision);
      else if (entry.event_type === 'permit.challenge_approved') this.approved(id, payload, time);
      else if (entry.event_type === 'permit.challenge_rejected') this.challenges.delete(id);
      else if (ENDS_A_HOLD.has(entry.event_type)) this.ended(id, payload, time);
      else if (entry.event_type.startsWith('policy.')) this.putInForce(payload.policy_snapshot_hash);
      else if (entry.event_type.startsWith('budget_envelope.')) this.envelopeChanged(id, entry, payload);
    });
  }

  private begin(entry: Entry, time: number): void {
    const fromStart = entry.sequence_number === 1;
    this.begins = fromStart ? -Infinity : time;
    this.counters.pristine = fromStart;
    if (fromStart) this.inForce = snapshotHash(this.hasher, EMPTY_SNAPSHOT);
  }

  private policy(hash: string): CompiledPolicy {
    let policy = this.compiled.get(hash);
    if (!policy) {
      const isEmpty = hash === snapshotHash(this.hasher, EMPTY_SNAPSHOT);
      const snapshot = (isEmpty ? EMPTY_SNAPSHOT : this.snapshots[hash]) as PolicySnapshot | undefined;
      if (!snapshot) throw new ReplayMismatch('SNAPSHOT', `policy snapshot ${hash} is not in the file`);
      if (snapshotHash(this.hasher, snapshot) !== hash)
        throw new ReplayMismatch('SNAPSHOT', `policy snapshot ${hash} does not have that hash`);
      this.compiled.set(hash, (policy = compileSnapshot(snapshot)));
    }
    return policy;
  }

  private putInForce(hash: string | undefined): void {
    if (hash === undefined) return;
    this.inForce = hash;
    // A file may leave out rules under which it holds no decision. Then nothing that was counted is known.
    const known = Object.hasOwn(this.snapshots, hash) ? this.policy(hash).meters : [];
    this.counters.keepOnly([...known, ENVELOPE_METER]);
  }

  private decide(permit_id: string, snapshot_hash: string, input: DecisionInput) {
    const policy = this.policy(snapshot_hash);
    const verdict = evaluate(policy, input);
    const { decision, reason_code, constraints, source } = verdict;
    const { facts } = input;
    const meters = metersFor(policy.meters, facts);
    const recomputed: Recomputed = {
      permit_id,
      snapshot_hash,
      time: input.time,
      event: { decision, reason_code, rule_index: source?.rule_index ?? null },
      hold: holdOf(verdict),
    };
    if (meters.length > 0) {
      recomputed.counters = input.counters ?? {};
      recomputed.scopes = Object.fromEntries(
        meters.map((each) => [each.id, scopeDigest(this.hasher, scopeOf(each, facts))]),
      );
    }
    if (facts.budget_envelope_id)
      recomputed.envelope = { id: facts.budget_envelope_id, terms: input.envelope ?? null };
    if (decision === 'challenge') recomputed.challenged = { input, constraints };
    return { verdict, recomputed };
  }

  private decided(id: string, payload: Payload, time: number, decision: Recomputed | undefined): void {
    this.counts[decision ? 'decisions_replayed' : 'decisions_not_replayed']++;
    if (decision) {
      expectSame('DECISION', payload, {
        ...decision.event,
        permit_id: decision.permit_id,
        hold_micros: decision.hold.usd_micros,
      });
      expectSame('DECISION', decision, { time });
      this.inForce ??= decision.snapshot_hash;
      if (decision.snapshot_hash !== this.inForce)
        throw new ReplayMismatch(
          'SNAPSHOT',
          `it used policy snapshot ${decision.snapshot_hash} while ${this.inForce} was in force`,
        );
      this.checkEnvelope(decision);
      const { scopes = {}, counters = {}, event, hold, challenged } = decision;
      this.counters.check(scopes, counters, time);
      if (challenged) this.challenges.set(id, challenged);
      const posts = event.decision === 'allow' && decision.scopes;
      expectSame('COUNTER', payload, {
        posting: posts ? { ...holding(time, hold), counters: scopes } : null,
      });
    }
    const { posting } = payload;
    if (posting) {
      this.counters.apply(posting, time);
      this.holds.set(id, { at: time, hold: posting.held, scopes: posting.counters });
    } else if (payload.decision === 'allow') {
      // Unmetered so far, but a limit that is added before it ends will start from its hold.
      this.counters.pristine = false;
      if (decision) this.holds.set(id, { at: time, hold: decision.hold, scopes: {} });
      else this.holds.complete = false;
    }
  }

  private envelopeChanged(id: string, { event_type }: Entry, { envelope }: Payload): void {
    if (envelope) this.envelopes.set(id, envelope);
    if (event_type === 'budget_envelope.created')
      this.counters.keep(ENVELOPE_METER.id, scopeDigest(this.hasher, id), []);
  }

  private checkEnvelope({ envelope }: Recomputed): void {
    const terms = envelope && this.envelopes.get(envelope.id);
    if (terms) expectSame('SNAPSHOT', { envelope: envelope.terms }, { envelope: terms });
    else if (envelope?.terms) this.envelopes.set(envelope.id, envelope.terms);
  }

  /** An approval is a second decision on the challenged permit's facts, and its event holds what else it read. */
  private approved(id: string, payload: Payload, time: number): void {
    const challenged = this.challenges.get(id);
    this.challenges.delete(id);
    if (
      !challenged &&
      this.begins === -Infinity &&
      this.challenges.complete &&
      this.counts.decisions_not_replayed === 0
    )
      throw new ReplayMismatch('DECISION', 'it approves a permit that was not awaiting review');
    const input = challenged && {
      time,
      facts: challenged.input.facts,
      demand: approvedDemand(challenged.input, challenged.constraints),
      counters: payload.counters,
      envelope: payload.envelope,
      approved: true,
    };
    const decision = input && this.decide(id, payload.policy_snapshot_hash ?? '', input).recomputed;
    if (decision) expectSame('DECISION', { decision: 'allow' }, { decision: decision.event.decision });
    this.decided(id, payload, time, decision);
  }

  private ended(id: string, payload: Payload, time: number): void {
    const open = this.holds.get(id);
    this.holds.delete(id);
    this.challenges.delete(id);
    const { posting } = payload;
    const used = {
      usd_micros: payload.cost_micros ?? 0,
      tokens: (payload.input_tokens ?? 0) + (payload.output_tokens ?? 0),
    };
    if (used.usd_micros < 0 || used.tokens < 0)
      throw new ReplayMismatch('COUNTER', 'it records a negative charge');
    if (open) this.checkScopes(open, posting);
    if (!posting) return;
    // With no open hold on record, this is a late report, or ends a hold that was taken before the run.
    const takenEarlier = posting.at <= (this.begins ?? 0) || !this.holds.complete;
    const released = { usd_micros: Math.abs(posting.held.usd_micros), tokens: Math.abs(posting.held.tokens) };
    const expected: Movement = open
      ? settling(open.at, open.hold, used)
      : settling(posting.at, takenEarlier ? released : NOTHING, used);
    expectSame('COUNTER', posting, expected);
    this.counters.apply(posting, time);
  }

  /** A settlement must move every counter that its hold was taken on, if the meter is still in force. */
  private checkScopes({ scopes }: OpenHold, posting: Posting | undefined): void {
    if (this.inForce === undefined || !Object.hasOwn(this.snapshots, this.inForce)) return;
    const meters = [...this.policy(this.inForce).meters, ENVELOPE_METER];
    for (const { id } of meters.filter((each) => isHeld(each.unit) && each.id in scopes)) {
      if (posting?.counters[id] !== scopes[id])
        throw new ReplayMismatch(
          'COUNTER',
          `it does not settle the counter of ${id} on which its hold was taken`,
        );
    }
  }
}

/** Names where a mismatch is, and makes one of whatever else a malformed file causes. */
function guarded<Result>(where: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof ReplayMismatch) throw error.at(where);
    throw new ReplayMismatch('DECISION', 'it is not in a form that can be replayed', error).at(where);
  }
}
