import type { JsonObject } from '../../canonical.js';
import { objectOrEmpty } from '../values.js';
import { VerificationFailure, show } from '../failure.js';

/** Names an entry as every message does. */
export function nameEntry(entry: JsonObject): string {
  return `event_id=${show(entry.event_id)} sequence_number=${show(entry.sequence_number)}`;
}

export function entryFailure(entry: JsonObject, code: string, detail: string): VerificationFailure {
  return new VerificationFailure(code, `${nameEntry(entry)} ${detail}`);
}

export function payloadOf(entry: JsonObject): JsonObject {
  return objectOrEmpty(entry.payload_json);
}

export function textOrNull(value: unknown): string | null {
  return typeof value === 'string' && value !== '' ? value : null;
}
