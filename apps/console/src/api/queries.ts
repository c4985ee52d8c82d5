import { useInfiniteQuery, useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import type { PathFor, ReplyOf, RouteOptions } from '#sdk';
import { useWorkspace } from './workspace.js';

interface Reading<Data> {
  enabled?: boolean;
  /** Read again whenever the project's chain grows. */
  live?: boolean;
  /** Read again every second while this holds. */
  pollWhile?: (data: Data) => boolean;
}

/** One GET route of the current project, typed by the OpenAPI document. */
export function useGet<Path extends PathFor<'get'>>(
  path: Path,
  options: RouteOptions<'get', Path> = {},
  { enabled, live, pollWhile }: Reading<ReplyOf<'get', Path>> = {},
) {
  const { keel, project } = useWorkspace();
  return useQuery<ReplyOf<'get', Path>>({
    queryKey: [project.id, path, options],
    queryFn: ({ signal }) => keel.request('get', path, { ...options, signal }),
    enabled,
    meta: { live },
    refetchInterval: ({ state }) => (state.data !== undefined && pollWhile?.(state.data) ? 1000 : false),
  });
}

interface Page<Item> {
  items: Item[];
  next_cursor: string | null;
}
type ItemOf<Path extends PathFor<'get'>> = ReplyOf<'get', Path> extends Page<infer Item> ? Item : never;

/** A list route that has a cursor. Its data is every item read so far. */
export function usePages<Path extends PathFor<'get'>>(
  path: Path,
  options: RouteOptions<'get', Path> = {},
  { enabled, live, pollWhile }: Reading<ItemOf<Path>[]> = {},
) {
  const { keel, project } = useWorkspace();
  return useInfiniteQuery({
    queryKey: [project.id, path, options, 'pages'],
    async queryFn({ pageParam: cursor, signal }) {
      const call = { ...options, signal, query: Object.assign({}, options.query, { cursor }) };
      return (await keel.request('get', path, call)) as Page<ItemOf<Path>>;
    },
    initialPageParam: undefined as string | undefined,
    getNextPageParam: (page) => page.next_cursor,
    select: ({ pages }) => pages.flatMap(({ items }) => items),
    enabled,
    meta: { live },
    refetchInterval: ({ state }) => (pollWhile?.(state.data?.pages[0]?.items ?? []) ? 1000 : false),
  });
}

/** Something that the user asks for. Whatever is on screen is read again after it, even if it failed. */
export function useAction<Result, Input = void>(run: (input: Input) => Promise<Result>) {
  const queries = useQueryClient();
  return useMutation({
    mutationFn: run,
    onSettled: () => void queries.invalidateQueries(),
    // Inputs and results may hold secrets.
    gcTime: 0,
  });
}
