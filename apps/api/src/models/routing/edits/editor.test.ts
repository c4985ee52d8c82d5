import { expect, test } from 'vitest';
import { JsonDocument } from '../../../platform/http/json-document.js';
import { parseInput } from '../../../platform/http/validation.js';
import { editList } from './edit.js';
import { withEdits } from './editor.js';

const set = (field, value) => ({ op: 'set', field, value });
const remove = (field) => ({ op: 'remove', field });
const rewrite = (field, pattern, replacement) => ({ op: 'rewrite', field, pattern, replacement });

const textAfter = (text, ...edits) => withEdits(JsonDocument.parse(text), editList.parse(edits)).text;
const after = (value, ...edits) => JSON.parse(textAfter(JSON.stringify(value), ...edits));

test.each([
  [{ a: 1 }, set('a', null), { a: null }],
  [{ a: null }, set('a.b.c', [1]), { a: { b: { c: [1] } } }],
  [{ a: [{}, { b: 1 }, 'text'] }, set('a[*].b', 2), { a: [{ b: 2 }, { b: 2 }, 'text'] }],
  [{ a: [1, 2] }, set('a[1]', 3), { a: [1, 3] }],
  [{}, set('a["b.c"]', ''), { a: { 'b.c': '' } }],
  [{ a: { b: 1, c: 2 } }, remove('a.b'), { a: { c: 2 } }],
  [{ a: [[{ b: 1 }], [{ b: 2, c: 3 }]] }, remove('a[*][*].b'), { a: [[{}], [{ c: 3 }]] }],
  [{ a: [1, 2, 3] }, remove('a[0]'), { a: [2, 3] }],
  [{ a: 'é1 🙂22' }, rewrite('a', '(\\d)(\\d)?', '<$2$1$$>'), { a: 'é<1$> 🙂<22$>' }],
  [{ a: 'x\ny' }, rewrite('a', '^', '"\\'), { a: '"\\x\ny' }],
  [{ a: '🙂' }, rewrite('a', 'x*', '-'), { a: '-🙂-' }],
  [{ a: [{ x: 'x', n: 1 }], b: 'x' }, rewrite('a', 'x|1', 'y'), { a: [{ x: 'y', n: 1 }], b: 'x' }],
  [{ a: [{ role: 'developer' }] }, rewrite('a[*].role', 'developer', 'system'), { a: [{ role: 'system' }] }],
])('%j after %j', (payload, edit, expected) => {
  expect(after(payload, edit)).toEqual(expected);
});

test('an edit that finds nothing to change leaves every byte, and makes nothing on its way', () => {
  const text = '{ "a": [1], "b": "text", "c": null }';
  const edits = [
    set('x.y[*].z', 1),
    set('a[3]', 1),
    set('b.c', 1),
    set('b', 'text'),
    remove('c.d'),
    rewrite('b', 'q', ''),
  ];
  expect(textAfter(text, ...edits)).toBe(text);
});

test('edits are made in order, and each item gets a value of its own', () => {
  expect(after({ a: [{}, {}] }, set('a[*].b', { c: 1 }), remove('a[0].b.c'))).toEqual({
    a: [{ b: {} }, { b: { c: 1 } }],
  });
});

test('numbers, escapes and the order of keys stay as they were written, beside an edit too', () => {
  const members = '"2":18446744073709551615,"1":1.10,"s":"\\u00e9\\\\","e":[{},[],true,-1e400]';
  expect(textAfter(`{"a":{${members}, "x" : 1}}`, remove('a.x'))).toBe(`{"a":{${members}}}`);
});

test('__proto__ is a name like any other', () => {
  const value = JSON.parse('{"__proto__":{"x":1}}');
  expect(textAfter('{"b":{"__proto__":1}}', set('__proto__.polluted', value), remove('b.__proto__'))).toBe(
    '{"b":{},"__proto__":{"polluted":{"__proto__":{"x":1}}}}',
  );
  expect({}.polluted).toBeUndefined();
});

test("a rewrite of a whole list spares the protocol's words, media and signed reasoning", () => {
  const spared = [
    { type: 'image', source: { data: 'a'.repeat(400) } },
    { type: 'thinking', thinking: 'a', signature: 'a' },
  ];
  const turn = (text) => ({ role: 'assistant', content: [...spared, { type: 'text', text }] });
  expect(after({ messages: [turn('a')] }, rewrite('messages', 'a', 'b'))).toEqual({ messages: [turn('b')] });
});

test.each([
  [{ a: 'x'.repeat(2000) }, rewrite('a', 'x', 'y'.repeat(1000)), 'add more than 1048576 characters'],
  [{ a: 'x'.repeat(2000) }, rewrite('a', 'x+', '$0'.repeat(2000)), 'add more than 1048576 characters'],
  [{ a: Array(2000).fill({}) }, set('a[*].b', 'y'.repeat(1000)), 'add more than 1048576 characters'],
  [{ a: 'x'.repeat(100_001) }, rewrite('a', 'x', ''), 'replace more than 100000 matches'],
])('a request is refused when its edits pass a limit (%#)', (payload, edit, message) => {
  expect(() => after(payload, edit)).toThrow(message);
});

test.each([
  [[set('model', 'x')], "[0].field: model cannot be edited, because Keel sets it to the target's model"],
  [[remove('["Stream"]')], '[0].field: stream cannot be edited'],
  [[remove('stream_options')], 'stream_options cannot be edited'],
  [[set('stream_options.include_usage', false)], 'stream_options.include_usage cannot be edited'],
  ...['a..b', '.a', '[0]', 'a[', 'a.*', 'a[0]b', '/a b'].map((field) => [[remove(field)], 'expected a path']),
  [[remove(`a${'.a'.repeat(16)}`)], 'more than 16 levels'],
  [[{ op: 'set', field: 'a' }], '[0].value: is required'],
  [[set('a', 'x'.repeat(70_000))], '[0].value: is larger than'],
  [[set('a', 2 ** 60)], '[0].value: is too large to record exactly'],
  [[{ op: 'add', field: 'a' }], 'set, remove or rewrite'],
  [[rewrite('a', '(?=x)', '')], '[0].pattern: is not an RE2 pattern'],
  [[rewrite('a', '(x)', '$2')], '[0].replacement: uses $2'],
  [[rewrite('a', 'x', '${name}')], 'write $$'],
  [[{ ...remove('a'), protocols: ['openai'] }], '[0].protocols[0]'],
  [Array(33).fill(remove('a')), 'at most 32 edits'],
  [Array(9).fill(rewrite('a', 'x', '')), 'at most 8 rewrites'],
])('edits that could never work are refused by name (%#)', (edits, message) => {
  expect(() => parseInput(editList, edits)).toThrow(message);
});
