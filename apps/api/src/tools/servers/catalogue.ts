import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import type { ProjectConfig } from '../../ledger/config.js';
import { Background } from '../../platform/background.js';
import { Database } from '../../platform/database/database.js';
import type { McpServer } from '../../platform/database/generated/client.js';
import { log } from '../../platform/log.js';
import { Vault } from '../../platform/secrets/vault.js';
import { SETTINGS, type Settings } from '../../platform/settings.js';
import { Stop } from '../../platform/stop.js';
import { NoAnswer, type Upstream } from '../upstreams/upstream.js';
import { Upstreams } from '../upstreams/upstreams.js';
import { upstreamOf } from './address.js';
import { Comparisons } from './comparisons.js';
import type { ServerInForce } from './server-in-force.js';
import { serversInForce } from './servers-in-force.js';
import { PATIENCE_MS, Watch, endsWithin } from './watch.js';

/** A server is in use for this long after its last call or list. */
const IN_USE_MS = 5 * 60_000;
const SWEEP_MS = 1000;
const MAX_TRIES = 3;

/** One server at one address. */
interface Watched {
  upstream: Upstream;
  addressSetAt: number;
  watch: Watch;
  stop: Stop;
}

const keyOf = ({ projectId, slug }: Pick<Upstream, 'projectId' | 'slug'>) => `${projectId} ${slug}`;

/** Each project's servers, and the definitions that are pinned for them. */
@Injectable()
export class Catalogue implements OnModuleInit, OnModuleDestroy {
  private readonly watched = new Map<string, Watched>();
  private readonly view;
  private closed = false;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly vault: Vault,
    private readonly background: Background,
    private readonly upstreams: Upstreams,
    private readonly comparisons: Comparisons,
  ) {
    this.view = serversInForce(vault);
  }

  onModuleInit(): void {
    this.upstreams.onNotice((upstream, { type }) => {
      if (type === 'connected' || type === 'tools_changed' || type === 'prompts_changed')
        this.watched.get(keyOf(upstream))?.watch.notice();
    });
    this.background.every('compare MCP servers with their pins', SWEEP_MS, () =>
      Promise.resolve(this.sweep()),
    );
  }

  async onModuleDestroy(): Promise<void> {
    this.closed = true;
    const all = [...this.watched.values()];
    for (const each of all) this.forget(each);
    for (const { watch } of all) await watch.busy;
  }

  /** By slug. The same map for as long as the configuration is the same. */
  serversOf(config: ProjectConfig): Promise<ReadonlyMap<string, ServerInForce>> {
    return config.get(this.view);
  }

  /**
   * Resolves at once if this replica has compared the server's definitions with the pinned ones, lately and since it
   * last connected or was told of a change. Otherwise it compares them, and commits any difference. Never rejects,
   * and waits only a few seconds for a server that does not answer.
   */
  upToDate(server: ServerInForce): Promise<void> | undefined {
    return this.watchOf(server, server.addressSetAt).upToDate();
  }

  /** The same before a call, which waits for all of the comparison: a server that is slow to start may have been upgraded. */
  readyForCall(server: ServerInForce): Promise<void> | undefined {
    const watch = this.watchOf(server, server.addressSetAt);
    if (!this.upstreams.isConnected(server)) watch.disconnected();
    return watch.readyForCall();
  }

  callFailed(server: ServerInForce): void {
    this.watched.get(keyOf(server))?.watch.callFailed();
  }

  /** Compares a server now, for a person. If that takes long it goes on alone, and the server's health says so. */
  async refresh(server: McpServer): Promise<void> {
    const upstream = upstreamOf(this.vault, server);
    const watch = this.watchOf(upstream, server.address_set_at.getTime());
    this.upstreams.endBackoff(upstream);
    const since = new Date();
    if (await endsWithin(PATIENCE_MS, watch.refresh())) return;
    const problem = `has not answered within ${PATIENCE_MS / 1000} seconds. Keel is still waiting for it`;
    await this.comparisons.noteFailure(server, new NoAnswer('timeout', problem, false), since);
  }

  /** Lets go of a server that has been archived or disabled. Other replicas do so at their next comparison. */
  async release(server: McpServer): Promise<void> {
    const upstream = upstreamOf(this.vault, server);
    const watched = this.watched.get(keyOf(upstream));
    if (watched) this.forget(watched);
    await this.upstreams.release(upstream);
  }

  private watchOf({ projectId, slug, address }: Upstream, addressSetAt: number): Watch {
    const key = keyOf({ projectId, slug });
    const known = this.watched.get(key);
    if (known && known.addressSetAt >= addressSetAt) return known.watch;
    if (known) this.retire(known);
    const intervalMs = this.settings.KEEL_MCP_RECHECK_SECONDS * 1000;
    const watch = new Watch((asked) => this.compare(watched, asked), intervalMs);
    const watched: Watched = {
      upstream: { projectId, slug, address },
      addressSetAt,
      watch,
      stop: new Stop(),
    };
    this.watched.set(key, watched);
    return watch;
  }

  private async compare(watched: Watched, asked: boolean): Promise<boolean> {
    const { upstream, watch, stop } = watched;
    const { projectId: project_id, slug } = upstream;
    try {
      for (let tries = 0; tries < MAX_TRIES && !stop.stopped && !this.closed; tries++) {
        const server = await this.database.tenant(project_id, (db) =>
          db.mcpServer.findUnique({ where: { project_id_slug: { project_id, slug } } }),
        );
        if (server?.address_set_at.getTime() !== watched.addressSetAt || !(server.enabled || asked)) {
          this.retire(watched);
          break;
        }
        const result = await this.comparisons.compare(server, {
          asked,
          stop,
          connected: () => watch.reading(),
        });
        if (result !== 'overtaken') return result === 'compared';
      }
    } catch (err) {
      log.warn({ err, project_id, server: slug }, 'an MCP server could not be compared with its pins');
    }
    return false;
  }

  private sweep(): void {
    for (const watched of this.watched.values()) {
      if (Date.now() - watched.watch.usedAt < IN_USE_MS) watched.watch.renew();
      else if (!watched.watch.busy) this.forget(watched);
    }
  }

  private retire(watched: Watched): void {
    if (watched.stop.stopped) return;
    this.forget(watched);
    this.upstreams
      .release(watched.upstream)
      .catch((err: unknown) => log.warn({ err }, 'an MCP server could not be released'));
  }

  private forget({ upstream, watch, stop }: Watched): void {
    this.watched.delete(keyOf(upstream));
    watch.close();
    stop.stop();
  }
}
