// Which part of a payload is new, and which is history that a client sends again and cannot take back.
import { isJsonObject, type JsonObject } from '#evidence';
import type { Path } from './json-pieces.js';
import { ENVELOPES, originOf, type Origin } from './origin.js';

const TURN_LISTS = ['messages', 'input', 'contents'];

export interface Turn {
  value: JsonObject;
  /** Null for an item that nobody says, such as a reference to a stored one. */
  origin: Origin | null;
  /** Where the user's last text is among its blocks, or -1. */
  lastText: number;
  hasResults: boolean;
}

function readTurn(item: unknown): Turn {
  const value = isJsonObject(item) ? item : {};
  const origin = originOf('user', 2, 0, value);
  const content = value.content ?? value.parts;
  if (origin !== 'user' || content === undefined) {
    const hasResults = origin === 'tool_result';
    return { value, origin: origin === 'user' ? null : origin, lastText: -1, hasResults };
  }
  const blocks: unknown[] = [content].flat();
  const isResult = (block: unknown) =>
    isJsonObject(block) &&
    [[0, block] as const, ...Object.entries(block)].some(
      ([key, member]) => isJsonObject(member) && originOf('user', 4, key, member) === 'tool_result',
    );
  const isText = (block: unknown) =>
    typeof block === 'string' || (isJsonObject(block) && typeof block.text === 'string');
  const [lastText, hasResults] = [blocks.findLastIndex(isText), blocks.some(isResult)];
  return { value, origin: hasResults && lastText === -1 ? 'tool_result' : 'user', lastText, hasResults };
}

function offersTools({ tools, functions, toolConfig }: JsonObject, turns: Turn[]): boolean {
  return Boolean(tools ?? functions ?? toolConfig) || turns.some(({ value }) => value.tools);
}

export class Conversation {
  /** The path of the list of turns. */
  readonly at: Path;
  readonly turns: Turn[];
  /** The turns before this one are the system prompt. */
  private readonly first: number;
  private readonly newest: number;
  /** The first block of that turn that is new. */
  private readonly newestBlock: number;
  private readonly userSpokeLast: boolean;

  constructor(payload: object) {
    const envelope = ENVELOPES.find((name) => isJsonObject((payload as JsonObject)[name]));
    const request = (envelope ? (payload as JsonObject)[envelope] : payload) as JsonObject;
    const list = TURN_LISTS.find((name) => Array.isArray(request[name])) ?? '';
    this.at = envelope ? [envelope, list] : [list];
    const turns = (this.turns = ((list ? request[list] : []) as unknown[]).map(readTurn));

    const isInput = ({ origin }: Turn) => origin === 'user' || origin === 'tool_result';
    const lastInput = turns.findLastIndex(isInput);
    const afterModel = turns.findLastIndex(({ origin }, at) => origin === 'assistant' && at < lastInput) + 1;
    const lastUser = turns.findLastIndex(({ origin }) => origin === 'user');
    this.first = turns.findIndex(({ origin }) => origin !== 'system');
    this.userSpokeLast = lastUser >= afterModel;
    this.newest = this.userSpokeLast ? lastUser : afterModel;
    // After a refusal, an agent adds the user's next message to the turn that was refused.
    const merges = this.userSpokeLast && offersTools(request, turns);
    this.newestBlock = merges ? (turns[lastUser]?.lastText ?? 0) : 0;
  }

  /** The number of the turn that a path leads into, and the rest of the path. */
  locate(path: Path): [turn: number, within: Path] | undefined {
    const turn = path[this.at.length];
    const isInside = typeof turn === 'number' && this.at.every((key, depth) => path[depth] === key);
    return isInside ? [turn, path.slice(this.at.length + 1)] : undefined;
  }

  /** Whether a path leads into a turn that comes after the system prompt. */
  isInTurns(path: Path): boolean {
    return this.first !== -1 && (this.locate(path)?.[0] ?? -1) >= this.first;
  }

  /** Whether the text at a path is history. Neither the system prompt is, nor anything outside the turns. */
  isEarlier(path: Path, origin: Origin): boolean {
    const [turn = -1, [, block] = []] = this.locate(path) ?? [];
    if (!this.isInTurns(path)) return false;
    if (turn < this.newest) return true;
    // Only a last turn of the model's can be a caller's own words, written for the model to go on from.
    if (this.turns[turn]?.origin === 'assistant') return turn < this.turns.length - 1;
    if (origin === 'tool_result') return this.userSpokeLast && turn === this.newest;
    return turn === this.newest && typeof block === 'number' && block < this.newestBlock;
  }
}
