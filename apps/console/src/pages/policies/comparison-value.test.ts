import { expect, test } from 'vitest';
import { readValue, valueText } from './comparison-value.js';

test.each([
  ['subject.id', 'eq', '42', '42'],
  ['subject.id', 'in', '42, ada', ['42', 'ada']],
  ['subject.id', 'len_gt', '3', 3],
  ['context.seats', 'eq', '5', 5],
  ['context.seats', 'eq', '"5"', '5'],
  ['context.seats', 'starts_with', '5', '5'],
  ['context.name', 'in', '["a, b"]', ['a, b']],
  ['context.name', 'eq', '" a"', ' a'],
  ['context.name', 'eq', '""', ''],
  ['model', 'exists', 'false', false],
  ['model', 'matches_model', 'gpt-4o', 'gpt-4o'],
  ['model', 'matches_model', 'gpt-4o, claude-*', ['gpt-4o', 'claude-*']],
  ['arguments.path', 'within_folder', '/srv/a', '/srv/a'],
  ['arguments.path', 'within_folder', '/srv/a, /tmp', ['/srv/a', '/tmp']],
  ['arguments.path', 'within_folder', '"/srv/a, b"', '/srv/a, b'],
])('for %s %s, %s is %j, and is shown so again', (field, op, text, value) => {
  expect(readValue({ field, op }, text)).toEqual(value);
  expect(valueText({ field, op }, value)).toBe(text);
});

test('digits stay text for an argument that its tool takes as text', () => {
  const test = { field: 'arguments.account', op: 'in', isText: true };
  expect(readValue(test, '42, 43')).toEqual(['42', '43']);
  expect(readValue({ ...test, op: 'len_gt' }, '42')).toBe(42);
});
