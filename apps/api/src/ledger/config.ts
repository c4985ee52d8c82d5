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
  private readonly whole = new Map<ConfigView<unknown>, Promise<unknown>>();
  private readonly keyed = new Map<ConfigView<unknown>, LRUCache<string, Promise<unknown>>>();

  constructor(
    private readonly database: Database,
    readonly projectId: string,
    readonly version: number,
  ) {}

  get<Value>(view: ConfigView<Value>, key = ''): Promise<Value> {
    const cached = key === '' ? this.whole.get(view) : this.keyed.get(view)?.get(key);
    return (cached as Promise<Value> | undefined) ?? this.load(view, key);
  }

  private load<Value>(view: ConfigView<Value>, key: string): Promise<Value> {
    const value = this.database.tenant(this.projectId, (db) => view(db, this.projectId, key));
    if (key === '') {
      this.whole.set(view, value);
      value.catch(() => this.whole.delete(view));
    } else {
      const items =
        this.keyed.get(view) ?? new LRUCache({ maxSize: CACHED_KEYS_PER_VIEW, sizeCalculation: () => 1 });
      this.keyed.set(view, items.set(key, value));
      value.catch(() => items.delete(key));
    }
    return value;
  }
}
