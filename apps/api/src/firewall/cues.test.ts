import { expect, test } from 'vitest';
import { CHUNK, Cues } from './cues.js';

function startsIn(text) {
  const cues = new Cues();
  for (const start of ['ignore', 'sk-', '000']) cues.add(start, start);
  const found = [];
  cues.some(text, (start, at) => void found.push([start, at]));
  return found;
}

test.each([
  ['ignore', 'IGNORE'],
  ['sk-', 'sk-'],
  ['000', '4111'],
])('finds %s once at the start of a word, and never inside one, wherever a chunk ends', (start, word) => {
  for (const edge of [4, CHUNK, 2 * CHUNK]) {
    for (let at = edge - 4; at <= edge + 4; at++) {
      // The low byte of the last two is a letter's.
      for (const filler of [' ', '\u4e61', '\ud861'])
        expect(startsIn(filler.repeat(at) + word)).toEqual([[start, at]]);
      expect(startsIn('a'.repeat(at + 1) + word)).toEqual([]);
    }
  }
});

test('finds nothing of a longer text that it read before', () => {
  expect(startsIn('and ignore')).toEqual([['ignore', 4]]);
  expect(startsIn('and ig')).toEqual([]);
});
