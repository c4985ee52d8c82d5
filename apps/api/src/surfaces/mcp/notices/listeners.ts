import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { RevocationWatch } from '../../../keys/revocation-watch.js';
import { Ledger } from '../../../ledger/ledger.js';
import { Background } from '../../../platform/background.js';
import { isRefusal } from '../../../platform/errors.js';
import { log } from '../../../platform/log.js';
import { Stop, type StopSignal } from '../../../platform/stop.js';
import { Gateway } from '../../../tools/gateway.js';
import type { Notice, Upstream } from '../../../tools/upstreams/upstream.js';
import { Upstreams } from '../../../tools/upstreams/upstreams.js';
import { Listener, type Interest } from './listener.js';

const POLL_PAUSE_MS = 1000;

interface Open {
  listener: Listener;
  over: Stop;
  /** Of the configuration that it was last brought up to. */
  version?: number;
  updated: Promise<void>;
  queued: boolean;
}

export interface Listening {
  /** Stopped when the stream must end: its client left, its key ended, or this server is stopping. */
  over: StopSignal;
  /** Has it ask for its filter again. Never rejects. */
  update(): Promise<void>;
}

/** This replica's open streams of notices. A change made on another replica is found by the configuration's version. */
@Injectable()
export class Listeners implements OnModuleDestroy {
  private readonly byProject = new Map<string, Set<Open>>();
  private readonly stopping = new Stop();

  constructor(
    private readonly gateway: Gateway,
    private readonly upstreams: Upstreams,
    private readonly ledger: Ledger,
    private readonly revocations: RevocationWatch,
    background: Background,
  ) {
    upstreams.onNotice((upstream, notice) => this.hear(upstream, notice));
    background.every('tell MCP clients of changes', POLL_PAUSE_MS, () => this.poll());
  }

  onModuleDestroy(): void {
    this.stopping.stop();
  }

  /** Resolves once it will hear of every later change. */
  async open(interest: Interest, gone: StopSignal): Promise<Listening> {
    const { key } = interest.visit.origin;
    const [listener, over] = [new Listener(interest, this.upstreams), new Stop()];
    const open: Open = { listener, over, updated: Promise.resolve(), queued: false };
    const others = this.byProject.get(key.project_id) ?? new Set();
    this.byProject.set(key.project_id, others.add(open));
    const withdrawals = [
      gone.whenStopped(over.stop),
      this.stopping.whenStopped(over.stop),
      this.revocations.whenRevoked(key, over.stop),
    ];
    over.whenStopped(() => {
      for (const withdraw of withdrawals) withdraw();
      listener.close();
      others.delete(open);
      if (others.size === 0) this.byProject.delete(key.project_id);
    });
    await this.update(open);
    return { over, update: () => this.update(open) };
  }

  private hear({ projectId, slug }: Upstream, notice: Notice): void {
    for (const open of this.byProject.get(projectId) ?? []) {
      open.listener.hear(slug, notice);
      if (notice.type === 'tools_changed' || notice.type === 'prompts_changed') void this.update(open);
    }
  }

  private async poll(): Promise<void> {
    const projects = [...this.byProject].map(async ([projectId, streams]) => {
      for (const { listener, over } of streams) {
        const { until } = listener.interest.visit;
        if (until && until <= new Date()) over.stop();
      }
      const { version } = await this.ledger.currentConfig(projectId);
      for (const open of streams) if (open.version !== version) void this.update(open);
    });
    await Promise.all(projects);
  }

  /** One at a time, and at most one more waiting. */
  private update(open: Open): Promise<void> {
    if (open.queued) return open.updated;
    open.queued = true;
    return (open.updated = open.updated.then(async () => {
      open.queued = false;
      if (open.over.stopped) return;
      const { origin, endpoint } = open.listener.interest.visit;
      try {
        const { version } = await this.ledger.currentConfig(origin.key.project_id);
        await open.listener.update(await this.gateway.visibleTo(origin, endpoint.slug));
        open.version = version;
      } catch (err) {
        open.version = undefined;
        if (isRefusal(err)) open.over.stop();
        else log.debug({ err }, 'could not bring an MCP stream up to date');
      }
    }));
  }
}
