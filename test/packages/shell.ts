import { execFile } from 'node:child_process';
import { rmSync } from 'node:fs';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';
import { temporaryFolder } from '../support/processes.js';

/** npm's own settings are kept, so that its registry is found. Nothing that would lead to a real Keel or provider is. */
export const CLEAN_ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(KEEL_|npm_config_local_prefix|DATABASE_URL|REDIS_URL|OTEL_|NODE_PATH)|_(API_KEY|BASE_URL)$/.test(
          name,
        ),
    ),
  ),
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_prefer_offline: 'true',
};

/** An empty folder outside the checkout, removed when the test ends. */
export function emptyFolder() {
  const folder = temporaryFolder();
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs a script that must succeed, with `args` as $1 and so on, and gives what it printed. */
export async function bash(script, { cwd, env = {}, args = [] }) {
  const running = promisify(execFile)('bash', ['-euo', 'pipefail', '-c', script, 'bash', ...args], {
    cwd,
    env: { ...CLEAN_ENV, ...env },
  });
  running.child.stdin.end();
  const { stdout } = await running.catch(({ stdout, stderr }) =>
    Promise.reject(new Error(`A script failed:\n${stdout}\n${stderr}`)),
  );
  return stdout;
}
