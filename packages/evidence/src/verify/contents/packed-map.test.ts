import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PackedMap } from './packed-map.js';

test('keeps notes as a plain map would, while they grow, move between pages and retire', () => {
  const blank = () => ({ visits: 0, text: '' });
  const packed = new PackedMap(blank);
  const plain = new Map();
  const size = fc.oneof(
    { arbitrary: fc.nat(60), weight: 2000 },
    { arbitrary: fc.constant(600_000), weight: 1 },
  );
  for (const [id, length] of fc.sample(fc.tuple(fc.nat(2000), size), {
    seed: 5,
    numRuns: 20_000,
    unbiased: true,
  })) {
    const key = `permit ${id}`;
    if (length === 0) {
      packed.retire(key);
      plain.delete(key);
      continue;
    }
    if (!plain.has(key)) plain.set(key, blank());
    for (const note of [packed.open(key), plain.get(key)])
      Object.assign(note, { visits: note.visits + 1, text: 'é'.repeat(length) });
  }
  expect(Object.fromEntries(packed)).toEqual(Object.fromEntries(plain));
});
