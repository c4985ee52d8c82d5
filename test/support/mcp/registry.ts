import { succeeded } from '../client.js';
import { sql } from '../database.js';

export const callTool = ({ client }, slug, tool, args = {}) =>
  client.post(`/v1/mcp/servers/${slug}/tools/${tool}:call`, { arguments: args });

export const decideOn = ({ client }, server_ref, tool_name, args = {}) =>
  succeeded(client.post('/v1/mcp/decide', { server_ref, tool_name, arguments: args }));

/** The routes of one MCP server. Each gives the reply's body, or its items. */
export function registered({ admin }, slug) {
  const path = `/v1/mcp/servers/${slug}`;
  const items = async (list) => (await succeeded(admin.get(`${path}/${list}`))).items;
  return {
    path,
    get: () => succeeded(admin.get(path)),
    patch: (fields) => succeeded(admin.patch(path, fields)),
    refresh: () => succeeded(admin.post(`${path}/refresh`)),
    accept: (...changes) =>
      succeeded(admin.post(`${path}/changes/accept`, { digests: changes.map(({ digest }) => digest) })),
    tools: () => items('tools'),
    prompts: () => items('prompts'),
    changes: () => items('changes'),
    statuses: async () =>
      Object.fromEntries((await items('tools')).map(({ name, status }) => [name, status])),
  };
}

/** A project's chain entries about one type of resource, in order. */
export const chainOf = ({ id }, type = 'mcp_server') =>
  sql('SELECT * FROM chain_entries WHERE project_id = $1 AND resource_type = $2 ORDER BY sequence_number', [
    id,
    type,
  ]);
