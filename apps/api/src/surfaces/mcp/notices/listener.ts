import { hash } from 'node:crypto';
import type { SubscriptionFilter } from '@modelcontextprotocol/server';
import { log } from '../../../platform/log.js';
import type { Notice } from '../../../tools/upstreams/upstream.js';
import type { Upstreams } from '../../../tools/upstreams/upstreams.js';
import type { VisibleServer } from '../../../tools/visibility.js';
import { locateUri, type Located } from '../naming.js';
import type { Visit } from '../visit.js';

const LISTS = ['tools', 'prompts', 'resources'] as const;

type List = (typeof LISTS)[number];

interface Watched extends Located {
  /** As the client knows it. */
  uri: string;
  stop: Promise<(() => void) | undefined>;
}

export interface Interest {
  visit: Visit;
  /** Asked again whenever the listener is brought up to date. */
  filter(): Promise<SubscriptionFilter> | SubscriptionFilter;
  tell(method: string, params?: Record<string, unknown>): void;
}

function digestOf(visible: VisibleServer[], list: List): string {
  const parts = visible.flatMap(({ server, ...usable }) =>
    list === 'resources'
      ? usable.resources
        ? server.slug
        : []
      : usable[list].map(({ name }) => `${server.slug} ${server[list].get(name)?.digest}`),
  );
  return hash('sha256', parts.join());
}

/** One open stream of notices. It hears of a change only if that changes what its key can see. */
export class Listener {
  private filter: SubscriptionFilter = {};
  private visible = new Set<string>();
  private readonly digests = new Map<List, string>();
  private watched: Watched[] = [];
  private closed = false;

  constructor(
    readonly interest: Interest,
    private readonly upstreams: Upstreams,
  ) {}

  async update(visible: VisibleServer[]): Promise<void> {
    this.filter = await this.interest.filter();
    if (this.closed) return;
    for (const list of LISTS) {
      const [before, now] = [this.digests.get(list), digestOf(visible, list)];
      this.digests.set(list, now);
      if (before !== undefined && before !== now) this.changed(list);
    }
    const readable = visible.filter(({ resources }) => resources);
    this.visible = new Set(readable.map(({ server }) => server.slug));
    // The new are begun before the old are ended, so that a server sees no gap in those that stay.
    const former = this.watched;
    this.watched = [...new Set(this.filter.resourceSubscriptions)].flatMap((uri) => {
      const found = locateUri(this.interest.visit.endpoint, uri, readable);
      const server = readable.find((each) => each.server.slug === found?.slug)?.server;
      if (!found || !server?.capabilities.resources?.subscribe) return [];
      const stop = this.upstreams.watchResource(server, found.name).catch((err: unknown) => {
        log.debug({ err, server: server.slug }, 'could not watch an MCP resource');
        return undefined;
      });
      return { ...found, uri, stop };
    });
    await Promise.all(this.watched.map(({ stop }) => stop));
    unwatch(former);
  }

  hear(slug: string, notice: Notice): void {
    if (notice.type === 'resources_changed' && this.visible.has(slug)) this.changed('resources');
    if (notice.type !== 'resource_updated') return;
    for (const { uri, ...each } of this.watched)
      if (each.slug === slug && each.name === notice.uri)
        this.interest.tell('notifications/resources/updated', { uri });
  }

  close(): void {
    this.closed = true;
    unwatch(this.watched.splice(0));
  }

  private changed(list: List): void {
    if (this.filter[`${list}ListChanged`]) this.interest.tell(`notifications/${list}/list_changed`);
  }
}

function unwatch(watched: Watched[]): void {
  for (const { stop } of watched) void stop.then((end) => end?.());
}
