import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NotJson } from './parse.js';
import { JsonSplitter } from './splitter.js';

const SEEDED = { seed: 5, numRuns: 500 };

/** Feeds the bytes through one reused buffer, and puts the pieces together again. */
function split(bytes, size) {
  const members = new Map();
  const splitter = new JsonSplitter({
    opensList: (name) => name === 'list' && Boolean(members.set(name, [])),
    item: (list, value) => members.get(list).push(value),
    member: (name, value) => members.set(name, value),
    line() {
      throw new NotJson();
    },
  });
  const buffer = Buffer.alloc(size);
  for (let at = 0; at < bytes.length; at += size)
    splitter.push(buffer.subarray(0, bytes.copy(buffer, 0, at)));
  splitter.end();
  return Object.fromEntries(members);
}

const awkward = fc.string({
  unit: fc.constantFrom('"', '\\', '{', '}', '[', ']', ',', ':', 'é', '😀', '\n', '.'),
});
const value = fc.oneof(fc.jsonValue({ maxDepth: 3 }), awkward, fc.dictionary(awkward, awkward));
const text = fc
  .tuple(
    fc.record({ before: value, list: fc.array(value, { maxLength: 4 }), after: value }),
    fc.constantFrom('', ' ', '\t'),
  )
  .map(([document, indent]) => JSON.stringify(document, null, indent));
const chunkSize = fc.integer({ min: 1, max: 40 });

test('reads what JSON.parse reads, wherever the chunks end', () => {
  fc.assert(
    fc.property(text, chunkSize, (json, size) => {
      expect(JSON.stringify(split(Buffer.from(json), size))).toBe(JSON.stringify(JSON.parse(json)));
    }),
    SEEDED,
  );
});

test('reads damaged text as JSON.parse does, or refuses it as that does', () => {
  const damage = fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom('', ...'"\\{}[],: 0e\0'));
  const outcome = (read) => {
    try {
      return JSON.stringify(read());
    } catch (error) {
      return error instanceof NotJson || error instanceof SyntaxError ? 'refused' : error.code;
    }
  };
  fc.assert(
    fc.property(text, damage, chunkSize, (json, [at, removed, added], size) => {
      const bytes = Buffer.from([...json].toSpliced(at % json.length, removed, added).join(''));
      const ours = outcome(() => split(bytes, size));
      fc.pre(ours !== 'STRICT_DUPLICATE_KEY');
      expect(ours).toBe(outcome(() => JSON.parse(bytes.toString())));
    }),
    { ...SEEDED, numRuns: 3000 },
  );
});

test.each([
  ['at the top', '{"a":1,"list":[],"a":1}'],
  ['in an item', '{"list":[{"b":{"a":1,"c":[{"a":2}],"a":1}}]}'],
  ['in another spelling', '{"b":{"a":1,"\\u0061":2}}'],
  ['whose first value is a container', '{"b":{"a":{"c":[1.0]},"a":null}}'],
])('refuses a key that is repeated %s', (_, json) => {
  expect(() => split(Buffer.from(json), 7)).toThrow(
    expect.objectContaining({ code: 'STRICT_DUPLICATE_KEY', message: expect.stringContaining('"a"') }),
  );
});

test('refuses nesting that would overflow the stack, and bytes that are not UTF-8', () => {
  expect(() => split(Buffer.from(`{"a":${'['.repeat(100_000)}`), 4096)).toThrow('nested more than 256 deep');
  expect(() => split(Buffer.from('{"a":"caf\xe9"}', 'latin1'), 4096)).toThrow('not UTF-8');
});
