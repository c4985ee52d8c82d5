import fc from 'fast-check';
import { expect, test } from 'vitest';
import { spansOf, windowOf } from './window.js';

test('spans cover any window exactly, in few whole buckets', () => {
  const minutes = fc.integer({ min: 1, max: 200_000 });
  const coversExactly = fc.property(minutes, minutes, (start, length) => {
    const window = { from: new Date(start * 60_000), to: new Date((start + length) * 60_000) };
    let reached = window.from;
    let buckets = 0;
    for (const { grain, from, to } of spansOf(window)) {
      expect(from).toEqual(reached);
      expect([+from % (grain * 1000), +to % (grain * 1000)]).toEqual([0, 0]);
      buckets += (to - from) / (grain * 1000);
      reached = to;
    }
    expect(reached).toEqual(window.to);
    expect(buckets).toBeLessThanOrEqual(length / 1440 + 2 * (23 + 59));
  });
  fc.assert(coversExactly, { seed: 1 });
});

test('a window that ends now includes this very instant', () => {
  expect(windowOf({}, new Date('2026-05-02T10:00:00Z'))).toEqual({
    key: '24h',
    from: new Date('2026-05-01T10:01:00Z'),
    to: new Date('2026-05-02T10:01:00Z'),
  });
});
