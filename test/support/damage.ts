// Arbitraries that damage a sound input, for the property tests of parsers.
import fc from 'fast-check';
import { AWKWARD_TEXT, AWKWARD_VALUES } from './awkward.js';
import { ROUNDS, seeded } from './seeded.js';

/** The path of every value inside `value`, containers included. */
export function pathsIn(value, path = []) {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, member]) => [
    [...path, key],
    ...pathsIn(member, [...path, key]),
  ]);
}

export const valueAt = (root, path) => path.reduce((value, key) => value[key], root);

/** A copy of `root` with another value at `path`. */
export function withValue(root, path, value) {
  const copy = structuredClone(root);
  valueAt(copy, path.slice(0, -1))[path.at(-1)] = value;
  return copy;
}

const awkward = fc.constantFrom(undefined, ...AWKWARD_VALUES, ...AWKWARD_TEXT);

/** The JSON of a document with one value, at any depth, replaced or left out. */
export const damaged = (document, values = awkward) =>
  fc
    .tuple(fc.constantFrom(...pathsIn(document)), values)
    .map(([path, value]) => JSON.stringify(withValue(document, path, value)));

/** Bytes of which up to three are overwritten. */
export const scrambled = (bytes) =>
  fc
    .array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 })
    .map((edits) => edits.reduce((copy, [at, byte]) => copy.with(at, byte), new Uint8Array(bytes)));

/** A text in which up to three short stretches are replaced by one of `pieces`, or by nothing. */
export const mistyped = (text, pieces) =>
  fc
    .array(fc.tuple(fc.nat(text.length), fc.nat(3), fc.constantFrom('', ...pieces)), {
      minLength: 1,
      maxLength: 3,
    })
    .map((edits) =>
      edits.reduce((copy, [at, length, piece]) => copy.slice(0, at) + piece + copy.slice(at + length), text),
    );

/** What means something to JSON or YAML, and what looks as if it did. */
export const SYNTAX = [
  ...'{}[]",:\\\'#&*!|>?%@`-~\n\t\r \0\u00a0\u2028\ufeff“\ud800',
  ...['\\u', '1e999', 'null', '- ', ': ', '<<: ', '&a ', '*a', '!!set ', '---\n', '${', '//', '__proto__'],
];

/** Checks a property that returns a word for how each input fared, and gives the words that came up, sorted. */
export async function outcomesOf(inputs, numRuns, fare) {
  const seen = new Set();
  const property = fc.asyncProperty(inputs, async (input) => void seen.add(await fare(input)));
  await fc.assert(property, {
    seed: seeded('damage').below(2 ** 31),
    numRuns: numRuns * ROUNDS,
    unbiased: true,
  });
  return [...seen].sort();
}
