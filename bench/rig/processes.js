import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const MICROSECONDS_PER_TICK = 10_000;

export const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Starts Node with no environment but `env`, and resolves once it prints something that matches `ready`. */
export async function startNode(args, { env = {}, ready }) {
  const child = spawn(process.execPath, args, {
    env: { PATH: process.env.PATH, NODE_ENV: 'production', ...env },
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });
  const kill = () => child.kill('SIGKILL');
  process.prependOnceListener('exit', kill);
  const ended = once(child, 'exit').finally(() => process.off('exit', kill));
  let output = '';
  const match = await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text) => {
        const found = ready.exec((output = (output + text).slice(-10_000)));
        if (found) resolve(found);
      });
    }
    void ended.then(() => reject(new Error(`${args.join(' ')} ended:\n${output}`)));
  });
  return {
    match,
    pid: child.pid,
    /** Sends a message, and gives the answer. */
    async ask(message) {
      child.send(message);
      return (await once(child, 'message'))[0];
    },
    async stop() {
      child.kill();
      await ended;
    },
  };
}

/** The processor time that a process and its descendants have used, in microseconds. */
export function cpuMicros(pid, { descendants = false } = {}) {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
    const [user, system, endedUser, endedSystem] = fields.slice(11, 15).map(Number);
    if (!descendants) return (user + system) * MICROSECONDS_PER_TICK;
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
    const own = (user + system + endedUser + endedSystem) * MICROSECONDS_PER_TICK;
    return children.reduce((sum, child) => sum + cpuMicros(child), own);
  } catch (error) {
    // A child may end between being listed and being read.
    if (error.code === 'ENOENT' || error.code === 'ESRCH') return 0;
    throw error;
  }
}

/** Whether `condition` came true within the time. */
export async function until(condition, seconds) {
  const deadline = performance.now() + seconds * 1000;
  while (!(await condition())) {
    if (performance.now() > deadline) return false;
    await sleep(100);
  }
  return true;
}
