export const serverHref = (slug: string) => `/tools/servers/${encodeURIComponent(slug)}`;

/** A server chooses the name, so it goes in the query, where a value such as `..` cannot change the path. */
export const toolHref = (slug: string, tool: string) =>
  `${serverHref(slug)}?${new URLSearchParams({ tool }).toString()}`;
