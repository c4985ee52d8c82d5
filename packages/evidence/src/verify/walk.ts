import { canonicalHash, isJsonObject, type JsonObject } from '../canonical.js';
import { payloadCommitment, recordHash, type HashedFields } from '../chain.js';
import type { Primitives } from '../primitives.js';
import { VerificationFailure } from './failure.js';

export interface WalkSummary {
  /** The first sequence number of each chain, by scope. */
  scopes: Map<string, number>;
  entries: number;
}

function hasHashedFields(entry: JsonObject): entry is JsonObject & HashedFields {
  const required = [entry.event_id, entry.event_type, entry.severity, entry.created_at, entry.prev_hash];
  const optional = [entry.resource_type, entry.resource_id, entry.outcome];
  return (
    required.every((value) => typeof value === 'string' && value !== '') &&
    optional.every((value) => value == null || typeof value === 'string')
  );
}

/** Layer 2: each entry hashes to its record hash, follows the one before, and carries the payload it names. */
export function walkChain(primitives: Primitives, entries: JsonObject[]): WalkSummary {
  const scopes = new Map<string, number>();
  const heads = new Map<string, { sequence: number; hash: string }>();
  for (const entry of entries) {
    const fail = (code: string, detail: string) =>
      new VerificationFailure(code, `event_id=${String(entry.event_id)} ${detail}`);
    const scope = String(entry.chain_scope);
    const head = heads.get(scope);
    const sequence = entry.sequence_number;
    if (entry.chain_format_version !== 'v1') {
      throw fail('WALK_UNKNOWN_CHAIN_FORMAT', `chain_format_version=${String(entry.chain_format_version)}`);
    }
    if (typeof sequence !== 'number' || !Number.isInteger(sequence) || (head && sequence <= head.sequence)) {
      throw fail('WALK_SEQUENCE_INVERSION', `sequence_number=${String(sequence)} is out of order`);
    }
    if (!hasHashedFields(entry)) throw fail('WALK_RECORD_HASH_MISMATCH', 'lacks a hashed field');
    const hash = recordHash(primitives, entry);
    if (hash !== entry.record_hash) {
      throw fail('WALK_RECORD_HASH_MISMATCH', `expected=${hash} actual=${String(entry.record_hash)}`);
    }
    if (head && entry.prev_hash !== head.hash) {
      throw fail('WALK_PREV_HASH_DISCONTINUITY', `expected=${head.hash} actual=${entry.prev_hash}`);
    }
    const committed = payloadCommitment(entry.event_id);
    const payload = isJsonObject(entry.payload_json) ? entry.payload_json : {};
    if (committed && committed !== canonicalHash(primitives, payload)) {
      throw fail('STRICT_PAYLOAD_MISMATCH', 'has a payload other than the one its id commits to');
    }
    if (!head) scopes.set(scope, sequence);
    heads.set(scope, { sequence, hash });
  }
  return { scopes, entries: entries.length };
}
