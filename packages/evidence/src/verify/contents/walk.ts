import type { JsonObject } from '../../canonical.js';
import { GENESIS_HASH, payloadCommitment, recordHash, type HashedFields } from '../../chain.js';
import type { Primitives } from '../../primitives.js';
import { hashedTime } from '../../time.js';
import { claim, counted, type Claim } from '../claims.js';
import { hashesTo } from '../values.js';
import { show } from '../failure.js';
import type { WalkSummary } from '../result.js';
import { entryFailure, textOrNull } from './entry.js';
import type { Findings } from './findings.js';

const REQUIRED = ['event_id', 'event_type', 'severity', 'created_at', 'prev_hash'] as const;
const OPTIONAL = ['resource_type', 'resource_id', 'outcome'] as const;
const HASHED_TEXT = [...REQUIRED, ...OPTIONAL];
const NOT_UTC = /[+-](?!00:?00)\d\d:?\d\d$/;

type Linked = JsonObject & HashedFields;

/** The part of one chain that a file holds. */
export interface Run {
  first: number;
  last: number;
  lastHash: string;
}

/** Makes a check that one list of entries is in a known format and ascends within each chain. */
export function orderCheck(): (entry: JsonObject) => void {
  const latest = new Map<unknown, number>();
  return (entry) => {
    const { chain_format_version: format, chain_scope: scope, sequence_number: sequence } = entry;
    if (format !== 'v1')
      throw entryFailure(entry, 'WALK_UNKNOWN_CHAIN_FORMAT', `chain_format_version=${show(format)}`);
    if (textOrNull(scope) === null) throw entryFailure(entry, 'VERIFICATION_FAILED', 'has no chain_scope');
    if (typeof sequence !== 'number' || !Number.isSafeInteger(sequence)) {
      throw entryFailure(entry, 'WALK_SEQUENCE_INVERSION', 'has a sequence number that is not an integer');
    }
    const previous = latest.get(scope) ?? -Infinity;
    if (sequence <= previous) throw entryFailure(entry, 'WALK_SEQUENCE_INVERSION', `comes after ${previous}`);
    latest.set(scope, sequence);
  };
}

/** Each entry hashes to its record hash, follows the one before, and carries the payload that it names. */
export class Walk {
  readonly runs = new Map<string, Run>();
  /** Set for a list of events that may have been filtered. */
  allowsGaps = false;
  private readonly checkOrder = orderCheck();
  private entries = 0;
  private committed = 0;
  private gaps = 0;

  constructor(
    private readonly primitives: Primitives,
    private readonly findings: Findings,
  ) {}

  entry(entry: JsonObject): void {
    const { findings } = this;
    findings.attempt('order', () => this.checkOrder(entry));
    const previous = this.runs.get(entry.chain_scope as string)?.last;
    const linked = findings.attempt('links', () => this.link(entry));
    if (linked) findings.attempt('strict', () => this.scrutinise(linked, previous));
  }

  get summary(): WalkSummary {
    const scopes = [...this.runs].map(([scope, run]) => ({
      chain_scope: show(scope),
      first_sequence_number: run.first,
      last_sequence_number: run.last,
      last_record_hash: run.lastHash,
    }));
    return { entries: this.entries, scopes: scopes.sort((a, b) => (a.chain_scope < b.chain_scope ? -1 : 1)) };
  }

  claims(strict: boolean): Claim[] {
    const { entries, committed, gaps } = this;
    const name = 'governance_chain.local_continuity.v1';
    if (entries === 0) return [claim(name, false, 'The file holds no chain entries.')];
    const all = counted(entries, 'entry', 'entries');
    const links =
      gaps === 0
        ? claim(name, true, `${all} recomputed and linked.`)
        : claim(name, false, `${all} recomputed, but the list skips others in ${counted(gaps, 'place')}.`);
    const payloads =
      committed === entries
        ? `${all} matched the payload hash in the event id.`
        : `${counted(entries - committed, 'event id')} held no payload hash, so those payloads could have been edited.`;
    return strict ? [links, claim('governance_chain.payloads.v1', committed === entries, payloads)] : [links];
  }

  private link(entry: JsonObject): Linked {
    const mistyped =
      REQUIRED.find((field) => textOrNull(entry[field]) === null) ??
      OPTIONAL.find((field) => entry[field] != null && typeof entry[field] !== 'string') ??
      (hashedTime(entry.created_at as string) === undefined && 'created_at');
    if (mistyped) throw entryFailure(entry, 'WALK_RECORD_HASH_MISMATCH', `has no valid ${mistyped}`);
    const linked = entry as Linked;
    const hash = recordHash(this.primitives, linked);
    if (hash !== entry.record_hash) {
      throw entryFailure(
        entry,
        'WALK_RECORD_HASH_MISMATCH',
        `expected=${hash} actual=${show(entry.record_hash)}`,
      );
    }
    const sequence = linked.sequence_number;
    const run = this.runs.get(entry.chain_scope as string);
    if (run && this.allowsGaps && sequence > run.last + 1) this.gaps++;
    else if (run && linked.prev_hash !== run.lastHash) {
      throw entryFailure(
        entry,
        'WALK_PREV_HASH_DISCONTINUITY',
        `expected=${run.lastHash} actual=${show(entry.prev_hash)}`,
      );
    }
    this.runs.set(entry.chain_scope as string, {
      first: run?.first ?? sequence,
      last: sequence,
      lastHash: hash,
    });
    this.entries++;
    return linked;
  }

  /** What the record hash alone leaves open. */
  private scrutinise(entry: Linked, previous: number | undefined): void {
    const sequence = entry.sequence_number;
    const ambiguous = HASHED_TEXT.find(
      (field) => entry[field]?.includes('|') || entry[field]?.isWellFormed() === false,
    );
    if (ambiguous) {
      throw entryFailure(
        entry,
        'STRICT_AMBIGUOUS_FIELD',
        `has a ${ambiguous} that hashes like other text would`,
      );
    }
    if (NOT_UTC.test(entry.created_at)) {
      throw entryFailure(entry, 'STRICT_AMBIGUOUS_FIELD', 'has a time zone, which the hash does not cover');
    }
    if (previous !== undefined && sequence !== previous + 1 && !this.allowsGaps) {
      throw entryFailure(entry, 'STRICT_SEQUENCE_GAP', `follows ${previous}`);
    }
    if (sequence < 1 || (sequence === 1) !== (entry.prev_hash === GENESIS_HASH)) {
      throw entryFailure(
        entry,
        'STRICT_GENESIS_MISMATCH',
        'breaks the rule that entry 1, and no other, follows the genesis hash',
      );
    }
    const commitment = payloadCommitment(entry.event_id);
    if (commitment === undefined) return;
    if (!hashesTo(this.primitives, commitment, entry.payload_json)) {
      throw entryFailure(
        entry,
        'STRICT_PAYLOAD_MISMATCH',
        'has a payload other than the one its id commits to',
      );
    }
    this.committed++;
  }
}
