// Puts a conversation in the shape that the strictest provider asks for, in the same way on every turn.
import type { ProviderCodec, Target } from '../codec.js';
import { asText } from '../content.js';
import type { AssistantPart, Text, Turn, UserPart } from '../neutral.js';
import { isSealedBy, unpackCallId } from '../seals.js';

/** Stands for a message that a provider needs and that has nothing in it. */
export const NOTHING_SAID = '(empty)';
export const GO_ON = 'Continue your last message from exactly where it stops.';

/** A later system message, for a model that takes only the user's. */
export const asReminder = (text: string) => `<system-reminder>\n${text}\n</system-reminder>`;

const userSays = (text: string): Turn => ({ role: 'user', parts: [asText(text)] });

/** Most providers refuse a blank text block, and it says nothing. */
const saysSomething = (part: UserPart | AssistantPart) => part.type !== 'text' || /\S/.test(part.text);

function mergeNeighbours(turns: Turn[]): Turn[] {
  const merged: Turn[] = [];
  for (const turn of turns) {
    const last = merged.at(-1);
    if (last?.role !== turn.role) merged.push({ ...turn, parts: [...turn.parts] } as Turn);
    else for (const part of turn.parts) (last.parts as unknown[]).push(part);
  }
  return merged;
}

/** Takes reasoning off calls and puts it back where models write it: before the text that leads to the call. */
function restoreReasoning(parts: AssistantPart[]): AssistantPart[] {
  const restored: AssistantPart[] = [];
  for (const part of parts) {
    if (part.type !== 'tool_call') {
      restored.push(part);
      continue;
    }
    const { reasoning: carried = [], ...bare } = part;
    const { id, reasoning } = unpackCallId(part.id);
    const leadingText = restored.splice(restored.findLastIndex(({ type }) => type !== 'text') + 1);
    const call = { ...bare, id, arguments: part.arguments.trim() === '' ? '{}' : part.arguments };
    for (const next of [...carried, ...reasoning, ...leadingText, call]) restored.push(next);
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

/** Leaves out blank text and other providers' reasoning, and with them any turn but the user's that had no more. */
function withSubstance(turns: Turn[], { issuer }: ProviderCodec, { provider }: Target): Turn[] {
  const kept = mergeNeighbours(turns).map((turn): Turn => {
    if (turn.role === 'system') return { ...turn, parts: turn.parts.filter(saysSomething) };
    if (turn.role === 'user') return { ...turn, parts: turn.parts.filter(saysSomething) };
    const parts = restoreReasoning(turn.parts.filter(saysSomething)).filter(
      (part) => part.type !== 'reasoning' || isSealedBy(part, issuer, provider),
    );
    return { ...turn, parts };
  });
  return mergeNeighbours(kept.filter(({ role, parts }) => role === 'user' || parts.length > 0));
}

const hasResults = ({ parts }: Turn) => parts.some(({ type }) => type === 'tool_result');
const demoted = (parts: Text[]): Turn => ({
  role: 'user',
  parts: parts.map((part) => ({ ...part, text: asReminder(part.text) })),
});

/** Arranges what stands between two turns of the model's. Nothing may come between a call and its results. */
function arranged(run: Turn[], place: ProviderCodec['systemTurns']): Turn[] {
  const users = run.filter(({ role }) => role === 'user');
  if (!place || (place === 'after the user' && users.length === 0))
    return run.map((turn) => (turn.role === 'system' ? demoted(turn.parts) : turn));
  const last = place === 'anywhere' ? run.findLastIndex(hasResults) : run.length - 1;
  const [moved, rest] = [run.slice(0, last + 1), run.slice(last + 1)];
  return [
    ...moved.filter(({ role }) => role === 'user'),
    ...moved.filter(({ role }) => role === 'system'),
    ...rest,
  ];
}

/** A later system message stays where it is, since moving it would change all that is cached or signed before it. */
function placeSystemTurns(turns: Turn[], place: ProviderCodec['systemTurns']): Turn[] {
  const runs: Turn[][] = [[]];
  turns.forEach((turn, index) => {
    if (turn.role === 'assistant' || (index === 0 && turn.role === 'system')) runs.push([turn], []);
    else runs.at(-1)?.push(turn);
  });
  const isFixed = ([first]: Turn[]) =>
    first?.role === 'assistant' || (first === turns[0] && first?.role === 'system');
  return mergeNeighbours(runs.flatMap((run) => (isFixed(run) ? run : arranged(run, place))));
}

export function fitTurns(given: Turn[], codec: ProviderCodec, target: Target): Turn[] {
  const { takes } = target.facts;
  const turns = placeSystemTurns(
    withSubstance(given, codec, target),
    takes.system_turns ? codec.systemTurns : undefined,
  );
  const positions = new Map<string, number>();
  for (const turn of turns) {
    if (turn.role === 'user')
      turn.parts = turn.parts.length > 0 ? orderResults(turn.parts, positions) : [asText(NOTHING_SAID)];
    turn.parts.forEach((part, position) => part.type === 'tool_call' && positions.set(part.id, position));
  }
  const start = turns[0]?.role === 'system' ? 1 : 0;
  if (turns[start]?.role !== 'user') turns.splice(start, 0, userSays(NOTHING_SAID));
  const last = turns.at(-1);
  const ending = last?.role === 'assistant' ? last.parts.at(-1) : undefined;
  if (ending?.type === 'text') {
    if (takes.prefill === false) turns.push(userSays(GO_ON));
    else if (codec.schemas === 'claude') ending.text = ending.text.trimEnd();
  }
  return turns;
}
