// A comparison on a tool's arguments. A model writes those and a server may coerce them, so unlike any other field
// they can leave a comparison in doubt. Only results are signed, so nothing here runs in a replay but `resultKey`.
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { holdsFor, type Comparison } from './conditions.js';
import type { Attributes, Facts } from './facts.js';
import { folded, folderTest } from './folders.js';

/** `mixed`: it holds for some elements of a list and not for others. `unreadable`: the value does not tell. */
export type ArgumentResult = boolean | 'mixed' | 'unreadable';
type Results = NonNullable<Facts['argument_results']>;

const DOUBTS = ['mixed', 'unreadable'] as const;

/** Names a comparison by what it says, so that its result outlasts any edit to the rest of the policy. */
export function resultKey({ field, op, value }: Comparison): string {
  return bytesToHex(sha256(utf8ToBytes(JSON.stringify([field, op, value ?? null])))).slice(0, 16);
}

export function recordOf(key: string, result: ArgumentResult): Results {
  return typeof result === 'boolean' ? { [key]: result } : { [`${key}:${result}`]: true };
}

export function recordedIn(results: Results | undefined, key: string): ArgumentResult | undefined {
  return results && (results[key] ?? DOUBTS.find((doubt) => results[`${key}:${doubt}`]));
}

/** Stands for whatever a path leads to when the arguments have another shape than it expects. */
const MISSHAPEN = Symbol('misshapen');

function membersOf(value: unknown, name: string): readonly unknown[] {
  if (value === null || value === MISSHAPEN) return [value];
  if (Array.isArray(value)) {
    if (name === '*') return value.length > 0 ? value : [null];
    return [/^\d+$/.test(name) ? (value[Number(name)] ?? null) : MISSHAPEN];
  }
  if (typeof value !== 'object' || name === '*') return [MISSHAPEN];
  // Go's JSON decoder takes `Amount` for `amount`.
  const wanted = folded(name);
  if (Object.keys(value).some((key) => key !== name && folded(key) === wanted)) return [MISSHAPEN];
  return [Object.hasOwn(value, name) ? ((value as Attributes)[name] ?? null) : null];
}

/** A comparison's test of one value, which is null if it is missing. Undefined if the value does not tell. */
function testOf(comparison: Comparison): (value: unknown) => boolean | undefined {
  const holds = holdsFor(comparison);
  const given = [comparison.value].flat();
  const types = new Set(given.map((each) => (each === null ? 'null' : typeof each)));
  const isAlike = (value: unknown) => value === null || types.size === 0 || types.has(typeof value);
  const where = (tells: (value: unknown) => boolean) => (value: unknown) =>
    tells(value) ? holds(value) : undefined;

  switch (comparison.op) {
    case 'exists':
      return holds;
    // Many tools take a missing amount to mean all of it.
    case 'gt':
    case 'gte':
    case 'lt':
    case 'lte':
      return where(Number.isFinite);
    case 'len_gt':
    case 'len_gte':
    case 'len_lt':
    case 'len_lte':
      return (value) => (['string', 'object'].includes(typeof value) ? holds(value ?? '') : undefined);
    case 'contains':
      return where((value) =>
        Array.isArray(value)
          ? holds(value) || value.every(isAlike)
          : value === null || (typeof value === 'string' && isAlike(value)),
      );
    case 'within_folder': {
      const isWithin = folderTest(given.map(String));
      return (value) => (typeof value === 'string' ? isWithin(value) : value === null ? false : undefined);
    }
    default:
      return where(isAlike);
  }
}

const elementsOf = (value: unknown) => (Array.isArray(value) ? membersOf(value, '*') : [value]);

/** A list may have a million elements, so equal ones are tested once. */
function stepDown(values: Iterable<unknown>, below: (value: unknown) => readonly unknown[]): Set<unknown> {
  const found = new Set<unknown>();
  for (const value of values) for (const member of below(value)) found.add(member);
  return found;
}

export function compileArgumentTest(comparison: Comparison): (args: unknown) => ArgumentResult {
  const names = comparison.field.split('.').slice(1);
  const test = testOf(comparison);
  return (args) => {
    let values: Iterable<unknown> = [args ?? null];
    for (const name of names) values = stepDown(values, (value) => membersOf(value, name));
    if (comparison.op === 'within_folder') values = stepDown(values, elementsOf);
    const results = new Set<boolean>();
    for (const value of values) {
      const result = value === MISSHAPEN ? undefined : test(value);
      if (result === undefined) return 'unreadable';
      results.add(result);
    }
    return results.size > 1 ? 'mixed' : results.has(true);
  };
}
