// Addresses that people type into an MCP client, and that are nearly one of Keel's endpoints.

const SLASH_AFTER_MCP = /^(\/mcp(?:\/[^/?]+)*)\/(?=\?|$)/;
const MEANT_FOR_MCP = /^\/mcp\/|^(\/api)?(\/v1)?\/mcp(\/search)?\/?$|\/sse\/?$/i;
const MCP_ENDPOINTS =
  'MCP is served over streamable HTTP at /mcp (every server), /mcp/search and /mcp/servers/<slug> (one server).';

/** The URL by which a request is routed. */
export const withoutSlashAfterMcp = (url: string) => url.replace(SLASH_AFTER_MCP, '$1');

export function noSuchRoute(method: string, url: string): string {
  const [path = ''] = url.split('?');
  const problem = `No such route: ${method} ${path}`;
  return MEANT_FOR_MCP.test(path) || (method === 'POST' && path === '/')
    ? `${problem}. ${MCP_ENDPOINTS}`
    : problem;
}
