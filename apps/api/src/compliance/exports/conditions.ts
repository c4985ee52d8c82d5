import { categoryOf } from '../events/category.js';
import type { ProjectReader } from '../project-reader.js';
import { EVENT_FILTERS, PERMIT_FILTERS, type Filters } from './filters.js';

/** Each permit as `p`, with its state as `s`. */
export const PERMITS_WITH_STATE = `permits p JOIN permit_states s ON s.project_id = p.project_id AND s.permit_id = p.id`;

/** Turns filters into SQL for one statement. A caller's text only ever goes into `values`. */
export class Conditions {
  readonly values: unknown[] = [];

  constructor(
    private readonly filters: Filters,
    private readonly typesInCategory: string[],
  ) {}

  /** The event types that the `category` filter stands for. */
  static async typesInCategory(reader: ProjectReader, { category }: Filters): Promise<string[]> {
    if (!category) return [];
    const types = await reader.rows<{ event_type: string }>(
      'SELECT DISTINCT event_type FROM chain_entries WHERE project_id = $1',
    );
    return types.map(({ event_type }) => event_type).filter((type) => categoryOf(type) === category);
  }

  /** The placeholder of a value. `$1` is the project. */
  value(value: unknown): string {
    return `$${this.values.push(value) + 1}`;
  }

  /** Of `p` and `s`: the permit passes the permit filters, and has an event that passes the others. */
  permit(): string {
    const events = this.eventTests();
    const hasEvent = `p.id::text IN (SELECT resource_id FROM chain_entries e WHERE e.project_id = $1 AND ${events.join(' AND ')})`;
    return [...this.permitTests(), events.length > 0 ? hasEvent : 'true'].join(' AND ');
  }

  /** Of `e`: the entry passes the event filters, and is about a permit that passes the others. */
  event(): string {
    const permits = this.permitTests();
    const ofPermit = `EXISTS (SELECT FROM ${PERMITS_WITH_STATE} WHERE p.project_id = $1 AND ${permits.join(' AND ')}
      AND p.id = CASE WHEN e.resource_type = 'permit' THEN e.resource_id::uuid END)`;
    return [...this.eventTests(), permits.length > 0 ? ofPermit : 'true'].join(' AND ');
  }

  private permitTests(): string[] {
    return PERMIT_FILTERS.flatMap((name) => {
      const wanted = this.filters[name];
      if (wanted === undefined) return [];
      switch (name) {
        case 'permit_id':
          return `p.id = ${this.value(wanted)}`;
        case 'request_id':
          return `p.request_id = ${this.value(wanted.replace(/^exec_/, ''))}`;
        case 'decision_type':
          if (wanted === 'throttle') return "p.verdict ->> 'retry_after_seconds' IS NOT NULL";
          // A challenge stays one for this filter, however it was settled.
          if (wanted === 'challenge' || wanted === 'review') return "p.verdict ->> 'decision' = 'challenge'";
          return `s.decision = ${this.value(wanted)}`;
        default:
          return `p.${name} = ${this.value(wanted)}`;
      }
    });
  }

  private eventTests(): string[] {
    return EVENT_FILTERS.flatMap((name) => {
      if (this.filters[name] === undefined) return [];
      return name === 'category'
        ? `e.event_type = ANY(${this.value(this.typesInCategory)})`
        : `e.${name} = ${this.value(this.filters[name])}`;
    });
  }
}
