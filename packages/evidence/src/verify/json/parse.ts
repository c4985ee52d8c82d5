import { VerificationFailure, show } from '../failure.js';
import { ValueScanner } from './scanner.js';

/** The bytes are not JSON. Whoever asked for them knows which file that is, and so which code applies. */
export class NotJson extends Error {}
export class CutShort extends NotJson {}

type Key = string | number;

const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const spellings = new WeakMap<object, Map<Key, string>>();

/** How a parsed number was written, where its value does not tell: `1.0`, or an integer of twenty digits. */
export function spellingOf(container: object, key: Key): string | undefined {
  return spellings.get(container)?.get(key);
}

/** The scanner's counts as they would be had `JSON.parse` lost nothing. */
function tally(value: unknown, counts: { members: number; fractionMarks: number }): void {
  if (typeof value === 'string' || value === null) return;
  if (typeof value === 'boolean') counts.fractionMarks++;
  else if (typeof value === 'number') {
    if (Math.abs(value) > Number.MAX_SAFE_INTEGER) counts.fractionMarks = NaN;
    else if (!Number.isInteger(value)) counts.fractionMarks++;
  } else if (Array.isArray(value)) for (const item of value) tally(item, counts);
  else {
    const object = value as Record<string, unknown>;
    for (const key in object) {
      counts.members++;
      tally(object[key], counts);
    }
  }
}

export function repeatedKey(name: string): VerificationFailure {
  const message = `The key "${show(name)}" appears twice in one object, so two readers could see different values.`;
  return new VerificationFailure('STRICT_DUPLICATE_KEY', message);
}

/** The slow, rare path: goes through valid JSON token by token for what `JSON.parse` dropped. */
function recoverLosses(text: string, root: unknown): void {
  const frames: { container: object; key: Key; names: Set<string> }[] = [];
  let previous = '';
  for (const [token] of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*|[{}[\],:]/g)) {
    const frame = frames.at(-1);
    if (token === '{' || token === '[') {
      const value = frame ? (frame.container as Record<Key, unknown>)[frame.key] : root;
      frames.push({ container: Object(value) as object, key: token === '[' ? 0 : '', names: new Set() });
    } else if (token === '}' || token === ']') frames.pop();
    else if (frame && token === ':') {
      frame.key = JSON.parse(previous) as string;
      if (frame.names.has(frame.key)) throw repeatedKey(frame.key);
      frame.names.add(frame.key);
    } else if (frame && token === ',') {
      if (typeof frame.key === 'number') frame.key++;
    } else if (frame && !token.startsWith('"') && !/^-?\d{1,15}$/.test(token)) {
      const known = spellings.get(frame.container) ?? new Map<Key, string>();
      spellings.set(frame.container, known.set(frame.key, token));
    }
    previous = token;
  }
}

/** Parses the bytes that `scanner` has passed over. Refuses a repeated key. */
export function parseScanned(bytes: Uint8Array, scanner: ValueScanner): unknown {
  let text: string | undefined;
  let value: unknown;
  try {
    value = JSON.parse((text = utf8.decode(bytes)));
  } catch (error) {
    throw new NotJson(text === undefined ? 'it is not UTF-8 text' : show((error as Error).message));
  }
  const counts = { members: 0, fractionMarks: 0 };
  tally(value, counts);
  if (counts.members !== scanner.members || counts.fractionMarks !== scanner.fractionMarks) {
    recoverLosses(text, value);
  }
  return value;
}

export function parseJson(bytes: Uint8Array): unknown {
  const scanner = new ValueScanner();
  scanner.scan(bytes, 0);
  return parseScanned(bytes, scanner);
}
