import type { Path } from './json-pieces.js';
import { ENVELOPES, ORIGINS, isProtocolWord, originOf, type Origin } from './origin.js';
import { Scanner, type Finding, type Sought } from './scanner.js';

/** A key or a value of a payload in which a rule matches. */
export interface Match {
  rule_id: string;
  /** Such as `messages[2].content[0].text`. It never holds the text that matched. */
  field: string;
  path: Path;
  origin: Origin;
  inKey: boolean;
  /** All that it holds, placed in the key or the value. */
  findings: () => Finding[];
}

/** A search stops at this many. */
export const MAX_MATCHES = 10_000;
const MAX_FIELD_LENGTH = 200;
/** The smallest number with as many digits as a payment card. Smaller ones are settings, counts and tokens. */
const LONG_NUMBER = 1e13;
const MAX_LABELLED_LENGTH = 200;
const MAX_CLEAN_KEYS = 256;

type Key = string | number;

interface Walk {
  path: Key[];
  /** The keys that have matched. */
  secretKeys: Set<Key>;
  matches: Match[];
  /** The origin under which each key was last read and found clean. Every turn repeats the same few. */
  cleanKeys: Map<string, Origin>;
}

/** A key may be a caller's data, and a field's name goes into evidence, so only plain words are kept. */
function fieldName({ path, secretKeys }: Walk): string {
  const step = (key: Key) =>
    typeof key === 'number'
      ? `[${key}]`
      : /^[A-Za-z_]{1,32}$/.test(key) && !secretKeys.has(key)
        ? `.${key}`
        : '.*';
  return path.map(step).join('').replace(/^\./, '').slice(0, MAX_FIELD_LENGTH);
}

function note(walk: Walk, match: Omit<Match, 'field' | 'path'>): void {
  walk.matches.push({ field: fieldName(walk), path: [...walk.path], ...match });
}

function findingsIn(scanner: Scanner, label: string, text: string, withExpressions: boolean): Finding[] {
  const inText = (at: number) => Math.max(0, at - label.length);
  const shapes = scanner
    .allShapes(label + text)
    .map(({ id, span }): Finding => ({ id, span: [inText(span[0]), inText(span[1])] }));
  return withExpressions ? [...shapes, ...scanner.allExpressions(text)] : shapes;
}

/** Looks for some rules in any protocol's JSON, each in the text of the origins that it reads. */
export class Search {
  private readonly scanners: Record<Origin, Scanner>;

  constructor(rules: readonly (Sought & { origins: readonly Origin[] })[], takesExcuses: boolean) {
    const scannerFor = (origin: Origin) =>
      new Scanner(
        rules.filter(({ origins }) => origins.includes(origin)),
        takesExcuses,
      );
    this.scanners = Object.fromEntries(ORIGINS.map((origin) => [origin, scannerFor(origin)])) as Record<
      Origin,
      Scanner
    >;
  }

  /** In the order of the payload. */
  in(payload: object): Match[] {
    const walk: Walk = { path: [], secretKeys: new Set(), matches: [], cleanKeys: new Map() };
    this.searchMembers(payload, 'user', 1, walk);
    return walk.matches;
  }

  private searchMembers(container: object, parent: Origin, depth: number, walk: Walk): void {
    for (const key of Array.isArray(container) ? container.keys() : Object.keys(container)) {
      if (walk.matches.length >= MAX_MATCHES) return;
      const value = (container as Record<Key, unknown>)[key];
      const origin = originOf(parent, depth, key, value);
      if (!origin) continue;
      walk.path.push(key);
      if (typeof key === 'string') this.searchKey(key, origin, walk);
      if (typeof value === 'object' && value !== null) {
        const isEnvelope = walk.path.length === 1 && ENVELOPES.includes(String(key));
        this.searchMembers(value, origin, isEnvelope ? depth : depth + 1, walk);
      } else if (
        typeof value === 'string' ||
        (typeof value === 'number' && value >= LONG_NUMBER && key !== 'seed')
      ) {
        this.searchValue(key, String(value), origin, walk);
      }
      walk.path.pop();
    }
  }

  private searchKey(key: string, origin: Origin, walk: Walk): void {
    if (walk.cleanKeys.get(key) === origin) return;
    const scanner = this.scanners[origin];
    const rule_id = scanner.firstShape(key);
    if (rule_id === undefined) {
      if (walk.cleanKeys.size < MAX_CLEAN_KEYS) walk.cleanKeys.set(key, origin);
      return;
    }
    walk.secretKeys.add(key);
    note(walk, { rule_id, origin, inKey: true, findings: () => scanner.allShapes(key) });
  }

  private searchValue(key: Key, text: string, origin: Origin, walk: Walk): void {
    const scanner = this.scanners[origin];
    // A short value is read with its name, which says whether a number is an order's or a string is a secret.
    const label = typeof key === 'string' && text.length <= MAX_LABELLED_LENGTH ? `${key}: ` : '';
    const isFreeText = !isProtocolWord(walk.path);
    const rule_id =
      scanner.firstShape(label + text) ?? (isFreeText ? scanner.firstExpression(text) : undefined);
    if (rule_id !== undefined)
      note(walk, {
        rule_id,
        origin,
        inKey: false,
        findings: () => findingsIn(scanner, label, text, isFreeText),
      });
  }
}
