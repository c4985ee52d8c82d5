import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';

/** Binds a port and lets it go. Rejects if it is taken; port 0 finds a free one. */
export async function probePort(host: string, port: number): Promise<number> {
  const server = createServer().listen(port, host);
  await once(server, 'listening');
  const bound = (server.address() as AddressInfo).port;
  await once(server.close(), 'close');
  return bound;
}
