import { scopeDigest, type Amounts, type Hasher } from '../counters.js';
import { evaluate, holdOf } from '../evaluate.js';
import { RULES_VERSION, type Counters, type DecisionInput, type EnvelopeTerms } from '../facts.js';
import { keyMeters, metersFor } from '../key-limits.js';
import { scopeOf, type Meter } from '../meters.js';
import {
  EMPTY_SNAPSHOT,
  compileSnapshot,
  snapshotHash,
  type CompiledPolicy,
  type PolicySnapshot,
} from '../snapshot.js';
import type { Constraints, Verdict } from '../verdict.js';
import { BoundedMap } from './bounded-map.js';
import type { KeyReading } from './key-follower.js';
import { ReplayMismatch, expectSame, guarded } from './mismatch.js';

const MAX_COMPILED = 64;

/** The parts of a signed permit that replay reads. */
export interface SignedDecision {
  canonical_payload: { permit_id: string; policy_snapshot_hash: string; issued_at: string };
  resource_attributes_json: object;
}

/** What following the chain needs to know about a decision that has been made again. It is small, and JSON. */
export interface Recomputed {
  permit_id: string;
  snapshot_hash: string;
  time: number;
  /** What its chain event must say. */
  event: { decision: Verdict['decision']; reason_code: string; rule_index: number | null };
  hold: Amounts;
  key: KeyReading;
  /** The counters that it read, and the digests of their scopes, by meter id. Absent if there were none. */
  counters?: Counters;
  scopes?: Record<string, string>;
  envelope?: { id: string; terms: EnvelopeTerms | null };
  /** Only on a challenge, which an approval decides again. */
  challenged?: { input: DecisionInput; constraints: Constraints | null };
}

/** A decision under a meaning that this engine lacks must fail, not be made again under another. */
function assertKnownMeaning(input: DecisionInput): void {
  const { rules_version: version = 1, demand, facts } = input;
  if (version !== 1 && version !== RULES_VERSION)
    throw new ReplayMismatch(
      'DECISION',
      `it was decided under rules version ${JSON.stringify(version)}, and this verifier knows versions up to ${RULES_VERSION}`,
    );
  const added =
    demand.model_output_tokens ??
    demand.shared_by ??
    demand.assumed_price ??
    facts.kind ??
    facts.argument_results ??
    facts.withheld ??
    facts.tool_aliases ??
    facts.derived_keys ??
    input.key_limits ??
    input.lapsed_parent;
  if (version === 1 && added !== undefined)
    throw new ReplayMismatch('DECISION', 'it names rules version 1, and has input that only version 2 has');
}

/** Makes single decisions again, under the snapshots that came with them. */
export class Recomputer {
  private readonly compiled = new BoundedMap<CompiledPolicy>(MAX_COMPILED);

  constructor(
    private readonly hasher: Hasher,
    private readonly snapshots: Readonly<Record<string, unknown>>,
  ) {}

  recompute(permit: SignedDecision): Recomputed {
    return guarded(`permit ${permit.canonical_payload.permit_id}`, () => {
      const claims = permit.canonical_payload;
      const input = permit.resource_attributes_json as DecisionInput;
      const { facts } = input;
      assertKnownMeaning(input);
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

  decide(permit_id: string, snapshot_hash: string, input: DecisionInput) {
    const policy = this.policy(snapshot_hash);
    const verdict = evaluate(policy, input);
    const { decision, reason_code, constraints, source } = verdict;
    const { facts } = input;
    const meters = metersFor(policy.meters, facts);
    const uncounted = keyMeters(input.key_limits ?? {}).find(
      ({ id }) => !meters.some((each) => each.id === id),
    );
    if (uncounted)
      throw new ReplayMismatch(
        'SNAPSHOT',
        `its key has a limit on ${uncounted.id}, which was not being counted`,
      );
    const recomputed: Recomputed = {
      permit_id,
      snapshot_hash,
      time: input.time,
      event: { decision, reason_code, rule_index: source?.rule_index ?? null },
      hold: holdOf(verdict),
      key: { id: facts.key_id, limits: input.key_limits ?? null, derived: facts.derived_keys },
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

  /** A file may leave out a snapshot under which it holds no decision. Then none of its meters is known. */
  metersOf(hash: string | undefined): Meter[] {
    return hash !== undefined && Object.hasOwn(this.snapshots, hash) ? this.policy(hash).meters : [];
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
}
