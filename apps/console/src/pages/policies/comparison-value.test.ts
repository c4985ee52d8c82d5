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
])('for %s %s, %s is %j, and is shown so again', (field, op, text, value) => {
  expect(readValue({ field, op }, text)).toEqual(value);
  expect(valueText({ field, op }, value)).toBe(text);
});
