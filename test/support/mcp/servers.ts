import { succeeded } from '../client.js';
import { startMcpUpstream } from './upstream.js';

/** Adds a running upstream to a project. `fields` are the rest of the request, such as `headers`. */
export const addMcpServer = (project, slug, upstream, fields = {}) =>
  succeeded(project.admin.post('/v1/mcp/servers', { slug, upstream_url: upstream.url, ...fields }));

/** Starts an upstream and adds it to a project, with the credential that it wants. */
export async function serveMcp(project, slug, options = {}, fields = {}) {
  const upstream = await startMcpUpstream(options);
  const { authorization } = options;
  await addMcpServer(project, slug, upstream, {
    ...(authorization && { headers: { authorization } }),
    ...fields,
  });
  return upstream;
}
