import type { OnApplicationShutdown } from '@nestjs/common';
import type { JsonObject } from '#evidence';
import { log } from '../../platform/log.js';
import type { Outbound } from '../../platform/outbound/outbound.js';
import { Scrubber } from '../../platform/secrets/scrubber.js';
import type { Shutdown } from '../../platform/shutdown.js';
import type { StopSignal } from '../../platform/stop.js';
import { localOpener, remoteOpener, type Opener } from './dialing.js';
import type { Description } from './handshake.js';
import { Link } from './link.js';
import { isOpenTo, type LocalServers } from './local/local-servers.js';
import { OutputLog } from './local/output-log.js';
import { Processes } from './local/processes.js';
import { secretsOfLocal, secretsOfRemote } from './secrets.js';
import {
  NoAnswer,
  type Address,
  type Answer,
  type Notice,
  type RequestTerms,
  type Upstream,
} from './upstream.js';

export type { Description };

const USUAL_TIMES = {
  connectMs: 10_000,
  /** Longer, since `npx` may have a package to fetch. */
  startMs: 60_000,
  pingMs: 10_000,
  idleMs: 600_000,
};

export interface UpstreamsOptions extends Partial<typeof USUAL_TIMES> {
  /** Undefined if `KEEL_MCP_SERVERS_FILE` is not set. */
  localServers: LocalServers | undefined;
  maxProcesses: number;
}

/** A changed address or credential is another key, and so another connection. */
const keyOf = ({ projectId, slug, address }: Upstream) =>
  JSON.stringify(
    'local' in address
      ? [projectId, slug, address.local]
      : [projectId, slug, address.url, address.transport, Object.entries(address.headers).sort()],
  );

/** This replica's connections to MCP servers. Each is made when it is first needed. */
export class Upstreams implements OnApplicationShutdown {
  private readonly options: Required<UpstreamsOptions>;
  private readonly links = new Map<string, Link>();
  private readonly scrubbers = new WeakMap<Address, Scrubber>();
  private readonly listeners = new Set<(upstream: Upstream, notice: Notice) => void>();
  private readonly processes: Processes;
  private readonly sweeper: NodeJS.Timeout;
  private isClosed = false;

  constructor(
    private readonly outbound: Outbound,
    private readonly shutdown: Shutdown,
    options: UpstreamsOptions,
  ) {
    this.options = { ...USUAL_TIMES, ...options };
    this.processes = new Processes(options.maxProcesses, () => this.endIdleProcess());
    this.sweeper = setInterval(() => this.closeIdle(), this.options.idleMs / 10).unref();
  }

  get hasServersFile(): boolean {
    return this.options.localServers !== undefined;
  }

  /** The names in the operator's file that a project may use. */
  localNamesFor(projectId: string): string[] {
    const servers = [...(this.options.localServers?.values() ?? [])];
    return servers.filter((server) => isOpenTo(server, projectId)).map(({ name }) => name);
  }

  /** Throws `NoAnswer`. */
  async describe(upstream: Upstream, stop: StopSignal): Promise<Description> {
    return this.linkTo(upstream).describe(stop);
  }

  /** Sends any request, with `params` exactly as given. Throws `NoAnswer`. */
  async request(
    upstream: Upstream,
    method: string,
    params: JsonObject,
    terms: RequestTerms,
  ): Promise<Answer> {
    return this.linkTo(upstream).request(method, params, terms);
  }

  isConnected(upstream: Upstream): boolean {
    return this.links.get(keyOf(upstream))?.isConnected ?? false;
  }

  /** For a person who has put a server right, and should not have to wait to see that. */
  endBackoff(upstream: Upstream): void {
    this.links.get(keyOf(upstream))?.endBackoff();
  }

  /** Removes the server's stored credentials from a text. */
  scrubberOf({ address }: Upstream): Scrubber {
    let scrubber = this.scrubbers.get(address);
    if (!scrubber) this.scrubbers.set(address, (scrubber = new Scrubber(this.secretsOf(address))));
    return scrubber;
  }

  /** Hears every server of every project. Gives the function that withdraws it. */
  onNotice(listener: (upstream: Upstream, notice: Notice) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /**
   * Has the server send `resource_updated` for a URI, until the function that it gives is called. A server that is down
   * is asked when it is back. Throws `NoAnswer` if it refuses.
   */
  async watchResource(upstream: Upstream, uri: string): Promise<() => void> {
    return this.linkTo(upstream).watch(uri);
  }

  /**
   * Closes the connection, or ends the process, of a server that has been changed or archived. Requests under way are
   * left to finish first, and are not waited for.
   */
  async release(upstream: Upstream): Promise<void> {
    const key = keyOf(upstream);
    const link = this.links.get(key);
    this.links.delete(key);
    await link?.release();
  }

  async onApplicationShutdown(): Promise<void> {
    await this.shutdown.idle();
    this.isClosed = true;
    clearInterval(this.sweeper);
    await Promise.all([...this.links.values()].map((link) => link.close()));
    await this.processes.endAll();
  }

  private secretsOf(address: Address): string[] {
    if ('url' in address) return secretsOfRemote(address.url, address.headers);
    const server = this.options.localServers?.get(address.local);
    return server ? secretsOfLocal(server) : [];
  }

  private linkTo(given: Upstream): Link {
    if (this.isClosed) throw new NoAnswer('server_stopped', 'was not called: Keel is stopping', false);
    const key = keyOf(given);
    const known = this.links.get(key);
    if (known) return known;
    const upstream = { projectId: given.projectId, slug: given.slug, address: given.address };
    const { connectMs, startMs, pingMs } = this.options;
    const link = new Link(upstream, {
      open: this.openerOf(upstream),
      connectMs: 'local' in upstream.address ? startMs : connectMs,
      pingMs,
      notice: (notice) => this.announce(upstream, notice),
    });
    this.links.set(key, link);
    return link;
  }

  private openerOf(upstream: Upstream): Opener {
    const { address, projectId } = upstream;
    if ('url' in address) return remoteOpener(this.outbound, address);
    if (!this.options.localServers) {
      const problem = 'is a local command, and KEEL_MCP_SERVERS_FILE is not set; restart Keel with it';
      throw new NoAnswer('not_found', problem, false);
    }
    const server = this.options.localServers.get(address.local);
    if (!server || !isOpenTo(server, projectId))
      throw new NoAnswer('not_found', 'is not one that KEEL_MCP_SERVERS_FILE offers to this project', false);
    const output = new OutputLog(upstream, this.scrubberOf(upstream));
    return localOpener(() => this.processes.start(server, output));
  }

  private announce(upstream: Upstream, notice: Notice): void {
    for (const listener of this.listeners) {
      try {
        listener(upstream, notice);
      } catch (err) {
        log.error({ err }, "an MCP server's notice could not be passed on");
      }
    }
  }

  private closeIdle(): void {
    const since = performance.now() - this.options.idleMs;
    for (const link of this.links.values())
      if (link.isIdle && link.lastUsed < since) void this.release(link.upstream);
  }

  private endIdleProcess(): Promise<void> | undefined {
    const [longestIdle] = [...this.links.values()]
      .filter((link) => 'local' in link.upstream.address && link.isIdle && link.isConnected)
      .sort((a, b) => a.lastUsed - b.lastUsed);
    return longestIdle && this.release(longestIdle.upstream);
  }
}
