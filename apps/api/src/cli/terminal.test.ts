import { expect, test } from 'vitest';
import { dollars, shellWord } from './terminal.js';

test('money is shown exactly, with at least its cents', () => {
  expect([0, 1, 210, 12_500_000, 1_234_567_891, -30_000].map(dollars)).toEqual([
    '$0.00',
    '$0.000001',
    '$0.00021',
    '$12.50',
    '$1234.567891',
    '-$0.03',
  ]);
});

test('a file name stays one word of a printed command', () => {
  expect(['audit/bundle.json', "Q1's $(files)"].map(shellWord)).toEqual([
    'audit/bundle.json',
    `'Q1'\\''s $(files)'`,
  ]);
});
