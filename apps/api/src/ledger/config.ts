import { LRUCache } from 'lru-cache';
import type { Database, TenantDb } from '../platform/database/database.js';

const CACHED_KEYS_PER_VIEW = 10_000;

/** Reads one part of a project's configuration, such as its policies. `key` selects one item of many. */
export type ConfigView<Value> = (db: TenantDb, projectId: string, key: string) => Promise<Value>;

/** Work was prepared under a configuration that has since changed. `Ledger.withConfig` then repeats it. */
export class StaleConfig extends Error {}

/**
 * A project's configuration at one version, each part loaded when first read. It may be out of date:
 * only a ledger command, which commits against the stored head, can rely on it.
 */
export class ProjectConfig {
  private readonly views = new Map<ConfigView<unknown>, LRUCache<string, Promise<unknown>>>();

  constructor(
    private readonly database: Database,
    readonly projectId: string,
    readonly version: number,
  ) {}

  get<Value>(view: ConfigView<Value>, key = ''): Promise<Value> {
    const cache =
      this.views.get(view) ?? new LRUCache({ maxSize: CACHED_KEYS_PER_VIEW, sizeCalculation: () => 1 });
    let value = cache.get(key);
    if (!value) {
      value = this.database.tenant(this.projectId, (db) => view(db, this.projectId, key));
      value.catch(() => cache.delete(key));
      this.views.set(view, cache.set(key, value));
    }
    return value as Promise<Value>;
  }
}
