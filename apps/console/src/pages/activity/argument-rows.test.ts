import { expect, test } from 'vitest';
import { argumentRows } from './argument-rows.js';

test('gives each nested value its path, and keeps what is empty', () => {
  expect(argumentRows({ edits: [{ text: 'a\nb' }, []], note: null, 'edits.0.text': {} })).toEqual([
    { path: 'edits.0.text', value: 'a\nb' },
    { path: 'edits.1', value: [] },
    { path: 'note', value: null },
    { path: '"edits.0.text"', value: {} },
  ]);
});

test('keeps an argument of very many parts whole, and still opens the others', () => {
  const ids = Array.from({ length: 100_000 }, (_, index) => index);
  expect(argumentRows({ ids, to: { name: 'a' } })).toEqual([
    { path: 'ids', value: ids },
    { path: 'to.name', value: 'a' },
  ]);
});
