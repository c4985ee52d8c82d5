import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import type { Readable, Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '../../../platform/errors.js';
import { NoAnswer } from '../upstream.js';
import { within } from '../waiting.js';
import type { LocalServer } from './local-servers.js';
import type { OutputLog } from './output-log.js';

/** How long a process gets after its input closes, and again after SIGTERM. */
const GRACE_MS = 1000;
const POLL_MS = 20;
/** How long to read on after it has exited, if a child of its own holds its output open. */
const LAST_OUTPUT_MS = 250;
const HAS_GROUPS = process.platform !== 'win32';

/** A local server's process. It leads a process group, so that whatever it starts ends with it. */
export class ServerProcess {
  readonly stdin: Writable;
  readonly stdout: Readable;
  /** How it ended, in words that complete "The MCP server …". Resolves once its output has been read. */
  readonly exited: Promise<string>;
  /** Resolves once it and its children have gone. */
  readonly reaped: Promise<void>;
  isEnding = false;
  private beginEnding!: () => void;

  private constructor(
    private readonly child: ChildProcessWithoutNullStreams,
    private readonly output: OutputLog,
  ) {
    this.stdin = child.stdin;
    this.stdout = child.stdout;
    // A failed write is reported to its writer, and a failed read is followed by the exit.
    for (const emitter of [child, child.stdin, child.stdout, child.stderr])
      emitter.on('error', () => undefined);
    output.follow(child.stderr);
    const closed = new Promise((resolve) => child.once('close', resolve));
    this.exited = new Promise<string>((resolve) =>
      child.once('exit', (code, signal) =>
        resolve(signal ? `was ended by ${signal}` : `exited with code ${code}`),
      ),
    ).then(async (how) => {
      await within(LAST_OUTPUT_MS, closed);
      return `${how}; Keel's log has what it printed`;
    });
    const asked = new Promise<void>((resolve) => (this.beginEnding = resolve));
    this.reaped = Promise.race([asked, this.exited]).then(() => this.reap());
  }

  /** Throws `NoAnswer`. */
  static async start(server: LocalServer, output: OutputLog): Promise<ServerProcess> {
    const { command, args, cwd } = server;
    // PATH, HOME and a few more that say nothing of Keel.
    const { getDefaultEnvironment } = await import('@modelcontextprotocol/client/stdio');
    const env = { ...getDefaultEnvironment(), ...server.env };
    try {
      const child = spawn(command, args, { cwd, env, detached: HAS_GROUPS, windowsHide: true });
      await once(child, 'spawn');
      return new ServerProcess(child, output);
    } catch (error) {
      const problem = `could not be started: ${whyNotStarted(server, errorCode(error))}`;
      throw new NoAnswer('unreachable', `${problem}; check KEEL_MCP_SERVERS_FILE`, false);
    }
  }

  get hasExited(): boolean {
    return this.child.exitCode !== null || this.child.signalCode !== null;
  }

  /** Logs a line that it printed. */
  note(line: string): void {
    this.output.write(line);
  }

  end(): Promise<void> {
    this.isEnding = true;
    this.beginEnding();
    return this.reaped;
  }

  /** Gives whether any process was there to be signalled. */
  signal(signal: NodeJS.Signals | 0): boolean {
    const { pid } = this.child;
    try {
      return HAS_GROUPS && pid ? process.kill(-pid, signal) : this.child.kill(signal);
    } catch {
      return false;
    }
  }

  private async reap(): Promise<void> {
    this.stdin.end();
    await within(GRACE_MS, this.exited);
    let isAlive = this.signal('SIGTERM');
    for (let waited = 0; isAlive && waited < GRACE_MS; waited += POLL_MS) {
      await sleep(POLL_MS);
      isAlive = this.signal(0);
    }
    if (isAlive) this.signal('SIGKILL');
    await within(GRACE_MS, this.exited);
    for (const stream of [this.stdin, this.stdout, this.child.stderr]) stream.destroy();
  }
}

function whyNotStarted({ command, cwd }: LocalServer, code = 'unknown error'): string {
  if (!existsSync(cwd)) return 'its "cwd" does not exist';
  if (code === 'EACCES') return 'its command may not be run (EACCES)';
  if (code !== 'ENOENT') return `its command failed (${code})`;
  return /\s/.test(command)
    ? 'its command was not found, and arguments belong in "args"'
    : `its command, ${command}, was not found`;
}
