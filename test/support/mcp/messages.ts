// Messages written out, for what an official client would never send.

const MODERN = '2026-07-28';
export const ACCEPT = { accept: 'application/json, text/event-stream' };

/** A request and its headers, as an era wants them. */
export function rpc(era, method, params = {}, { id = 1, capabilities = {}, meta = {} } = {}) {
  if (era === 'legacy') return [{ jsonrpc: '2.0', id, method, params: { ...params, _meta: meta } }, ACCEPT];
  const _meta = {
    'io.modelcontextprotocol/protocolVersion': MODERN,
    'io.modelcontextprotocol/clientCapabilities': capabilities,
    ...meta,
  };
  const name = params.name ?? params.uri;
  const headers = {
    ...ACCEPT,
    'mcp-protocol-version': MODERN,
    'mcp-method': method,
    ...(name && { 'mcp-name': name }),
  };
  return [{ jsonrpc: '2.0', id, method, params: { ...params, _meta } }, headers];
}

export const INITIALIZE = {
  protocolVersion: '2025-11-25',
  capabilities: {},
  clientInfo: { name: 'test', version: '1' },
};

/** The headers of a new legacy session. */
export async function beginSession(caller, path = '/mcp') {
  const { headers } = await caller.post(path, ...rpc('legacy', 'initialize', INITIALIZE));
  return { ...ACCEPT, 'mcp-session-id': headers.get('mcp-session-id') };
}

/** An open stream of notices, of either era. `ended` gives all that it carried. */
export async function openStream(era, caller) {
  const response = await (era === 'legacy'
    ? caller.fetch('GET', '/mcp', undefined, await beginSession(caller))
    : caller.fetch(
        'POST',
        '/mcp',
        ...rpc(era, 'subscriptions/listen', { notifications: { toolsListChanged: true } }),
      ));
  return { status: response.status, ended: response.text() };
}
