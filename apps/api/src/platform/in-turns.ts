import { setImmediate } from 'node:timers/promises';

const TURN_MS = 10;

/** For working through a long list, which must leave the process free to serve calls meanwhile. */
export async function* inTurns<Item>(items: Iterable<Item>, turnMs = TURN_MS): AsyncGenerator<Item> {
  let began = performance.now();
  for (const item of items) {
    yield item;
    if (performance.now() - began < turnMs) continue;
    await setImmediate();
    began = performance.now();
  }
}
