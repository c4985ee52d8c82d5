import canonicalize from 'canonicalize';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { canonicalJson } from './canonical.js';

test('writes what an independent RFC 8785 library writes, whatever it wrote before', () => {
  const key = fc.oneof(fc.constantFrom('', 'a', 'b', '10', '9', '__proto__'), fc.string({ unit: 'binary' }));
  const leaf = fc.oneof(
    fc.jsonValue({ stringUnit: 'binary', maxDepth: 2 }),
    fc.constant(undefined),
    fc.date(),
  );
  const value = fc.dictionary(key, fc.oneof(leaf, fc.array(leaf), fc.dictionary(key, leaf)));
  fc.assert(
    fc.property(value, (object) => {
      expect(canonicalJson(object)).toBe(canonicalize(object));
    }),
    { seed: 11, numRuns: 500 },
  );
});

test('writes keys that are too long to remember', () => {
  const long = 'k'.repeat(5000);
  expect(canonicalJson({ [long]: 1, a: 2 })).toBe(`{"a":2,"${long}":1}`);
});

test.each([NaN, Infinity, '\ud800', { '\ud800': 1 }, 1n])('has no form for %o', (value) => {
  expect(() => canonicalJson({ value })).toThrow(/out of range|lone surrogate|no form for a bigint/);
});
