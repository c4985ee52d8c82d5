import { afterEach, expect, test, vi } from 'vitest';
import { compactIdAt, newCompactId, newId } from './ids.js';

afterEach(() => vi.useRealTimers());

const timeOf = (id) => parseInt(id.replaceAll('-', '').slice(0, 12), 16);

test('an id is a version 7 UUID of the present time, with random bits of its own', () => {
  const before = Date.now();
  const ids = Array.from({ length: 3000 }, newId);

  expect(
    ids.filter((id) => !/^[\da-f]{8}-[\da-f]{4}-7[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/.test(id)),
  ).toEqual([]);
  expect(timeOf(ids[0])).toBeGreaterThanOrEqual(before);
  expect(timeOf(ids.at(-1))).toBeLessThanOrEqual(Date.now());
  expect(new Set(ids.map((id) => id.slice(-17))).size).toBe(ids.length);
});

test('ids keep their order when the clock stands still for more than 4,096 of them, or steps back', () => {
  vi.useFakeTimers();
  const ids = Array.from({ length: 10_000 }, newCompactId);
  vi.setSystemTime(Date.now() - 60_000);
  ids.push(newCompactId(), newCompactId());

  expect(ids.filter((id, index) => id.length !== 32 || id <= ids[index - 1])).toEqual([]);
});

test('an id for a given time carries exactly that time', () => {
  const time = new Date('2001-02-03T04:05:06.007Z');

  expect(timeOf(compactIdAt(time))).toBe(time.getTime());
  expect(compactIdAt(time)).not.toBe(compactIdAt(time));
});
