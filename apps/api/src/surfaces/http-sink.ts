import type { ServerResponse } from 'node:http';
import type { FastifyReply } from 'fastify';
import type { Reply, ReplySink } from '../calls/reply.js';
import { Stop, Stopped, type StopSignal } from '../platform/stop.js';

export function jsonReply(status: number, body: object): Reply {
  return { status, headers: { 'content-type': 'application/json' }, body: Buffer.from(JSON.stringify(body)) };
}

function drained(response: ServerResponse, signal: StopSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const withdraw = signal.whenStopped(() => reject(new Stopped()));
    const goOn = () => {
      response.off('drain', goOn).off('close', goOn);
      withdraw();
      resolve();
    };
    response.on('drain', goOn).on('close', goOn);
  });
}

/** Writes to the socket directly, so that the bytes hashed into a closure are the bytes sent. */
export function httpSink(reply: FastifyReply): ReplySink {
  const { raw } = reply;
  const leaving = new Stop();
  if (raw.destroyed) leaving.stop();
  else raw.on('close', () => raw.writableFinished || leaving.stop());
  return {
    gone: leaving,
    send({ status, headers, body }) {
      reply.hijack();
      raw.writeHead(status, {
        'x-keel-request-id': reply.request.id,
        ...headers,
        'content-length': body.length,
      });
      raw.end(body);
    },
    startStream(status, headers) {
      reply.hijack();
      raw
        .writeHead(status, { ...headers, 'cache-control': 'no-cache', 'x-accel-buffering': 'no' })
        .flushHeaders();
    },
    write: (bytes, signal) => (raw.write(bytes) || leaving.stopped ? undefined : drained(raw, signal)),
    endStream: (last) => void raw.end(last),
  };
}
