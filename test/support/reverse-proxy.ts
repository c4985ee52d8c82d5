import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';

/**
 * A reverse proxy that serves `replicas` under /keel, with that path stripped, and nothing else. The caller adds the
 * replicas' URLs, since they must first be told the proxy's.
 *
 * @param pick which replica gets a path
 * @param added headers for every request
 */
export async function openReverseProxy(pick = (_path) => 0, added = {}) {
  const [replicas, strays] = [[], []];
  const server = createServer((request, response) => {
    const [matched, rest] = /^\/keel([/?].*)?$/.exec(request.url) ?? [];
    if (!matched) return void (strays.push(request.url) && response.writeHead(404).end());
    const [method, headers] = [request.method, { ...request.headers, ...added }];
    const upstream = forward(replicas[pick(rest)] + (rest ?? '/'), { method, headers }, (reply) => {
      response.writeHead(reply.statusCode, reply.headers).flushHeaders();
      reply.pipe(response);
    });
    request.pipe(upstream.on('error', () => response.destroy()));
    response.on('close', () => upstream.destroy());
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const close = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${server.address().port}/keel`, replicas, strays, close };
}
