import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { KeelClient } from '#sdk';
import type { Installation } from '../../server/first-start.js';
import { startServer } from '../../server/server.js';
import { untilStopped } from '../serve.js';
import { showcase } from './showcase.js';
import { tour } from './tour.js';

async function clientsOf(baseUrl: string, made: Installation, password: string) {
  const client = (apiKey: string) => new KeelClient({ baseUrl, apiKey, projectId: made.projectId });
  const { access_token } = await client('').request('post', '/v1/auth/login', {
    body: { email: made.email, password },
  });
  return { owner: client(access_token), application: client(made.clientKey) };
}

const invitation = (url: string, { email }: Installation, password: string) => `
The console is at ${url}

  E-mail:    ${email}
  Password:  ${password}

Made-up agents keep calling through it. Ctrl-C stops the demo and deletes its data.`;

/** The main job on a throwaway server or, with `serve`, the console on one. */
export async function demo({ serve }: { serve?: true }): Promise<void> {
  console.log(
    'Keel demo: the real server on a temporary database. The provider is a local STAND-IN, so no key is needed.',
  );
  const folder = mkdtempSync(join(tmpdir(), 'keel-demo-'));
  const dataDir = join(folder, 'data');
  const password = randomBytes(15).toString('base64url');
  const server = await startServer({
    KEEL_DATA_DIR: dataDir,
    KEEL_PORT: '0',
    KEEL_OWNER_PASSWORD: password,
    KEEL_ALLOW_PRIVATE_HOSTS: '127.0.0.1',
    KEEL_LOG_LEVEL: 'warn',
  });
  try {
    const { url, installation: made } = server;
    if (!made) throw new Error('The temporary database was not empty.');
    const stopped = serve && untilStopped();
    const { owner, application } = await clientsOf(url, made, password);
    const onReady = () => console.log(invitation(url, made, password));
    if (stopped) await showcase(owner, application, made, { onReady, stopped });
    else await tour(owner, application, made.projectId, folder);
  } finally {
    await server.close();
    rmSync(serve ? folder : dataDir, { recursive: true });
  }
}
