import { Injectable } from '@nestjs/common';
import { actorOf, type Actor, type ProjectCaller } from '../identity/caller.js';
import { Ledger } from '../ledger/ledger.js';
import type { Change } from '../ledger/project-writer.js';
import { Database, type TenantDb } from '../platform/database/database.js';

export type Chain = Parameters<Change<unknown>>[1];

/** Who changes which project. */
export interface Author {
  projectId: string;
  actor: Actor;
}

/**
 * Prices, envelopes, policies and overrides are changed by plain functions of `(db, chain, author, …)`, so
 * that any number of them can commit together in one `Ledger.change`. This runs one of them for a route.
 */
@Injectable()
export class Administration {
  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
  ) {}

  change<Args extends unknown[], Result>(
    caller: ProjectCaller,
    edit: (db: TenantDb, chain: Chain, author: Author, ...args: Args) => Promise<Result>,
    ...args: Args
  ): Promise<Result> {
    const author = { projectId: caller.projectId, actor: actorOf(caller) };
    return this.ledger.change(caller.projectId, (db, chain) => edit(db, chain, author, ...args));
  }

  read<Args extends unknown[], Result>(
    { projectId }: ProjectCaller,
    query: (db: TenantDb, projectId: string, ...args: Args) => Promise<Result>,
    ...args: Args
  ): Promise<Result> {
    return this.database.tenant(projectId, (db) => query(db, projectId, ...args));
  }
}
