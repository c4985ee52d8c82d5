import fc from 'fast-check';
import { expect, test } from 'vitest';
import { JsonDocument, MAX_JSON_DEPTH } from './json-document.js';

test('an edit leaves order, spacing, escapes and large integers as they were written', () => {
  const document = JsonDocument.parse(
    '{ "z": 12345678901234567890, "cap": 900, "drop": [1], "a": "\\u00e9\\"," }',
  );
  expect(document.with({ cap: 5, drop: undefined, added: true }).text).toBe(
    '{ "z": 12345678901234567890, "cap":5, "a": "\\u00e9\\"," ,"added":true}',
  );
});

test('an edit reads back as the same edit of the parsed value', () => {
  const objects = fc.dictionary(fc.string({ maxLength: 1 }), fc.jsonValue());
  const edits = fc.dictionary(fc.string({ maxLength: 1 }), fc.option(fc.jsonValue(), { nil: undefined }));
  fc.assert(
    fc.property(objects, edits, fc.nat(2), (object, changes, indent) => {
      const edited = JsonDocument.parse(JSON.stringify(object, null, indent)).with(changes);
      const expected = JSON.parse(JSON.stringify({ ...object, ...changes }));
      expect(JSON.parse(edited.text)).toEqual(expected);
      expect(JSON.parse(JSON.stringify(edited.value))).toEqual(expected);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  ['{"model":"a","mod\\u0065l":"b"}', 'model: appears twice in one object'],
  ['{"a":[{"n":1,"n":2}]}', 'n: appears twice in one object'],
  [`{"a":${'['.repeat(MAX_JSON_DEPTH)}`, 'body: is nested more than 128 levels deep'],
  ['[]', 'body: must be a JSON object'],
  ['', 'body: must be a JSON object'],
  ['{"key": sk-secret}', /^body: is not valid UTF-8 JSON( \(at position \d+\))?$/],
  [Buffer.of(0x7b, 0xff, 0x7d), 'body: is not valid UTF-8 JSON'],
])('refuses %s', (body, message) => {
  expect(() => JsonDocument.parse(body)).toThrow(message);
});
