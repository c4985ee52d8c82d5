import type { CallOptions, QueryOf, ReplyOf } from '../api.js';
import { KeelError } from '../errors.js';
import { eventsOf } from '../events.js';
import { paged } from '../pages.js';
import { sleep } from '../retry.js';
import type { Transport } from '../transport.js';

export type GovernanceEvent = ReplyOf<'get', '/v1/governance/events'>['items'][number];

/** The project's hash chain. */
export class GovernanceEvents {
  constructor(private readonly transport: Transport) {}

  list(query?: QueryOf<'get', '/v1/governance/events'>, options?: CallOptions) {
    return paged((position) =>
      this.transport.json('get', '/v1/governance/events', { ...options, query: { ...query, ...position } }),
    );
  }

  /** Events as they happen, without end. A dropped connection is resumed after the last event. */
  async *stream(
    query: QueryOf<'get', '/v1/governance/events/stream'> = {},
    options?: CallOptions,
  ): AsyncGenerator<GovernanceEvent> {
    // Starting from a known event leaves no gap if the connection drops before the first one arrives.
    let last_event_id = query.last_event_id ?? (await this.list({ limit: 1 }, options)).items[0]?.event_id;
    for (;;) {
      const response = await this.transport.open('get', '/v1/governance/events/stream', {
        ...options,
        query: { ...query, last_event_id },
      });
      try {
        for await (const { id, data } of eventsOf(response, options?.signal)) {
          if (!id) continue;
          last_event_id = id;
          yield JSON.parse(data) as GovernanceEvent;
        }
      } catch (error) {
        if (!(error instanceof KeelError)) throw error;
      }
      await sleep(this.transport.retry.initialDelayMs, options?.signal);
    }
  }
}
