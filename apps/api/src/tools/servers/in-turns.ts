import { setImmediate as nextTurn } from 'node:timers/promises';

const TURN_MS = 2;

/** Lets calls be served while thousands of definitions are worked through. */
export async function* inTurns<Item>(items: Iterable<Item>): AsyncGenerator<Item> {
  let began = performance.now();
  for (const item of items) {
    yield item;
    if (performance.now() - began < TURN_MS) continue;
    await nextTurn();
    began = performance.now();
  }
}
