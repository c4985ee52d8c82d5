import { Injectable } from '@nestjs/common';
import type { CallKey } from '../identity/key.js';
import { RevocationWatch } from '../keys/revocation-watch.js';
import { Shutdown } from '../platform/shutdown.js';
import { Stop } from '../platform/stop.js';

/** Stops an attempt that runs out of time, loses its key or outlasts its server, and says which. */
export class Watch extends Stop {
  timedOut = false;
  revoked = false;

  constructor(private readonly shutdown: Shutdown) {
    super();
  }

  /** The server is stopping, and can wait no longer. */
  get overdue(): boolean {
    return this.shutdown.overdue;
  }
}

@Injectable()
export class Watches {
  constructor(
    private readonly shutdown: Shutdown,
    private readonly revocations: RevocationWatch,
  ) {}

  async over<Result>(
    key: CallKey,
    seconds: number,
    work: (watch: Watch) => Promise<Result>,
  ): Promise<Result> {
    const watch = new Watch(this.shutdown);
    const stopAs = (cause: 'timedOut' | 'revoked') => () => {
      watch[cause] = true;
      watch.stop();
    };
    const timer = setTimeout(stopAs('timedOut'), seconds * 1000);
    const withdrawals = [
      this.shutdown.whenOverdue(watch.stop),
      this.revocations.whenRevoked(key, stopAs('revoked')),
    ];
    try {
      return await work(watch);
    } finally {
      clearTimeout(timer);
      for (const withdraw of withdrawals) withdraw();
    }
  }
}
