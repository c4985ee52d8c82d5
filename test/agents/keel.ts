// Keel at the address that the docs name, which is free in a new namespace, behind a relay that notes each reply.
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { afterAll, beforeAll, beforeEach } from 'vitest';
import { startKeel, temporaryFolder } from '../support/processes.js';
import { signIn } from '../support/project.js';
import { requireIsolation } from './launch.js';

function relayTo(url, replies) {
  return createServer((asked, response) => {
    const { method, headers } = asked;
    const onward = request(url + asked.url, { method, headers, agent: false }, (reply) => {
      replies.push({ method, path: asked.url, status: reply.statusCode, headers: reply.headers });
      pipeline(reply, response.writeHead(reply.statusCode, reply.headers), () => {});
    });
    pipeline(asked, onward, (error) => error && response.destroy());
  }).listen(4000, '127.0.0.1');
}

/**
 * Runs Keel for the tests of one file. `replies` are those that agents have had in the current test.
 *
 * @param env more settings, given the folder that holds every task
 */
export function useKeel(env = () => ({})) {
  let folder, server, relay;
  const keel = {
    owner: undefined,
    replies: [],
    /** The folders for one run of an agent, and the path of a file for it to read. */
    newPlace() {
      const root = mkdtempSync(join(folder, 'task-'));
      const [home, tmp, cwd] = ['home', 'tmp', 'work'].map((name) => join(root, name));
      for (const path of [home, tmp, cwd]) mkdirSync(path);
      const file = join(cwd, 'notes.txt');
      return { home, tmp, cwd, file, prompt: `Read ${file} and explain it.` };
    },
  };
  beforeAll(async () => {
    requireIsolation();
    folder = temporaryFolder();
    server = await startKeel({ KEEL_DATA_DIR: join(folder, 'keel'), ...env(folder) });
    await once((relay = relayTo(server.url, keel.replies)), 'listening');
    keel.owner = await signIn(server.url);
  });
  beforeEach(() => void keel.replies.splice(0));
  afterAll(async () => {
    relay?.close().closeAllConnections();
    await server?.stop();
    if (folder) rmSync(folder, { recursive: true });
  });
  return keel;
}
