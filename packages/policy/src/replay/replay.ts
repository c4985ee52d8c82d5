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
} from '../counters.js';
import { approvedDemand } from '../evaluate.js';
import type { Counters, EnvelopeTerms, KeyLimits } from '../facts.js';
import { keyMeters } from '../key-limits.js';
import { ENVELOPE_METER, isDerivedMeter, meterById, type Meter } from '../meters.js';
import { EMPTY_SNAPSHOT, snapshotHash } from '../snapshot.js';
import { BoundedMap } from './bounded-map.js';
import { CounterFollower } from './counter-follower.js';
import { KeyFollower, type KeyEvent } from './key-follower.js';
import { ReplayMismatch, expectSame, guarded } from './mismatch.js';
import { Recomputer, type Recomputed, type SignedDecision } from './recomputer.js';

/** Holds, challenges, keys and envelopes that are remembered at once. Past this the oldest go unchecked. */
const MAX_REMEMBERED = 100_000;

/** The parts of a chain entry that replay reads. */
interface Entry {
  sequence_number: number;
  event_type: string;
  resource_id?: string | null;
  created_at: string;
  payload_json: object;
}

/** The members of event payloads that replay reads. Each is compared with a computed value or only looked up. */
interface Payload extends KeyEvent {
  decision?: string;
  policy_snapshot_hash?: string;
  posting?: Posting;
  counters?: Counters;
  envelope?: EnvelopeTerms;
  key_limits?: KeyLimits;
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
 * for (const entry of bundle.chain_entries)
 *   replay.follow(entry, entry.permit_decision && replay.recompute(entry.permit_decision));
 */
export class Replay {
  private readonly recomputer: Recomputer;
  private readonly counters = new CounterFollower(MAX_REMEMBERED);
  private readonly holds = new BoundedMap<OpenHold>(MAX_REMEMBERED);
  private readonly challenges = new BoundedMap<NonNullable<Recomputed['challenged']>>(MAX_REMEMBERED);
  private readonly envelopes = new BoundedMap<EnvelopeTerms>(MAX_REMEMBERED);
  private readonly keys = new KeyFollower(MAX_REMEMBERED);
  private readonly counts = { decisions_replayed: 0, decisions_not_replayed: 0 };
  private inForce: string | undefined;
  /** A hold taken after this time was taken inside the run. */
  private begins: number | undefined;

  constructor(
    private readonly hasher: Hasher,
    snapshots: Readonly<Record<string, unknown>>,
  ) {
    this.recomputer = new Recomputer(hasher, snapshots);
  }

  /** `decisions_not_replayed` had no record; `counters_assumed` were first read with no history to check. */
  get summary() {
    return { ...this.counts, ...this.counters.counts };
  }

  /** Makes a permit's decision again from what it signed. Keeps no state, so permits may come in any order. */
  recompute(permit: SignedDecision): Recomputed {
    return this.recomputer.recompute(permit);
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
      else if (entry.event_type.startsWith('api_key.')) this.keyChanged(id, entry, payload);
      else if (entry.event_type.startsWith('budget_envelope.')) this.envelopeChanged(id, entry, payload);
    });
  }

  private begin(entry: Entry, time: number): void {
    const fromStart = entry.sequence_number === 1;
    this.begins = fromStart ? -Infinity : time;
    this.counters.pristine = fromStart;
    if (fromStart) this.inForce = snapshotHash(this.hasher, EMPTY_SNAPSHOT);
  }

  private putInForce(hash: string | undefined): void {
    if (hash === undefined) return;
    this.inForce = hash;
    this.counters.keepOnly([...this.recomputer.metersOf(hash), ENVELOPE_METER]);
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
      this.keys.check(decision.key);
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

  private keyChanged(id: string, { event_type }: Entry, payload: Payload): void {
    this.keys.follow(event_type, id, payload);
    const line = payload.derived_keys ?? [];
    for (const meter of keyMeters(line.at(-1)?.limits ?? {}, line.length))
      this.counters.keep(meter.id, scopeDigest(this.hasher, id), []);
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
    const knowsEveryChallenge =
      this.begins === -Infinity && this.challenges.complete && this.counts.decisions_not_replayed === 0;
    if (!challenged && knowsEveryChallenge)
      throw new ReplayMismatch('DECISION', 'it approves a permit that was not awaiting review');
    const input = challenged && {
      time,
      facts: challenged.input.facts,
      demand: approvedDemand(challenged.input, challenged.constraints),
      counters: payload.counters,
      envelope: payload.envelope,
      key_limits: payload.key_limits,
      approved: true,
    };
    const decision =
      input && this.recomputer.decide(id, payload.policy_snapshot_hash ?? '', input).recomputed;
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
    const inForce = [...this.recomputer.metersOf(this.inForce), ENVELOPE_METER];
    const counts = (meter: Meter) => isDerivedMeter(meter) || inForce.some(({ id }) => id === meter.id);
    for (const { id } of Object.keys(scopes)
      .map(meterById)
      .filter((each) => isHeld(each.unit) && counts(each))) {
      if (posting?.counters[id] !== scopes[id])
        throw new ReplayMismatch(
          'COUNTER',
          `it does not settle the counter of ${id} on which its hold was taken`,
        );
    }
  }
}
