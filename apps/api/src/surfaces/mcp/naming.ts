// On `/mcp` a name or a URI says which server it belongs to. On a server's own endpoint it is left as it is.
import { isJsonObject, type JsonObject } from '#evidence';
import { prefixed, splitPrefixed } from '#policy';
import type { VisibleServer } from '../../tools/visibility.js';
import type { Endpoint } from './visit.js';

const SHARED_URI = /^keel:\/\/([^/]+)\/(.*)$/s;

export interface Located {
  slug: string;
  name: string;
}

export const shownName = (endpoint: Endpoint, slug: string, name: string) =>
  endpoint.kind === 'server' ? name : prefixed(slug, name);

/** The server's own URI follows unescaped, so that a template still expands. */
export const shownUri = (endpoint: Endpoint, slug: string, uri: string) =>
  endpoint.kind === 'all' ? `keel://${slug}/${uri}` : uri;

export const locateName = ({ slug }: Endpoint, name: string): Located | undefined =>
  slug === undefined ? splitPrefixed(name) : { slug, name };

/** @param visible lets a URI that names no server, as one in a tool's text does, mean the only one with resources */
export function locateUri(
  { slug }: Endpoint,
  uri: string,
  visible: VisibleServer[] = [],
): Located | undefined {
  if (slug !== undefined) return { slug, name: uri };
  const [, named, name] = SHARED_URI.exec(uri) ?? [];
  if (named && name) return { slug: named, name };
  const [only, another] = visible.filter(({ resources }) => resources);
  return only && !another ? { slug: only.server.slug, name: uri } : undefined;
}

/** A result in which every resource that is listed, linked to or embedded has the URI by which it can be read. */
export function withShownUris(endpoint: Endpoint, slug: string, result: JsonObject): JsonObject {
  if (endpoint.kind !== 'all') return result;
  const at =
    (key: string, change: (value: unknown) => unknown) =>
    (holder: unknown): unknown =>
      isJsonObject(holder) && key in holder ? { ...holder, [key]: change(holder[key]) } : holder;
  const each = (change: (value: unknown) => unknown) => (value: unknown) =>
    Array.isArray(value) ? value.map(change) : change(value);
  const uri = (value: unknown) => (typeof value === 'string' ? shownUri(endpoint, slug, value) : value);
  const resource = at('uri', uri);
  const content = at(
    'content',
    each((block) => {
      const type = isJsonObject(block) && block.type;
      return type === 'resource_link'
        ? resource(block)
        : type === 'resource'
          ? at('resource', resource)(block)
          : block;
    }),
  );
  return [
    content,
    at('messages', each(content)),
    at('contents', each(resource)),
    at('resources', each(resource)),
    at('resourceTemplates', each(at('uriTemplate', uri))),
  ].reduce<unknown>((changed, change) => change(changed), result) as JsonObject;
}
