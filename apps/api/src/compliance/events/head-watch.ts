import { EventEmitter } from 'node:events';
import { Injectable } from '@nestjs/common';
import { Background } from '../../platform/background.js';
import { Database } from '../../platform/database/database.js';

const POLL_PAUSE_MS = 200;

/**
 * Tells this process when a project's chain has grown, whichever replica wrote it. One query serves all
 * listeners, and none is made without them. NOTIFY would be sooner, but would put a global lock in every commit.
 */
@Injectable()
export class HeadWatch {
  private readonly heads = new EventEmitter<Record<string, [number]>>().setMaxListeners(0);

  constructor(database: Database, background: Background) {
    background.every('watch chain heads', POLL_PAUSE_MS, async () => {
      const watched = this.heads.eventNames().map(String);
      if (watched.length === 0) return;
      for (const head of await database.system.chainHead.findMany({ where: { project_id: { in: watched } } }))
        this.heads.emit(head.project_id, Number(head.sequence_number));
    });
  }

  /** Resolves when the chain is longer than `sequenceNumber`, after `maxWaitMs`, or when `signal` aborts. */
  grownPast(
    projectId: string,
    sequenceNumber: number,
    maxWaitMs: number,
    signal: AbortSignal,
  ): Promise<void> {
    return new Promise((resolve) => {
      const finish = () => {
        clearTimeout(timer);
        signal.removeEventListener('abort', finish);
        this.heads.off(projectId, check);
        resolve();
      };
      const check = (head: number) => head > sequenceNumber && finish();
      const timer = setTimeout(finish, signal.aborted ? 0 : maxWaitMs);
      signal.addEventListener('abort', finish);
      this.heads.on(projectId, check);
    });
  }
}
