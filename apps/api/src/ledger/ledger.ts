import { Global, Injectable, Module } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { Database } from '../platform/database/database.js';
import { ApiError, unavailable } from '../platform/errors.js';
import type { Command } from './batch.js';
import { StaleConfig, type ProjectConfig } from './config.js';
import { ProjectQueue } from './project-queue.js';
import { ProjectWriter, type Change } from './project-writer.js';
import type { RowRef } from './table.js';

/** Evicting a busy project is safe: its old queue finishes as if it were another replica. */
const CACHED_PROJECTS = 2000;
const MAX_CONFIG_RETRIES = 20;

interface SubmitOptions {
  /** Rows that the command will read. Only a hint, which saves round trips. */
  reads?: readonly RowRef[];
  /** The command ends work that was already admitted, so a full queue does not refuse it. */
  admitted?: boolean;
}

/** The one writer: every change to a project commits here with its chain entry, or not at all. */
@Injectable()
export class Ledger {
  private readonly queues = new LRUCache<string, ProjectQueue>({ max: CACHED_PROJECTS });

  constructor(private readonly database: Database) {}

  /** Runs a command in the project's next batch, and resolves once that batch is durable. For traffic. */
  submit<Result>(projectId: string, command: Command<Result>, options: SubmitOptions = {}): Promise<Result> {
    const queue = this.queueOf(projectId);
    if (queue.isFull && !options.admitted)
      return Promise.reject(unavailable('This project has too many requests waiting. Try again shortly.'));
    return queue.push({ command, reads: options.reads ?? [] }) as Promise<Result>;
  }

  /** Runs a change alone, and makes every replica reload the project's configuration. For administration. */
  async change<Result>(projectId: string, work: Change<Result>, { create = false } = {}): Promise<Result> {
    const queue = this.queueOf(projectId);
    return (await queue.push({ exclusive: () => queue.writer.change(work, create) })) as Result;
  }

  /** The configuration in force, checked against the database. */
  currentConfig(projectId: string): Promise<ProjectConfig> {
    return this.submit(projectId, (tx) => tx.config);
  }

  /**
   * Prepares a command under the cached configuration, and starts again if that proves out of date:
   * either the command's `tx.requireConfig` says so, or `work` refuses the request before it gets there.
   * So `work` must have no effect outside the ledger.
   */
  async withConfig<Result>(
    projectId: string,
    work: (config: ProjectConfig) => Promise<Result>,
  ): Promise<Result> {
    let config = this.queueOf(projectId).writer.config ?? (await this.currentConfig(projectId));
    for (let attempt = 0; attempt < MAX_CONFIG_RETRIES; attempt++) {
      try {
        return await work(config);
      } catch (error) {
        if (!(error instanceof StaleConfig) && !(error instanceof ApiError && error.status < 500))
          throw error;
        const current = await this.currentConfig(projectId);
        if (current.version === config.version) throw error;
        config = current;
      }
    }
    throw unavailable("This project's configuration keeps changing. Try again shortly.");
  }

  private queueOf(projectId: string): ProjectQueue {
    let queue = this.queues.get(projectId);
    if (!queue)
      this.queues.set(projectId, (queue = new ProjectQueue(new ProjectWriter(this.database, projectId))));
    return queue;
  }
}

@Global()
@Module({ providers: [Ledger], exports: [Ledger] })
export class LedgerModule {}
