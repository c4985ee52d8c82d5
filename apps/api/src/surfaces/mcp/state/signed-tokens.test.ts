import { randomBytes } from 'node:crypto';
import { expect, onTestFinished, test, vi } from 'vitest';
import { SignedTokens } from './signed-tokens.js';

const key = randomBytes(32);
const tokens = new SignedTokens<object>(key, 1000);

test('a token is read wherever the key and the binding are the same, until it expires', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const token = tokens.write({ a: 1 }, 'mine');
  vi.advanceTimersByTime(999);
  expect(new SignedTokens(key, 1000).read(token, 'mine')).toEqual({ a: 1 });
  expect(tokens.read(token, 'yours')).toBeUndefined();
  expect(new SignedTokens(randomBytes(32), 1000).read(token, 'mine')).toBeUndefined();
  vi.advanceTimersByTime(1);
  expect(tokens.read(token, 'mine')).toBeUndefined();
});

test('no token with a character changed, dropped or added is read', () => {
  const token = tokens.write({ a: 1 }, 'mine');
  const altered = Array.from(token).flatMap((char, at) =>
    ['', char === 'A' ? 'B' : 'A', `${char}é`].map((put) => token.slice(0, at) + put + token.slice(at + 1)),
  );
  expect(altered.filter((each) => tokens.read(each, 'mine'))).toEqual([]);
});
