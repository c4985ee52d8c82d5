import { expect, test } from 'vitest';
import { similarityDigest } from './similarity.js';

const asking = (content, ...turns) =>
  similarityDigest({ model: 'm', messages: [{ role: 'user', content }, ...turns] });
const toolRound = (id, path) => [
  {
    role: 'assistant',
    tool_calls: [{ id, function: { name: 'read', arguments: JSON.stringify({ path }) } }],
  },
  { role: 'tool', tool_call_id: id, content: 'No such file.' },
];

test.each([
  ['Fix  the BUG\n', 'fix the bug'],
  ['At 2026-05-01T10:00:00.123Z it failed', 'At 2026-05-02T11:30:09Z it failed'],
  ['Run 0b6f1c2e-8a54-4d0e-9c1a-3f2b7d9e6a10', 'Run f47ac10b-58cc-4372-a567-0e02b2c3d479'],
])('%j is nearly the same as %j', (one, other) => {
  expect(asking(one)).toBe(asking(other));
});

test.each([
  ['Summarise ticket 1041', 'Summarise ticket 1042'],
  ['Fix the bug', 'Find the bug'],
])('%j is not the same as %j', (one, other) => {
  expect(asking(one)).not.toBe(asking(other));
});

test('a conversation that repeats a tool call is a loop, and one that tries something new is not', () => {
  const once = asking('Go', ...toolRound('1', 'a'));

  expect(asking('Go', ...toolRound('1', 'a'), ...toolRound('2', 'a'))).toBe(once);
  expect(asking('Go', ...toolRound('1', 'a'), ...toolRound('2', 'b'))).not.toBe(once);
});
