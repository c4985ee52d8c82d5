// What the writers of requests have in common.
import type { JsonObject } from '#evidence';
import { parseExact } from './exact-json.js';
import type { AssistantPart, Media, OutputSchema, Text, ToolCall, Turn, UserPart } from './neutral.js';
import { Untranslatable } from './untranslatable.js';

/** For a protocol whose system prompt stands apart from its turns. */
export function splitSystem(turns: Turn[]): { system: Text[]; dialogue: Turn[] } {
  const [first, ...dialogue] = turns;
  return first?.role === 'system' ? { system: first.parts, dialogue } : { system: [], dialogue: turns };
}

export function joinText(parts: (UserPart | AssistantPart)[]): string {
  return parts.flatMap((part) => (part.type === 'text' ? part.text : [])).join('\n\n');
}

export function mediaIn(parts: (Text | Media)[]): Media[] {
  return parts.filter((part) => part.type === 'media');
}

export function partsOf(turns: Turn[]): (UserPart | AssistantPart)[] {
  return turns.flatMap((turn): (UserPart | AssistantPart)[] => turn.parts);
}

/** For a protocol that takes arguments as an object. */
export function argumentsOf(call: ToolCall): JsonObject {
  const parsed = parseExact(call.arguments);
  if (parsed) return parsed;
  throw new Untranslatable(`tool call ${call.id.slice(0, 100)}`, 'arguments that are not a JSON object');
}

/** For a protocol that takes an output schema with no description beside it. */
export function describedSchema({ schema, description }: OutputSchema): JsonObject {
  return description ? { description, ...schema } : schema;
}
