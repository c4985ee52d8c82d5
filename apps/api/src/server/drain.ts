import type { Socket } from 'node:net';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { log } from '../platform/log.js';
import type { Platform } from '../platform/platform.js';

/** How long the calls that were cut get to be settled and to tell their callers. */
const SETTLING_MS = 5000;
const IDLE_CHECK_MS = 50;

/** Makes the function that takes no more work, and waits for what is under way: calls, jobs and their settlements. */
export function drainOf(app: NestFastifyApplication, platform: Platform): () => Promise<void> {
  const sockets = new Set<Socket>();
  app.getHttpServer().on('connection', (socket: Socket) => {
    sockets.add(socket);
    socket.once('close', () => sockets.delete(socket));
  });
  return () => drain(app, platform, sockets);
}

async function drain(app: NestFastifyApplication, platform: Platform, sockets: Set<Socket>): Promise<void> {
  const { settings, shutdown, background } = platform;
  const server = app.getHttpServer();
  const patience = settings.KEEL_SHUTDOWN_SECONDS * 1000;
  shutdown.begun = true;
  const closeIdle = () => {
    server.closeIdleConnections();
    // Node does not count one that has never been used, which `fetch` opens in place of a stream that it has left.
    for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
  };
  const timers = [
    // Node closes only the connections that are idle now, and would keep the others alive after their reply.
    setInterval(closeIdle, IDLE_CHECK_MS),
    setTimeout(() => {
      log.warn('KEEL_SHUTDOWN_SECONDS have passed; cutting the calls that are still open');
      shutdown.cutShort();
    }, patience),
    setTimeout(() => server.closeAllConnections(), patience + SETTLING_MS),
  ];
  try {
    await Promise.all([app.close(), background.close()]);
    await shutdown.idle();
  } finally {
    timers.forEach(clearTimeout);
  }
}
