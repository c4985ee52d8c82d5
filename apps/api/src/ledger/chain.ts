import {
  GENESIS_HASH,
  canonicalJson,
  chainScope,
  committedEventId,
  formatTime,
  recordHash,
  type ChainEntry,
  type JsonObject,
} from '#evidence';
import { nodePrimitives } from '#evidence/node';
import type { ChainEntry as StoredEntry, ChainHead } from '../platform/database/generated/client.js';
import { withJsonText } from '../platform/database/json-text.js';
import type { Plain } from '../platform/database/rows.js';
import { compactIdAt } from '../platform/ids.js';

export type Head = Plain<ChainHead>;
export type EntryRow = Omit<Plain<StoredEntry>, 'payload_json'> & { payload_json: JsonObject };

/** Something that happened in a project. Only `payload` may hold a caller's text, and never a prompt. */
export interface LedgerEvent {
  type: string;
  resource: { type: string; id: string };
  outcome?: string;
  severity?: 'info' | 'warning' | 'critical';
  payload: JsonObject;
}

export function emptyHead(projectId: string): Head {
  return {
    project_id: projectId,
    sequence_number: 0,
    record_hash: GENESIS_HASH,
    created_at: new Date(0),
    config_version: 0,
  };
}

/** Entries that follow a head, and are not yet committed. */
export class ChainDraft {
  readonly entries: EntryRow[] = [];
  /** The time of everything in this draft. It never precedes the head's, even if the clock steps back. */
  readonly now: Date;

  constructor(readonly base: Head) {
    this.now = new Date(Math.max(Date.now(), base.created_at.getTime()));
  }

  /** The head that committing these entries gives. */
  get head(): Head {
    const { sequence_number, record_hash, created_at } = this.entries.at(-1) ?? this.base;
    return { ...this.base, sequence_number, record_hash, created_at };
  }

  append({ type, resource, outcome = 'success', severity = 'info', payload }: LedgerEvent): EntryRow {
    const previous = this.entries.at(-1) ?? this.base;
    const text = canonicalJson(payload);
    // The id carries the entry's own time, by which an event is found without an index.
    const event_id = committedEventId(nodePrimitives, compactIdAt(this.now), text);
    // The record hash joins its fields with pipes, so one inside a field would make it ambiguous.
    if (
      type.includes('|') ||
      resource.type.includes('|') ||
      resource.id.includes('|') ||
      outcome.includes('|')
    )
      throw new Error(`A pipe in a ${type} event`);
    const hashed = {
      event_id,
      event_type: type,
      resource_type: resource.type,
      resource_id: resource.id,
      outcome,
      severity,
      created_at: formatTime(this.now),
      prev_hash: previous.record_hash,
      sequence_number: previous.sequence_number + 1,
    };
    const entry = {
      project_id: this.base.project_id,
      sequence_number: hashed.sequence_number,
      event_id,
      event_type: type,
      resource_type: resource.type,
      resource_id: resource.id,
      outcome,
      severity,
      created_at: this.now,
      prev_hash: hashed.prev_hash,
      record_hash: recordHash(nodePrimitives, hashed),
      payload_json: withJsonText(payload, text),
    };
    this.entries.push(entry);
    return entry;
  }
}

/** A stored entry as evidence spells it. */
export function toChainEntry({ project_id, ...row }: StoredEntry | EntryRow): ChainEntry {
  return {
    ...row,
    chain_scope: chainScope(project_id),
    chain_format_version: 'v1',
    sequence_number: Number(row.sequence_number),
    created_at: formatTime(row.created_at),
    payload_json: row.payload_json as JsonObject,
  };
}
