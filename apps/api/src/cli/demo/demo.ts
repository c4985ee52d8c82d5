import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startServer } from '../../server/server.js';
import { tour } from './tour.js';

/** The main job, on a throwaway server. */
export async function demo(): Promise<void> {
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
    if (server.installation) await tour(server.url, server.installation, password, folder);
  } finally {
    await server.close();
    rmSync(dataDir, { recursive: true });
  }
}
