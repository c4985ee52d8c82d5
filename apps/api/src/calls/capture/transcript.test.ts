import { expect, test } from 'vitest';
import { MAX_PART_CHARACTERS, Seen, bounded, historyMarks, partMarks } from './transcript.js';

const KEY = Buffer.alloc(32);
const user = (text) => ({ role: 'user', type: 'text', text });
const model = (text) => ({ role: 'assistant', type: 'text', text });
const call = (text) => ({ role: 'assistant', type: 'tool_call', tool: 'run', text });
const result = (text) => ({ role: 'tool', type: 'tool_result', text });

/** What each call of a session shows of its request. */
function played(...calls) {
  const seen = new Seen();
  return calls.map(([asked, ...answered]) => {
    const marks = partMarks(KEY, { asked, answered });
    const shown = seen.newIn(asked, marks);
    seen.add(marks);
    return shown.map(({ text }) => text);
  });
}

test('leaves out history that a client has trimmed, reordered inside or partly dropped', () => {
  const shown = played(
    [[user('Go.')], model('Fine.\n'), call('{"a": 1, "b": 2}')],
    [[user('Go.'), model('Fine.'), call('{"b":2,"a":1}'), result('Done.')], model('More?')],
    [[model('More?'), user('No.')]],
  );
  expect(shown).toEqual([['Go.'], ['Done.'], ['No.']]);
});

test("shows a sub-agent's result although another agent had the same", () => {
  const shown = played(
    [[user('Go.'), call('1'), result('OK')]],
    [[user('Help.')], call('2'), call('3')],
    [[user('Help.'), call('2'), call('3'), result('OK'), result('Failed')]],
  );
  expect(shown.at(-1)).toEqual(['OK', 'Failed']);
});

test('finds an earlier call in a history, past calls that were not captured and results that were cleared', () => {
  const marksOf = (asked, ...answered) => historyMarks(String, { asked, answered });
  const { final } = marksOf([user('Go.'), call('1'), result('Long.')], call('2'));
  const later = [user('Go.'), call('1'), result('[cleared]'), call('2'), result('b'), call('3'), result('c')];
  expect(marksOf(later).earlier).toContain(final);
  expect(marksOf(later.with(0, user('Stop.'))).earlier).not.toContain(final);
});

test('keeps the newest parts of a long request, and says that it left some out', () => {
  const asked = Array.from({ length: 100 }, (_, index) => user(`${index} `.padEnd(MAX_PART_CHARACTERS + 1)));
  const kept = bounded({ asked, answered: [] }).asked;
  expect(kept).toHaveLength(31);
  expect([kept[0], kept.at(-1)]).toMatchObject([
    { type: 'other', cut: true },
    { text: expect.stringMatching(/^99 /), cut: true },
  ]);
});
