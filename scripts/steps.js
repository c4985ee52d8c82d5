// Build steps that run only when their inputs have changed. Uses no dependency: it runs before the install.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const NOT_AN_INPUT = /^(node_modules|dist)$|\.test\.tsx?$/;

export function filesUnder(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .filter((name) => !NOT_AN_INPUT.test(name))
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

/** A hash of the names and contents of every file under `paths`. */
export function digestOf(paths) {
  const hash = createHash('sha256');
  for (const file of paths.filter((path) => existsSync(path)).flatMap(filesUnder)) {
    hash.update(file).update(readFileSync(file));
  }
  return hash.digest('hex');
}

/** Runs `work` unless `stamp` shows that it has already run on these very inputs. */
export async function step(stamp, inputs, work) {
  const digest = digestOf(inputs);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  await work();
  mkdirSync(dirname(stamp), { recursive: true });
  writeFileSync(stamp, digest);
}

/** Runs a Node script, and stops with its exit code if it fails. Its output goes to stderr. */
export function node(script, ...args) {
  const { status } = spawnSync(process.execPath, [script, ...args], {
    stdio: ['ignore', 2, 2],
    env: { ...process.env, CHECKPOINT_DISABLE: '1' }, // Prisma's update check
  });
  if (status !== 0) process.exit(status ?? 1);
}

/** Installs what the lock file names, unless that is already in place. */
export function installDependencies() {
  return step('node_modules/.keel-installed', ['package-lock.json'], () => {
    console.error('Installing dependencies…');
    node(
      process.env.npm_execpath,
      'ci',
      '--include=dev',
      '--ignore-scripts',
      '--no-audit',
      '--no-fund',
      '--loglevel=error',
    );
  });
}
