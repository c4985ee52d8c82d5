import { expect, test } from 'vitest';
import { Copy, Room } from './room.js';

test('a copy ends where the room does, takes nothing after the gap, and gives all of its room back', () => {
  const room = new Room(2000);
  const copy = new Copy(room, 'text/plain');
  for (const [letter, length] of [
    ['a', 1000],
    ['b', 1000],
    ['c', 10],
  ])
    copy.add(Buffer.alloc(length, letter));
  expect([copy.bytes.toString(), copy.size, copy.cut]).toEqual(['a'.repeat(1000), 2010, true]);

  copy.release();
  expect([room.take(2000), room.take(1)]).toEqual([true, false]);
});
