import { hash } from 'node:crypto';
import type { JsonObject } from '#evidence';
import { parseExact } from './exact-json.js';
import type {
  AssistantPart,
  Issuer,
  Media,
  OutputSchema,
  Text,
  ToolCall,
  Turn,
  UserPart,
} from './neutral.js';
import { unpackCallId } from './seals.js';
import { Untranslatable } from './untranslatable.js';

type Dialogue = Exclude<Turn, { role: 'system' }>;

/** Most providers refuse an empty text block, and it says nothing. */
const saysSomething = (part: UserPart | AssistantPart) => part.type !== 'text' || part.text !== '';

function mergeNeighbours<Kind extends Turn>(turns: Kind[]): Kind[] {
  const merged: Kind[] = [];
  for (const turn of turns) {
    const last = merged.at(-1);
    if (last?.role !== turn.role) merged.push({ ...turn, parts: [...turn.parts] });
    else for (const part of turn.parts) (last.parts as unknown[]).push(part);
  }
  return merged;
}

/** Takes reasoning out of call ids and puts it back where models write it: before the text that leads to the call. */
function restoreReasoning(parts: AssistantPart[]): AssistantPart[] {
  const restored: AssistantPart[] = [];
  for (const part of parts) {
    if (part.type !== 'tool_call') {
      restored.push(part);
      continue;
    }
    const { id, reasoning } = unpackCallId(part.id);
    const leadingText = restored.splice(restored.findLastIndex(({ type }) => type !== 'text') + 1);
    const call = { ...part, id, arguments: part.arguments.trim() === '' ? '{}' : part.arguments };
    for (const next of [...reasoning, ...leadingText, call]) restored.push(next);
  }
  return restored;
}

/** Results come first in their turn, in the order of the calls that they answer. */
function orderResults(parts: UserPart[], positions: Map<string, number>): UserPart[] {
  const results = parts
    .filter((part) => part.type === 'tool_result')
    .map((result) => ({
      ...result,
      callId: unpackCallId(result.callId).id,
      content: result.content.filter(saysSomething),
    }))
    .sort((a, b) => (positions.get(a.callId) ?? 0) - (positions.get(b.callId) ?? 0));
  return [...results, ...parts.filter((part) => part.type !== 'tool_result')];
}

/**
 * Puts a conversation in the shape that the strictest provider asks for. Only reasoning that `provider`
 * itself sealed stays in it, because a provider refuses any other.
 */
export function tidyConversation(turns: Turn[], provider: Issuer): Turn[] {
  const positions = new Map<string, number>();
  const tidied = mergeNeighbours(turns).map((turn): Turn => {
    if (turn.role === 'system') return { ...turn, parts: turn.parts.filter(saysSomething) };
    if (turn.role === 'user')
      return { ...turn, parts: orderResults(turn.parts.filter(saysSomething), positions) };
    const parts = restoreReasoning(turn.parts.filter(saysSomething)).filter(
      (part) => part.type !== 'reasoning' || part.seal?.issuer === provider,
    );
    parts.forEach((part, position) => part.type === 'tool_call' && positions.set(part.id, position));
    return { ...turn, parts };
  });
  return mergeNeighbours(tidied.filter(({ parts }) => parts.length > 0));
}

/** For a protocol with one system prompt: every system turn joins it, wherever it stood. */
export function splitSystem(turns: Turn[]): { system: Text[]; dialogue: Dialogue[] } {
  return {
    system: turns.flatMap((turn) => (turn.role === 'system' ? turn.parts : [])),
    dialogue: mergeNeighbours(turns.filter((turn) => turn.role !== 'system')),
  };
}

export function joinText(parts: (UserPart | AssistantPart)[]): string {
  return parts.flatMap((part) => (part.type === 'text' ? part.text : [])).join('\n\n');
}

export function mediaIn(parts: (Text | Media)[]): Media[] {
  return parts.filter((part) => part.type === 'media');
}

/** An id that a provider accepts. A call and its result get the same one, in every turn. */
export function fitCallId(id: string, accepted: RegExp): string {
  return accepted.test(id) ? id : `call_${hash('sha256', id).slice(0, 24)}`;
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
