import canonicalize from 'canonicalize';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { canonicalText } from './canonical-text.js';
import { parseJson } from './parse.js';

const parse = (text) => parseJson(Buffer.from(text));

test('writes the RFC 8785 form that an independent library writes', () => {
  const key = fc.oneof(fc.constantFrom('a', 'b', '10', '9', '__proto__'), fc.string({ unit: 'binary' }));
  const object = fc.dictionary(key, fc.jsonValue({ stringUnit: 'binary', maxDepth: 3 }));
  fc.assert(
    fc.property(object, (value) => {
      expect(canonicalText(parse(JSON.stringify(value)), 'rfc8785')).toBe(canonicalize(value));
    }),
    { seed: 5, numRuns: 1000 },
  );
});

test.each([
  ['1.0', '1.0'],
  ['1.50', '1.5'],
  ['1E2', '100.0'],
  ['-0.0', '-0.0'],
  ['-0', '0'],
  ['0.0001', '0.0001'],
  ['0.00001', '1e-05'],
  ['1.5e-10', '1.5e-10'],
  ['1e15', '1000000000000000.0'],
  ['1e16', '1e+16'],
  ['10000000000000000', '10000000000000000'],
  ['12345678901234567890', '12345678901234567890'],
])('writes %s as %s in the legacy form', (written, expected) => {
  expect(canonicalText(parse(`{"b":[true,${written}],"a":${written}}`), 'legacy')).toBe(
    `{"a":${expected},"b":[true,${expected}]}`,
  );
});

test('sorts keys by code point in the legacy form only', () => {
  const object = parse('{"😀":1,"ﬁ":2}');
  expect(canonicalText(object, 'legacy')).toBe('{"ﬁ":2,"😀":1}');
  expect(canonicalText(object, 'rfc8785')).toBe('{"😀":1,"ﬁ":2}');
});

test.each(['{"a":1e999}', '{"a":"\\ud800"}', '{"\\ud800":1}'])('has no form for %s', (text) => {
  expect(() => canonicalText(parse(text), 'rfc8785')).toThrow(RangeError);
});
