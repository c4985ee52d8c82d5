import { NoAnswer } from '../upstream.js';
import type { LocalServer } from './local-servers.js';
import type { OutputLog } from './output-log.js';
import { ServerProcess } from './server-process.js';

/** No fault of the server's, so no reason to leave it alone for a while. */
export class NoRoom extends NoAnswer {
  constructor(limit: number) {
    const problem = `could not be started: all ${limit} local processes are busy; try again, or raise KEEL_MCP_MAX_PROCESSES`;
    super('rate_limited', problem, false);
  }
}

/** The processes of local servers. One counts against the limit until it has been reaped. */
export class Processes {
  private readonly running = new Set<ServerProcess>();
  private starting = 0;

  /** @param makeRoom has an idle process end, and resolves when it has. Gives undefined if none is idle. */
  constructor(
    private readonly limit: number,
    private readonly makeRoom: () => Promise<void> | undefined,
  ) {}

  /** Throws `NoAnswer`. */
  async start(server: LocalServer, output: OutputLog): Promise<ServerProcess> {
    while (this.running.size + this.starting >= this.limit) {
      const room = [...this.running].find((each) => each.isEnding)?.reaped ?? this.makeRoom();
      if (!room) throw new NoRoom(this.limit);
      await room;
    }
    this.starting++;
    try {
      const started = await ServerProcess.start(server, output);
      if (this.running.size === 0) process.once('exit', this.killAll);
      this.running.add(started);
      void started.reaped.then(() => {
        this.running.delete(started);
        if (this.running.size === 0) process.off('exit', this.killAll);
      });
      return started;
    } finally {
      this.starting--;
    }
  }

  async endAll(): Promise<void> {
    await Promise.all([...this.running].map((each) => each.end()));
  }

  /** For an exit that cannot wait. */
  private readonly killAll = (): void => {
    for (const each of this.running) each.signal('SIGKILL');
  };
}
