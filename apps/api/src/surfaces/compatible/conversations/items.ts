// The items of a conversation in the Responses protocol, and which of them a target can be given.
import { isJsonObject, type JsonObject } from '#evidence';
import { isBare, isReasoningStub } from '../../../models/providers/openai/responses-request.js';
import { objectAt } from '../../../models/providers/reply-fields.js';
import { mayRound, parseExact } from '../../../models/translation/exact-json.js';
import { PROVIDER_RUN_ITEMS } from '../../../models/translation/openai-responses/read-input.js';

export const MAX_ITEMS = 20_000;

/** Who wrote a reply. */
export interface Author {
  /** Null if Keel translated it. */
  provider: string | null;
  /** The provider has stored it too, and knows its ids. */
  held: boolean;
}

/** An item exactly as it was sent or returned. */
export interface Entry {
  item: unknown;
  /** Absent if the caller sent it. */
  by?: Author;
}

const ID_IS_OPTIONAL = new Set<unknown>(['message', 'function_call', 'custom_tool_call']);

/** A JSON object with its 64-bit integers whole. */
export function exactly({ text, value }: { text: string; value: JsonObject }): JsonObject {
  return (mayRound(text) ? parseExact(text) : undefined) ?? value;
}

export function itemsOf({ input }: JsonObject): unknown[] {
  if (typeof input === 'string') return [{ role: 'user', content: input }];
  return Array.isArray(input) ? input : [];
}

/** The id of an item that comes without its substance. */
export function referenceIn(item: unknown): string | undefined {
  if (!isJsonObject(item) || typeof item.id !== 'string') return undefined;
  return isBare(item) || (item.type === 'reasoning' && isReasoningStub(item)) ? item.id : undefined;
}

/** For a provider that takes the items as they are. It would look up an id that is not its own, and fail. */
export function nativeItems(entries: readonly Entry[], target: string): unknown[] {
  return entries.flatMap(({ item, by }) => {
    if (!by) return [item];
    const { type } = objectAt(item);
    if (by.provider === target) return by.held || referenceIn(item) === undefined ? [item] : [];
    if (type === 'reasoning' || PROVIDER_RUN_ITEMS.has(type)) return [];
    return [ID_IS_OPTIONAL.has(type) ? { ...objectAt(item), id: undefined } : item];
  });
}

/** For translation, which reads back all that it wrote itself. */
export function translatableItems(entries: readonly Entry[], target: string): unknown[] {
  return entries.flatMap(({ item, by }) => {
    if (!by?.provider) return [item];
    const { type } = objectAt(item);
    return PROVIDER_RUN_ITEMS.has(type) || (type === 'reasoning' && by.provider !== target) ? [] : [item];
  });
}
