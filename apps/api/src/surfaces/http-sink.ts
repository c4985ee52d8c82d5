import { once } from 'node:events';
import type { FastifyReply } from 'fastify';
import type { Reply, ReplySink } from '../executions/governed-call.js';

export function jsonReply(status: number, body: object): Reply {
  return { status, headers: { 'content-type': 'application/json' }, body: Buffer.from(JSON.stringify(body)) };
}

/** Writes to the socket directly, so that the bytes hashed into a closure are the bytes sent. */
export function httpSink(reply: FastifyReply): ReplySink {
  const { raw } = reply;
  const leaving = new AbortController();
  if (raw.destroyed) leaving.abort();
  else raw.once('close', () => raw.writableFinished || leaving.abort());
  return {
    gone: leaving.signal,
    send({ status, headers, body }) {
      reply.hijack();
      raw.writeHead(status, { ...headers, 'content-length': body.length });
      raw.end(body);
    },
    startStream(status, headers) {
      reply.hijack();
      raw
        .writeHead(status, { ...headers, 'cache-control': 'no-cache', 'x-accel-buffering': 'no' })
        .flushHeaders();
    },
    write: (bytes, signal) => (raw.write(bytes) ? undefined : once(raw, 'drain', { signal }).then(() => {})),
    endStream: (last) => void raw.end(last),
  };
}
