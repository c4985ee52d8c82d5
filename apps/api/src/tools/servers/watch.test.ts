import { setImmediate as nextTurn } from 'node:timers/promises';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { PATIENCE_MS, Watch } from './watch.js';

const INTERVAL_MS = 60_000;

beforeEach(() => void vi.useFakeTimers({ toFake: ['Date', 'setTimeout', 'clearTimeout'] }));
afterEach(() => void vi.useRealTimers());

/** A watch whose comparisons end when the test says. */
function watched() {
  const begun: ((worked: boolean) => void)[] = [];
  const watch = new Watch(() => new Promise((resolve) => begun.push(resolve)), INTERVAL_MS);
  const end = (worked = true) => {
    begun.at(-1)?.(worked);
    return nextTurn();
  };
  return { watch, begun, end };
}

test('callers share one comparison, and then have nothing to wait for', async () => {
  const { watch, begun, end } = watched();
  const waiting = [watch.upToDate(), watch.upToDate()];
  expect(waiting).toEqual([expect.any(Promise), expect.any(Promise)]);
  await end();
  expect(watch.upToDate()).toBeUndefined();
  expect(begun).toHaveLength(1);
});

test('a caller who comes after a notice waits for a list that was read after it', async () => {
  const { watch, begun, end } = watched();
  void watch.upToDate();
  watch.reading();
  watch.notice();
  const done = vi.fn();
  void watch.upToDate()?.then(done);
  await end();
  expect([begun.length, done.mock.calls.length]).toEqual([2, 0]);
  await end();
  expect(done).toHaveBeenCalled();
});

test("the notice of a comparison's own connection brings no second one", async () => {
  const { watch, begun, end } = watched();
  void watch.upToDate();
  watch.notice();
  watch.reading();
  await end();
  vi.advanceTimersByTime(INTERVAL_MS / 2);
  expect(begun).toHaveLength(1);
});

test('a server that announces a change at every list is read once a second', async () => {
  const { watch, begun, end } = watched();
  void watch.upToDate();
  for (let elapsed = 0; elapsed < 3000; elapsed += 100) {
    watch.notice();
    await end();
    vi.advanceTimersByTime(100);
  }
  expect(begun).toHaveLength(4);
});

test('nobody waits for a server that has had its time, or has just failed', async () => {
  const { watch, begun, end } = watched();
  void watch.upToDate();
  vi.advanceTimersByTime(PATIENCE_MS);
  expect(watch.upToDate()).toBeUndefined();
  await end(false);
  expect([watch.upToDate(), begun.length]).toEqual([undefined, 1]);
  vi.advanceTimersByTime(PATIENCE_MS);
  void watch.upToDate();
  expect(begun).toHaveLength(2);
});

test('a server in use is compared again before its last comparison is stale', async () => {
  const { watch, begun, end } = watched();
  void watch.upToDate();
  await end();
  watch.renew();
  expect(begun).toHaveLength(1);
  vi.advanceTimersByTime(INTERVAL_MS);
  watch.renew();
  expect([watch.upToDate(), begun.length]).toEqual([undefined, 2]);
});
