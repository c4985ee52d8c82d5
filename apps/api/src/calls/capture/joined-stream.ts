// A stream splits a text over many events, where neither a detector nor a reader finds it. This joins it again.
import { isJsonObject, type JsonObject } from '#evidence';

/** Members that arrive in pieces. Of any other, the last value stands. */
const PIECES = new Set(
  'text content delta arguments partial_json input thinking reasoning reasoning_content refusal summary transcript'.split(
    ' ',
  ),
);
/** Members that say which text an event is a piece of. */
const PLACES = ['type', 'index', 'output_index', 'content_index', 'summary_index', 'contentBlockIndex'];

/** As many as a request may ask for choices. It keeps the work linear. */
const MAX_INTERLEAVED = 128;

/** Whether an item of a list goes on from an earlier one. Some servers give every tool call the same index. */
function continues(earlier: JsonObject, item: JsonObject): boolean {
  if (item.id && earlier.id && item.id !== earlier.id) return false;
  if (item.index != null || earlier.index != null) return (item.index ?? 0) === (earlier.index ?? 0);
  if (typeof item.text === 'string')
    return typeof earlier.text === 'string' && item.thought === earlier.thought;
  return 'content' in item || 'delta' in item || 'function' in item;
}

function joinList(list: unknown[], items: unknown[]): unknown[] {
  for (const item of items) {
    const candidates =
      isJsonObject(item) && item.index != null ? list.slice(-MAX_INTERLEAVED) : list.slice(-1);
    const earlier = candidates.findLast(
      (each) => isJsonObject(each) && isJsonObject(item) && continues(each, item),
    );
    if (earlier) join(earlier, item, '');
    else list.push(join(undefined, item, ''));
  }
  return list;
}

function join(earlier: unknown, later: unknown, name: string): unknown {
  if (later === null || later === '') return earlier ?? later;
  if (Array.isArray(later)) return joinList(Array.isArray(earlier) ? earlier : [], later);
  if (!isJsonObject(later))
    return PIECES.has(name) && typeof earlier === 'string' && typeof later === 'string'
      ? earlier + later
      : later;
  // With no prototype, a member called `__proto__` is a member like any other.
  const joined = isJsonObject(earlier) ? earlier : (Object.create(null) as JsonObject);
  for (const [key, value] of Object.entries(later)) joined[key] = join(joined[key], value, key);
  return joined;
}

/** One event for each text of a stream, in the order in which they began. It leaves `events` as they are. */
export function joinedEvents(events: readonly JsonObject[]): JsonObject[] {
  const joined = new Map<string, unknown>();
  for (const event of events) {
    const place = JSON.stringify(PLACES.map((name) => event[name]));
    joined.set(place, join(joined.get(place), event, ''));
  }
  return [...joined.values()].filter(isJsonObject);
}
