import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished } from 'vitest';
import { probePort } from '../../dist/apps/api/src/platform/ports.js';
import { eventually } from './evidence.js';
import { temporaryFolder } from './processes.js';

/** A Redis for the current test, which keeps nothing on disk. */
export async function startRedis(port = undefined) {
  port ??= await probePort('127.0.0.1', 0);
  const redis = spawn('redis-server', ['--bind', '127.0.0.1', '--port', String(port), '--save', ''], {
    cwd: temporaryFolder(),
  });
  await once(redis, 'spawn');
  onTestFinished(() => void redis.kill('SIGKILL'));
  let output = '';
  redis.stdout.on('data', (text) => (output += text));
  await eventually(() => expect(output).toContain('Ready to accept connections'));
  return { redis, port, url: `redis://127.0.0.1:${port}` };
}
