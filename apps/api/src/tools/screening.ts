// The firewall reads conversations, so what passes between an agent and a tool is put to it as one turn of one.
import type { JsonObject } from '#evidence';
import type { FirewallMatches, FirewallResult } from '#policy';
import type { Firewall } from '../firewall/firewall.js';
import { redact, type Redaction } from '../firewall/redact.js';
import { JsonDocument } from '../platform/http/json-document.js';

interface Place {
  role: string;
  member: string;
  /** What evidence and messages call it. */
  name: string;
}

/** A model writes arguments, and none of their members is a word of the protocol's. */
export const ARGUMENTS: Place = { role: 'assistant', member: 'input', name: 'arguments' };
export const RESULT: Place = { role: 'tool', member: 'content', name: 'result' };

const asTurn = ({ role, member }: Place, value: JsonObject) =>
  JsonDocument.of({ messages: [{ role, [member]: value }] });

function fromTurn({ member }: Place, text: string): JsonObject {
  const { messages } = JSON.parse(text) as { messages: [Record<string, JsonObject>] };
  return messages[0][member] ?? {};
}

/** What the firewall finds, and the value with its masks. A match blocks the whole value unless it `masks`. */
export function screened(firewall: Firewall, place: Place, value: JsonObject, masks = false) {
  const turn = asTurn(place, value);
  const { result, payload } = firewall.screen(turn, { masksToolResults: masks });
  const named = (field: string) => field.replace(`messages[0].${place.member}`, place.name);
  const placed = (each: FirewallMatches) => ({ ...each, field: named(each.field) });
  if (result.field !== undefined) result.field = named(result.field);
  if (result.masked) result.masked = result.masked.map(placed);
  if (result.recorded) result.recorded = result.recorded.map(placed);
  return { found: result, value: payload === turn ? value : fromTurn(place, payload.text) };
}

export const foundAnything = ({ blocked, masked, recorded }: FirewallResult) =>
  blocked || Boolean(masked ?? recorded);

/** The same value if nothing in it is to be masked. */
export function redacted(place: Place, value: JsonObject, redactions: readonly Redaction[] | undefined) {
  const masked = redactions && redact(asTurn(place, value), redactions);
  return masked?.count ? fromTurn(place, masked.text) : value;
}
