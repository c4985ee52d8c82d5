import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { startEmbeddedPostgres } from '../../dist/apps/api/src/platform/database/embedded-postgres.js';
import { Client } from './client.js';
import { OWNER, startKeel, temporaryFolder } from './processes.js';

/** One Postgres and one server for the whole run. Tests keep apart by each making a project. */
export default async function setup({ provide }) {
  const folder = (process.env.TMPDIR = temporaryFolder());
  const postgres = await startEmbeddedPostgres(temporaryFolder());
  const env = { DATABASE_URL: postgres.url, KEEL_MASTER_KEY: randomBytes(32).toString('base64') };
  const server = await startKeel(env);
  const { body } = await new Client(server.url).post('/v1/auth/login', OWNER);
  provide('keel', { url: server.url, ownerToken: body.access_token, env });

  return async () => {
    const { stderr } = await server.stop();
    await postgres.stop();
    rmSync(folder, { recursive: true });
    const errors = stderr.split('\n').filter((line) => line !== '' && !/^\{"level":[1-4]0,/.test(line));
    if (errors.length > 0) throw new Error(`The server logged errors:\n${errors.slice(0, 20).join('\n')}`);
  };
}
