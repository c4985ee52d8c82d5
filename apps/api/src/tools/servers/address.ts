// Where a server is, with the credentials for it. The two are sealed as one, so that no edit of a row can part them.
import { unescape } from 'node:querystring';
import type { McpServer } from '../../platform/database/generated/client.js';
import { invalidRequest } from '../../platform/errors.js';
import type { Vault } from '../../platform/secrets/vault.js';
import { secretsOfRemote } from '../upstreams/secrets.js';
import type { Address, Upstream } from '../upstreams/upstream.js';
import type { ServerPatch } from './server.schemas.js';

const MASK = '***';

const sealingContext = ({ project_id, id }: Pick<McpServer, 'project_id' | 'id'>) =>
  `mcp_server:${project_id}:${id}`;

const hasLogin = ({ username, password }: URL) => username !== '' || password !== '';

function shownUrl(text: string): string {
  const url = new URL(text);
  const [login, query] = [hasLogin(url) ? `${MASK}@` : '', url.search && `?${MASK}`];
  const secrets = secretsOfRemote(url.origin + url.pathname, {});
  const path = url.pathname.split('/').map((part) => (part && secrets.includes(part) ? MASK : part));
  return `${url.protocol}//${login}${url.host}${path.join('/')}${query}`;
}

function urlFrom(given: string, stored: string | undefined): string {
  if (stored !== undefined && given === shownUrl(stored)) return stored;
  const url = new URL(given);
  if (url.username === MASK || url.search === `?${MASK}` || url.pathname.split('/').includes(MASK))
    throw invalidRequest('upstream_url', `holds ${MASK} in place of a secret. Give the whole URL.`);
  url.hash = '';
  return url.href;
}

/** The address that a request gives, or makes of the stored one. Throws a 400 if that is none, or two. */
export function addressFrom(given: ServerPatch, stored?: Address): Address {
  const remote = stored && 'url' in stored ? stored : undefined;
  const kept = stored && 'local' in stored && given.upstream_url === undefined ? stored.local : undefined;
  const local = given.local ?? kept;
  if (local !== undefined) {
    const stray = (['upstream_url', 'headers', 'transport'] as const).find((field) => given[field] != null);
    if (stray) throw invalidRequest(stray, 'is not a setting of a local server');
    return { local };
  }

  const url = given.upstream_url === undefined ? remote?.url : urlFrom(given.upstream_url, remote?.url);
  if (url === undefined) throw invalidRequest('upstream_url', 'is required, unless local is given');
  const headers = given.headers ?? remote?.headers ?? {};
  if (!given.headers && url !== remote?.url && Object.keys(headers).length > 0) {
    throw invalidRequest(
      'headers',
      'is required with a new upstream_url, since the stored ones are never sent to another address. For none, give {}.',
    );
  }
  if (hasLogin(new URL(url)) && 'authorization' in headers)
    throw invalidRequest('headers.authorization', 'cannot be given with a user or password in upstream_url');
  const asked = given.transport === undefined ? remote?.transport : given.transport;
  return asked ? { url, headers, transport: asked === 'sse' ? asked : 'streamable-http' } : { url, headers };
}

/** A row's columns for an address. */
export function addressColumns(vault: Vault, server: Pick<McpServer, 'project_id' | 'id'>, address: Address) {
  const sealed_address = vault.seal(JSON.stringify(address), sealingContext(server));
  if ('local' in address)
    return { sealed_address, local: address.local, upstream_url: null, header_names: [], transport: null };
  return {
    sealed_address,
    local: null,
    upstream_url: shownUrl(address.url),
    header_names: Object.keys(address.headers),
    transport: address.transport?.replace('-', '_') ?? null,
  };
}

/** The address as it was given, secrets included. */
export function openAddress(vault: Vault, server: McpServer): Address {
  return JSON.parse(vault.open(server.sealed_address, sealingContext(server)).toString()) as Address;
}

/** A URL's user and password travel as a header, since `fetch` refuses them. */
function withLoginAsHeader(address: Address): Address {
  if ('local' in address) return address;
  const url = new URL(address.url);
  if (!hasLogin(url)) return address;
  const login = Buffer.from(`${unescape(url.username)}:${unescape(url.password)}`).toString('base64');
  url.username = url.password = '';
  return { ...address, url: url.href, headers: { ...address.headers, authorization: `Basic ${login}` } };
}

export function upstreamOf(vault: Vault, server: McpServer): Upstream {
  const address = withLoginAsHeader(openAddress(vault, server));
  return { projectId: server.project_id, slug: server.slug, address };
}
