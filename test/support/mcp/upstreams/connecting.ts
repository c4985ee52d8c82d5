import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { SSEServerTransport } from '@modelcontextprotocol/sdk/server/sse.js';
import { onTestFinished } from 'vitest';
import { Outbound } from '../../../../apps/api/src/platform/outbound/outbound.js';
import { readSettings } from '../../../../apps/api/src/platform/settings.js';
import { Shutdown } from '../../../../apps/api/src/platform/shutdown.js';
import { Stop } from '../../../../apps/api/src/platform/stop.js';
import { Upstreams } from '../../../../apps/api/src/tools/upstreams/upstreams.js';
import { ROOT } from '../../processes.js';
import { textOf } from '../clients.js';
import { legacyServer } from './sdk-servers.js';

export const STDIO_SERVER = join(import.meta.dirname, 'stdio-server.js');

/** An entry of the operator's file for a script. */
export const script = (...args) => ({ command: process.execPath, args });

export const referenceServer = (name, ...args) =>
  script(join(ROOT, `node_modules/@modelcontextprotocol/server-${name}/dist/index.js`), ...args);

/** `Upstreams` as the server makes it, with short ways to use one server. */
export function openUpstreams({ local = {}, env = {}, ...options } = {}) {
  const outbound = new Outbound(readSettings({ KEEL_ALLOW_PRIVATE_HOSTS: '127.0.0.1', ...env }));
  const localServers = new Map(
    Object.entries(local).map(([name, entry]) => [name, { name, args: [], env: {}, cwd: ROOT, ...entry }]),
  );
  const upstreams = new Upstreams(outbound, new Shutdown(), { localServers, maxProcesses: 8, ...options });
  return {
    upstreams,
    /** @param where an address, or the name of a local server */
    at(where, projectId = 'first') {
      const address = typeof where === 'string' ? { local: where } : { headers: {}, ...where };
      const upstream = { projectId, slug: address.local ?? 'remote', address };
      const request = (method, params = {}, terms = {}) =>
        upstreams.request(upstream, method, params, { stop: new Stop(), ...terms });
      const call = (name, args = {}, terms = {}) => request('tools/call', { name, arguments: args }, terms);
      const notices = [];
      upstreams.onNotice((from, notice) => from.address === address && notices.push(notice));
      return {
        request,
        call,
        notices,
        text: async (...args) => textOf((await call(...args)).result),
        describe: () => upstreams.describe(upstream, new Stop()),
        watch: (uri) => upstreams.watchResource(upstream, uri),
        release: () => upstreams.release(upstream),
      };
    },
    async close() {
      await upstreams.onApplicationShutdown();
      await outbound.close();
    },
  };
}

export function startUpstreams(options = {}) {
  const opened = openUpstreams(options);
  onTestFinished(opened.close);
  return opened;
}

export async function openHttp(listener, port = 0) {
  const server = createServer(listener).listen(port, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}/mcp`,
    close: () => void server.close().closeAllConnections(),
  };
}

export async function startHttp(listener, port = 0) {
  const server = await openHttp(listener, port);
  onTestFinished(server.close);
  return server;
}

/** A server that has only the SSE transport. */
export function sseListener() {
  const sessions = new Map();
  return async (request, response) => {
    const session = sessions.get(new URL(request.url, 'http://host').searchParams.get('sessionId'));
    if (session) return session.handlePostMessage(request, response);
    if (request.method !== 'GET') return response.writeHead(405).end();
    const transport = new SSEServerTransport('/messages', response);
    sessions.set(transport.sessionId, transport);
    await (await legacyServer()).connect(transport);
  };
}

export function isRunning(pid) {
  try {
    return process.kill(Number(pid), 0);
  } catch {
    return false;
  }
}

/** The pids that stdio-server.js has written to its `STARTS`. */
export const startsIn = (file) => (existsSync(file) ? readFileSync(file, 'utf8').trim().split('\n') : []);
