import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { reachEmbeddedPostgres } from '../../dist/apps/api/src/platform/database/embedded-postgres.js';
import { cpuMicros, fromRoot, startNode } from './processes.js';

const OWNER = { email: 'owner@example.test', password: 'a long benchmark password' };

/** `keel serve` as a user runs it: its own embedded Postgres, with fsync on, in a temporary folder. */
export class Installation {
  dataDir = mkdtempSync(join(tmpdir(), 'keel-bench-'));
  #masterKey = randomBytes(32).toString('base64');
  #token;
  #deleteData = () => rmSync(this.dataDir, { recursive: true, force: true, maxRetries: 5 });
  /** The server that runs Postgres. */
  server;

  static async start() {
    const installation = new Installation();
    process.once('exit', installation.#deleteData);
    await installation.start();
    installation.#token = (await installation.api('POST', '/v1/auth/login', OWNER)).access_token;
    return installation;
  }

  async start() {
    this.server = await this.#serve({ KEEL_DATA_DIR: this.dataDir });
    await this.api('GET', '/readyz');
  }

  startReplica() {
    return this.withPostgres((url) => this.#serve({ DATABASE_URL: url }));
  }

  /** Has the system forget its cached copy of the database's files. Postgres must have stopped. */
  dropFileCache() {
    const forget = ['dd', 'if={}', 'iflag=nocache', 'count=0', 'status=none'];
    execFileSync('find', [join(this.dataDir, 'postgres'), '-type', 'f', '-exec', ...forget, ';']);
  }

  /** Stops the server, and deletes its data. */
  async stop() {
    await this.server.stop();
    process.off('exit', this.#deleteData);
    this.#deleteData();
  }

  /** A request as the owner. It throws unless it succeeds. */
  async api(method, path, body, projectId) {
    const response = await fetch(this.server.url + path, {
      method,
      headers: {
        authorization: `Bearer ${this.#token}`,
        ...(projectId && { 'x-keel-project-id': projectId }),
      },
      body: body && JSON.stringify(body),
    });
    if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${await response.text()}`);
    return response.json();
  }

  /** Runs `work` with the URL of Postgres, which is started for it if no server is running. */
  async withPostgres(work) {
    const postgres = await reachEmbeddedPostgres(this.dataDir);
    return work(postgres.url).finally(postgres.stop);
  }

  /** The rows of a query as the superuser. */
  sql(text, values) {
    return this.withPostgres(async (url) => {
      const client = new pg.Client(url);
      await client.connect();
      return (await client.query(text, values).finally(() => client.end())).rows;
    });
  }

  /** The processor time used so far, in microseconds. */
  cpu() {
    const postmaster = parseInt(readFileSync(join(this.dataDir, 'postgres', 'postmaster.pid'), 'utf8'));
    return { server: cpuMicros(this.server.pid), postgres: cpuMicros(postmaster, { descendants: true }) };
  }

  async #serve(env) {
    const probe = ['--expose-gc', '--import', fromRoot('bench/rig/probe.js')];
    const server = await startNode([...probe, fromRoot('dist/apps/api/src/cli/main.js'), 'serve'], {
      ready: /listening on (\S+)\n/,
      env: {
        KEEL_PORT: '0',
        KEEL_OWNER_EMAIL: OWNER.email,
        KEEL_OWNER_PASSWORD: OWNER.password,
        KEEL_MASTER_KEY: this.#masterKey,
        KEEL_ALLOW_PRIVATE_HOSTS: '127.0.0.1',
        ...env,
      },
    });
    return { ...server, url: server.match[1] };
  }
}
