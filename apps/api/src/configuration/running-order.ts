interface Named {
  name: string;
}

const placeIn = (list: Named[], { name }: Named) => list.findIndex((each) => each.name === name);
const among = (list: Named[]) => (item: Named) => placeIn(list, item) !== -1;

/**
 * Puts the wanted policies in their order, and disturbs the rest as little as it can: old ones swap places
 * among themselves, and a new one goes just before the next that is wanted.
 */
export function inWantedOrder<Item extends Named>(all: Item[], wanted: Named[], old: Named[]): Item[] {
  const inOrder = wanted.flatMap((each) => all[placeIn(all, each)] ?? []);
  const queue = inOrder.filter(among(old));
  const ordered = all.filter(among(old)).map((each) => (inOrder.includes(each) && queue.shift()) || each);
  let next = ordered.length;
  for (const each of inOrder.toReversed()) {
    if (ordered.includes(each)) next = ordered.indexOf(each);
    else ordered.splice(next, 0, each);
  }
  return ordered;
}

/** The places, from 1, of what is new or has swapped. To make way for a new one, or to close a gap, is no move. */
export function movesBetween(before: Named[], after: Named[]) {
  const [was, now] = [before.filter(among(after)), after.filter(among(before))];
  return after.flatMap((each, index) => {
    if (was[now.indexOf(each)]?.name === each.name) return [];
    return { name: each.name, before: placeIn(before, each) + 1 || undefined, after: index + 1 };
  });
}
