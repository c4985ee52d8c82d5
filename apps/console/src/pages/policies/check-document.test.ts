import { expect, test } from 'vitest';
import { checkDocument } from './check-document.js';

const marked = (text) => {
  const { from, to, message } = checkDocument(text).mistake;
  return [text.slice(from, to), message];
};

test('marks the very value that is wrong', () => {
  const [place, message] = marked('{"rules": [{"if": {"all": []}, "action": "denny"}]}');
  expect(place).toBe('"denny"');
  expect(message).toMatch(/^rules\[0\]\.action: .*"deny"/);
});

test('marks the rule that lacks a member', () => {
  expect(marked('{"rules": [{"action": "deny"}]}')[0]).toBe('{"action": "deny"}');
});

test.each([
  ['{\n"rules": [] "name": "a"}', 'Line 2 is not valid JSON: comma expected.'],
  ['{"rules": [],}', 'Line 1 is not valid JSON: property name expected.'],
  ['', 'Line 1 is not valid JSON: value expected.'],
])('names the line of the broken JSON %j', (text, message) => {
  expect(marked(text)[1]).toBe(message);
});
