import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { networkInterfaces } from 'node:os';
import { dirname } from 'node:path';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { connectTools, followDocs } from './set-up.js';

export function requireIsolation() {
  const interfaces = Object.keys(networkInterfaces());
  if (interfaces.join() !== 'lo')
    throw new Error(
      `Agents run only where loopback is the only network, not with ${interfaces}. Use npm run test:agents.`,
    );
}

/** Runs an agent to its end, with no environment but its set-up. Gives `{ code, stdout, stderr }`. */
export async function runAgent(
  agent,
  { home, tmp, cwd, key, prompt, flags = [], root = '', withTools = false },
) {
  requireIsolation();
  const setUp = followDocs(agent.name, home, root) + (withTools ? connectTools(agent) : '');
  const PATH = `${dirname(process.execPath)}:/usr/bin:/bin`;
  const child = spawn(
    'sh',
    [
      '-c',
      `${setUp}exec "$@"`,
      'sh',
      process.execPath,
      ...agent.command(prompt),
      ...flags,
      ...(withTools ? agent.allowTools : []),
    ],
    {
      cwd,
      env: { PATH, HOME: home, TMPDIR: tmp, KEEL_API_KEY: key, ...agent.quiet(home) },
      stdio: ['ignore', 'pipe', 'pipe'],
      // Each agent starts processes of its own. As a group, they can all be ended if it hangs.
      detached: true,
    },
  );
  onTestFinished(() => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGKILL');
  });
  const [stdout, stderr, [code]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'exit'),
  ]);
  return { code, stdout, stderr };
}
