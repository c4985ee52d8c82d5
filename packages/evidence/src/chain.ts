import type { JsonObject } from './canonical.js';
import type { Primitives } from './primitives.js';
import { hashedTime } from './time.js';

/** The `prev_hash` of a chain's first entry: SHA-256 of `keel-audit-chain-genesis-v1`. */
export const GENESIS_HASH = 'b4f9ddb0e1cfb80310d7203a4bad5bc1ff29e931b21918c2fc4b01b26035d7c6';

/** The fields of a chain entry that its record hash covers. */
export interface HashedFields {
  event_id: string;
  event_type: string;
  resource_type?: string | null;
  resource_id?: string | null;
  outcome?: string | null;
  severity: string;
  created_at: string;
  prev_hash: string;
  sequence_number: number;
}

export interface ChainEntry extends HashedFields {
  chain_scope: string;
  chain_format_version: 'v1';
  record_hash: string;
  payload_json: JsonObject;
}

export function chainScope(projectId: string): string {
  return `project:${projectId}`;
}

export function recordHash(primitives: Primitives, entry: HashedFields): string {
  const fields = [
    entry.event_id,
    entry.event_type,
    entry.resource_type,
    entry.resource_id,
    entry.outcome,
    entry.severity,
    hashedTime(entry.created_at),
    entry.prev_hash,
    entry.sequence_number,
  ];
  return primitives.sha256(fields.join('|'));
}

/**
 * An event id that ends in the hash of its payload. The record hash leaves the payload out but covers
 * the id, so this puts every payload under the chain. `unique` must match `[0-9a-z]+`.
 *
 * @param payload as `canonicalJson` writes it
 */
export function committedEventId(primitives: Primitives, unique: string, payload: string): string {
  return `evt_${unique}_${primitives.sha256(payload)}`;
}

/** The payload hash that an event id commits to, if it has that form. */
export function payloadCommitment(eventId: string): string | undefined {
  return /^evt_[0-9a-z]+_([0-9a-f]{64})$/.exec(eventId)?.[1];
}
