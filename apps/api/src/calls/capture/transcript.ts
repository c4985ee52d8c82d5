// Bounds a transcript, and tells what is new in it from the history that every request sends again.
import { createHash, createHmac } from 'node:crypto';
import { isJsonObject } from '#evidence';
import { isJson } from '../../firewall/json-pieces.js';
import type { Part } from './capture.schemas.js';
import type { Transcript } from './contents.js';

export const MAX_PART_CHARACTERS = 32_768;
const MAX_CHARACTERS = 1_000_000;
const MAX_PARTS = 2000;
const MARK_BYTES = 8;
/** How far back a call's session is looked for. */
const MAX_EARLIER_PARTS = 100;

const LEFT_OUT: Part = {
  role: 'system',
  type: 'other',
  text: 'more parts than a transcript holds',
  cut: true,
};

function sortedKeys(_key: string, value: unknown): unknown {
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1)));
}

/** What stays the same when a client sends a part back, having trimmed its text or rewritten its JSON. */
function essenceOf({ role, type, tool = '', text }: Part): string {
  let plain = text.trim();
  try {
    if (type === 'tool_call') plain = JSON.stringify(JSON.parse(text || '{}'), sortedKeys);
  } catch {
    // A tool may take free text.
  }
  return `${role}\0${type}\0${type === 'tool_call' ? tool : ''}\0${plain}\0`;
}

function newestThatFit(parts: Part[]): Part[] {
  const kept: Part[] = [];
  let room = MAX_CHARACTERS;
  for (const part of parts.toReversed()) {
    const text = part.text.slice(0, MAX_PART_CHARACTERS).toWellFormed();
    if ((room -= text.length) < 0 || kept.length === MAX_PARTS) return [LEFT_OUT, ...kept.reverse()];
    kept.push(part.text.length > MAX_PART_CHARACTERS ? { ...part, text, cut: true } : part);
  }
  return kept.reverse();
}

export const bounded = ({ asked, answered }: Transcript): Transcript => ({
  asked: newestThatFit(asked),
  answered: newestThatFit(answered),
});

/** A mark for each part, in order. The second "yes" of a conversation has another mark than the first. */
export function partMarks(key: Buffer, { asked, answered }: Transcript): Buffer<ArrayBuffer> {
  const counts = new Map<string, number>();
  const marks = [...asked, ...answered].map((part) => {
    const digest = createHash('sha256').update(essenceOf(part)).digest('base64');
    const count = (counts.get(digest) ?? 0) + 1;
    counts.set(digest, count);
    return createHmac('sha256', key).update(`${digest}${count}`).digest().subarray(0, MARK_BYTES);
  });
  return Buffer.concat(marks);
}

/** The parts that the earlier calls of a session have shown. */
export class Seen {
  private readonly marks = new Set<bigint>();

  add(marks: Uint8Array): void {
    for (const mark of listed(marks)) this.marks.add(mark);
  }

  /** What a request adds. One that adds nothing, such as a retry, gives the last thing that it says. */
  newIn(asked: Part[], marks: Uint8Array): Part[] {
    const own = listed(marks);
    const newest = asked.length - newestTurn(asked).length;
    // A sub-agent's tool may well answer as another's did, and its answer must not go missing.
    const added = asked.filter(
      ({ type }, index) => !this.marks.has(own[index] ?? 0n) || (type === 'tool_result' && index >= newest),
    );
    return added.length > 0 ? added : asked.filter(({ role }) => role !== 'system').slice(-1);
  }
}

// Copied, because a view of 64-bit numbers must start at a multiple of eight.
const listed = (marks: Uint8Array) => new BigUint64Array(new Uint8Array(marks).buffer);

/** The arguments of each tool call, in one spelling. Of a call that wraps another, as `execute` does, the inner ones too. */
export function argumentsIn(parts: Part[]): string[] {
  return parts.flatMap(({ type, text }) => {
    if (type !== 'tool_call' || !isJson(text || '{}')) return [];
    const given: unknown = JSON.parse(text || '{}');
    const inner = isJsonObject(given) && isJsonObject(given.arguments) ? [given.arguments] : [];
    return [given, ...inner].map((each) => JSON.stringify(each, sortedKeys));
  });
}

/** What a request says after the model's last turn. A call to a tool is nothing but that turn, and is given whole. */
export const newestTurn = (asked: Part[]) =>
  asked.length === 1 ? asked : asked.slice(asked.findLastIndex(({ role }) => role === 'assistant') + 1);

/**
 * Marks of the conversation so far: `earlier` at the end of each turn of the request, newest first, and `final` as
 * the call leaves it. A call continues the one whose `final` is among its `earlier`. System prompts, reasoning and
 * tools' results are left out, since clients change and drop them.
 */
export function historyMarks(mark: (text: string) => string, { asked, answered }: Transcript) {
  const isSpoken = ({ role, type }: Part) => role !== 'system' && (type === 'text' || type === 'tool_call');
  const [history, reply] = [asked.filter(isSpoken), answered.filter(isSpoken)];
  const running = createHash('sha256');
  const soFar = () => running.copy().digest('base64');
  const ends = history.flatMap((part, index) => {
    running.update(essenceOf(part));
    const goesOn = part.type === 'text' && part.role === history[index + 1]?.role;
    return goesOn || index < history.length - MAX_EARLIER_PARTS ? [] : [soFar()];
  });
  for (const part of reply) running.update(essenceOf(part));
  return {
    earlier: ends.reverse().map(mark),
    final: history.length > 0 ? mark(soFar()) : null,
  };
}
