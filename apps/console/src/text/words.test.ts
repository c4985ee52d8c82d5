import { expect, test } from 'vitest';
import { revealed } from './words.js';

test.each(['202e', '200f', '61c', '200b', '200d', 'ad', '1b', 'd', '3164', 'fe01', 'e0041', 'e0100'])(
  'shows the hidden character %s',
  (code) => {
    expect(revealed(`a${String.fromCodePoint(parseInt(code, 16))}b`)).toBe(`a\\u{${code}}b`);
  },
);

test('leaves line ends, emoji and Persian as they are, but not a message spelt in joiners', () => {
  const plain = 'a\tb\r\nc\n\u2764\ufe0f \u{1f469}\u200d\u{1f4bb} \u0645\u06cc\u200c\u0631\u0648\u0645';
  expect(revealed(plain)).toBe(plain);
  expect(revealed('é\u200d\u200c')).toBe('é\\u{200d}\\u{200c}');
});
