import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { HashQueue, MAX_WAITING_HASHES } from './hash-queue.js';

test('runs one hash at a time, refuses what does not fit, and recovers from a failure', async () => {
  const queue = new HashQueue();
  let running = 0;
  const hash = async () => {
    const beside = running++;
    await setImmediate();
    running--;
    return beside;
  };
  const admitted = Array.from({ length: MAX_WAITING_HASHES }, () => queue.run(hash));
  await expect(queue.run(hash)).rejects.toMatchObject({ status: 503 });
  expect(new Set(await Promise.all(admitted))).toEqual(new Set([0]));
  await expect(queue.run(() => Promise.reject(new Error('broken')))).rejects.toThrow('broken');
  expect(await queue.run(hash)).toBe(0);
});
