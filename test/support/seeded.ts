import { hash } from 'node:crypto';

/** How many times the usual number of inputs a fuzz tries. */
export const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 1);

/** Choices that are the same on every run. `FUZZ_SEED` picks another series. */
export function seeded(name) {
  let drawn = 0;
  const below = (limit) =>
    hash('sha256', `${process.env.FUZZ_SEED ?? ''}:${name}:${drawn++}`, 'buffer').readUInt32BE() % limit;
  return { below, oneIn: (odds) => below(odds) === 0, pick: (items) => items[below(items.length)] };
}
