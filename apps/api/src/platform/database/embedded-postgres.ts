import { spawn, spawnSync, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import {
  chownSync,
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { storedSecret } from '../data-dir.js';
import { StartupError, describeError } from '../errors.js';
import { log } from '../log.js';
import { probePort } from '../ports.js';
import { installPostgresBinaries } from './postgres-binaries.js';

const NOBODY = 65_534;
const USER = 'keel';
/** How long a Postgres left by a killed server gets to finish stopping. */
const TAKEOVER_WAIT_MS = 5000;
const RELAUNCH_PAUSE_MS = 250;

/** Runs Postgres, and stops it when our end of its stdin closes: at `stop`, or however this process dies. */
const WATCHDOG = 'exec 3<&0; "$@" & p=$!; (read _ <&3; kill -INT $p) & wait $p';

export interface EmbeddedPostgres {
  url: string;
  stop(): Promise<void>;
}

interface Launched extends EmbeddedPostgres {
  exited: Promise<unknown>;
}

const asRoot = process.getuid?.() === 0;

/** Starts a Postgres program on `folder`, giving `start` the options and the path by which it finds that folder. */
function within<Started>(
  folder: string,
  stdio: ('pipe' | number)[],
  start: (options: SpawnOptions, path: string) => Started,
): Started {
  const options = { cwd: '/', stdio, env: { PATH: process.env.PATH, LC_ALL: 'C', TZ: 'UTC' } };
  if (!asRoot) return start(options, folder);
  // The child gives up root, so it is handed the folder already open: it may lie in a private home.
  const opened = openSync(folder, 'r');
  try {
    const path = process.platform === 'linux' ? '/proc/self/fd/4' : folder;
    return start({ ...options, uid: NOBODY, gid: NOBODY, stdio: [...stdio, 'ignore', opened] }, path);
  } finally {
    closeSync(opened);
  }
}

function createCluster(bin: string, folder: string, password: string): void {
  const draft = `${folder}.new`;
  rmSync(draft, { recursive: true, force: true });
  mkdirSync(draft, { mode: 0o700 });
  writeFileSync(join(draft, 'password'), password);
  if (asRoot) for (const path of [draft, join(draft, 'password')]) chownSync(path, NOBODY, NOBODY);
  const flags = ['-U', USER, '-E', 'UTF8', '--locale=C', '-A', 'scram-sha-256'];
  const { status, stderr, error } = within(draft, ['pipe', 'pipe', 'pipe'], (options, path) =>
    spawnSync(join(bin, 'initdb'), ['-D', `${path}/data`, `--pwfile=${path}/password`, ...flags], options),
  );
  if (status !== 0) {
    const reason = describeError(error ?? stderr);
    throw new StartupError(
      `Cannot create the embedded Postgres (${reason}). Change KEEL_DATA_DIR, or set DATABASE_URL.`,
    );
  }
  renameSync(join(draft, 'data'), folder);
  rmSync(draft, { recursive: true });
}

async function answers(url: string): Promise<boolean> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 2000 }).on(
    'error',
    () => {},
  );
  try {
    await client.connect();
    await client.end();
    return true;
  } catch {
    return false;
  }
}

function connectionUrl(dataDir: string, port: number): string {
  const password = encodeURIComponent(storedSecret(join(dataDir, 'postgres.password')));
  return `postgres://${USER}:${password}@127.0.0.1:${port}/postgres`;
}

/** Undefined if Postgres exited before it was ready. */
async function launch(bin: string, dataDir: string, port: number): Promise<Launched | undefined> {
  const logFile = openSync(join(dataDir, 'postgres.log'), 'a', 0o600);
  const settings = [
    'fsync=on',
    'max_connections=300',
    'log_checkpoints=off',
    'log_min_error_statement=panic',
  ];
  const flags = [
    '-h',
    '127.0.0.1',
    '-p',
    String(port),
    '-k',
    '',
    ...settings.flatMap((each) => ['-c', each]),
  ];
  // Detached, so that Ctrl-C reaches the server alone, which drains before it stops Postgres.
  const child = within(join(dataDir, 'postgres'), ['pipe', logFile, logFile], (options, path) =>
    spawn('sh', ['-c', WATCHDOG, 'sh', join(bin, 'postgres'), '-D', path, ...flags], {
      ...options,
      detached: true,
    }),
  );
  closeSync(logFile);
  const exited = once(child, 'exit');
  const stop = async () => {
    child.stdin?.destroy();
    await exited;
  };
  const url = connectionUrl(dataDir, port);
  while (child.exitCode === null && child.signalCode === null) {
    if (await answers(url)) return { url, stop, exited };
    await sleep(20);
  }
  return undefined;
}

/** Starts Postgres again whenever it dies. On the same port, so that the pools find it there. */
function supervised(first: Launched, relaunch: () => Promise<Launched | undefined>): EmbeddedPostgres {
  const stopping = new AbortController();
  const stopped = once(stopping.signal, 'abort');
  const supervise = async () => {
    for (let postgres: Launched | undefined = first; ; postgres = await relaunch().catch(() => undefined)) {
      if (postgres) await Promise.race([postgres.exited, stopped]);
      else await sleep(RELAUNCH_PAUSE_MS);
      if (stopping.signal.aborted) return postgres?.stop();
      if (postgres) log.warn('the embedded Postgres has ended; starting it again (see postgres.log)');
    }
  };
  const supervision = supervise();
  const stop = () => {
    stopping.abort();
    return supervision;
  };
  return { url: first.url, stop };
}

/** Starts the Postgres that lives in `dataDir`, creating it on first use. */
export async function startEmbeddedPostgres(dataDir: string): Promise<EmbeddedPostgres> {
  const password = storedSecret(join(dataDir, 'postgres.password'));
  const bin = installPostgresBinaries(dataDir, asRoot);
  if (!existsSync(join(dataDir, 'postgres'))) createCluster(bin, join(dataDir, 'postgres'), password);

  const deadline = Date.now() + TAKEOVER_WAIT_MS;
  do {
    const port = await probePort('127.0.0.1', 0);
    const postgres = await launch(bin, dataDir, port);
    if (postgres) return supervised(postgres, () => launch(bin, dataDir, port));
    await sleep(RELAUNCH_PAUSE_MS);
  } while (Date.now() < deadline);

  const logPath = join(dataDir, 'postgres.log');
  throw new StartupError(
    readFileSync(logPath, 'utf8').slice(-500).includes('"postmaster.pid" already exists')
      ? `Another Keel is using ${dataDir}. Stop it, or give this one its own KEEL_DATA_DIR.`
      : `The embedded Postgres did not start. See ${logPath} for the reason, or set DATABASE_URL.`,
  );
}

/** For commands: joins the Postgres of the server that is using `dataDir`, or starts it if none is. */
export async function reachEmbeddedPostgres(dataDir: string): Promise<EmbeddedPostgres> {
  if (!existsSync(join(dataDir, 'postgres'))) {
    throw new StartupError(
      `${dataDir} holds no installation. Give this command the server's KEEL_DATA_DIR or DATABASE_URL.`,
    );
  }
  const pidFile = join(dataDir, 'postgres', 'postmaster.pid');
  const [, , , port] = existsSync(pidFile) ? readFileSync(pidFile, 'utf8').split('\n') : [];
  const url = port && connectionUrl(dataDir, Number(port));
  return url && (await answers(url))
    ? { url, stop: () => Promise.resolve() }
    : startEmbeddedPostgres(dataDir);
}
