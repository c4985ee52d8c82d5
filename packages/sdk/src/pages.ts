export interface Page<Item> {
  items: Item[];
  next_cursor?: string | null;
}

/** Await it for the first page, or `for await` it for every item of every page. */
export type Paged<First extends Page<unknown>> = Promise<First> & AsyncIterable<First['items'][number]>;

export function paged<First extends Page<unknown>>(
  fetchPage: (position: { cursor?: string }) => Promise<First>,
): Paged<First> {
  const first = fetchPage({});
  return Object.assign(first, {
    async *[Symbol.asyncIterator]() {
      for (let page = await first; ; page = await fetchPage({ cursor: page.next_cursor })) {
        yield* page.items;
        if (!page.next_cursor) return;
      }
    },
  });
}
