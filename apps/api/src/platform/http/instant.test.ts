import { expect, test } from 'vitest';
import { instant } from './instant.js';

test.each([
  '2026-05-01T07:30:00Z',
  '2026-05-01 07:30:00Z',
  '2026-05-01t07:30:00.000z',
  ' 2026-05-01 7:30 UTC ',
  '2026-05-01 07:30:00+00',
  '2026-05-01 09:30:00 +0200',
  '2026-05-01 02:00-05:30',
  new URLSearchParams('from=2026-05-01T09:30:00+02:00').get('from'),
])('%j is read as the moment that it names', (text) => {
  expect(instant.parse(text).toISOString()).toBe('2026-05-01T07:30:00.000Z');
});

test.each([
  ['2026-05-01 09:30', 'has no time zone'],
  ['2026-05-01T09:30:00', 'has no time zone'],
  ['2026-05-01 09:30 PM', 'expected a time such as'],
  ['2026-05-01 09:30 CST', 'expected a time such as'],
  ['2026-02-30 09:30Z', 'expected a time such as'],
  ['01/05/2026', 'expected a time such as'],
])('%j is refused: %s', (text, cause) => {
  expect(instant.safeParse(text).error.issues[0].message).toContain(cause);
});
